import type { Outcome } from './outcome.js';

/** Tells of radars whose ZDR lies in files of its own, and has reached none of their hits. */
export class UnjoinedZdr {
  private readonly withZdrFiles = new Set<string>();
  private readonly hasZdrByRadar = new Map<string, boolean>();

  add({ radar, quantities, hits }: Outcome): void {
    if (radar === null) return;
    if (quantities?.some((quantity) => quantity.endsWith('ZDR'))) this.withZdrFiles.add(radar);
    if (hits.length > 0 && !this.hasZdrByRadar.get(radar))
      this.hasZdrByRadar.set(
        radar,
        hits.some(({ zdr }) => zdr !== null),
      );
  }

  hints(): string[] {
    const radars = [...this.withZdrFiles].filter((radar) => this.hasZdrByRadar.get(radar) === false);
    if (radars.length === 0) return [];
    return [
      `No hit of ${radars.sort().join(', ')} has a ZDR, although there are files of ZDR. To be joined, a sweep's files must ` +
        'share a timestamp in their names, and lie in one folder, in one archive, or in folders named after their moments.',
    ];
  }
}
