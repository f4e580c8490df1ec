/** Lets work in, in the order of its arrival, while the weights of all that is inside stay within a capacity. */
export class Gate {
  private readonly capacity: number;
  private readonly waiting: { weight: number; admit(): void }[] = [];
  private inside = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  /**
   * Work that weighs more than the capacity goes in alone.
   * @returns What to call on leaving.
   */
  async enter(weight = 1): Promise<() => void> {
    await new Promise<void>((admit) => {
      this.waiting.push({ weight, admit });
      this.admit();
    });
    return () => {
      this.inside -= weight;
      this.admit();
    };
  }

  async pass<Result>(work: () => Promise<Result>, weight = 1): Promise<Result> {
    const leave = await this.enter(weight);
    return work().finally(leave);
  }

  private admit(): void {
    for (let [next] = this.waiting; next; [next] = this.waiting) {
      if (this.inside > 0 && this.inside + next.weight > this.capacity) return;
      this.inside += next.weight;
      this.waiting.shift();
      next.admit();
    }
  }
}
