// Parsers are synchronous, which keeps local reads fast. One that lacks something, be it a range of a remote
// file or a module that loads on demand, throws Pending; its driver waits and then runs it again.

/** Never to be caught by a parser. It is no Error, because it needs no stack trace. */
export class Pending {
  /** Gets what is lacking. Nothing is fetched or loaded before this is called. */
  readonly supply: () => Promise<unknown>;

  constructor(supply: () => Promise<unknown>) {
    this.supply = supply;
  }
}

/** Runs a parser until it lacks nothing. It may run many times, so it must have no effect but its result. */
export async function whenReady<Result>(parse: () => Result): Promise<Result> {
  for (;;) {
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof Pending)) throw error;
      await error.supply();
    }
  }
}

/** Gives a parser what `load` resolves to, and throws Pending until that has loaded. */
export function onDemand<Loaded>(load: () => Promise<Loaded>): () => Loaded {
  let loaded: Loaded | undefined;
  return () => {
    if (loaded !== undefined) return loaded;
    throw new Pending(async () => {
      loaded = await load();
    });
  };
}
