import type { Site } from '@sunhit/analysis';

/** About 1 km. No two radars stand closer, but for a test site. */
const SAME_SITE = 0.01;

/** Tells of radars that stand at one site, as a radar does whose files changed its name. */
export class Sites {
  private readonly sites = new Map<string, Site>();

  add(radar: string, site: { latitude: number | null; longitude: number | null }): void {
    if (this.sites.has(radar) || site.latitude === null || site.longitude === null) return;
    this.sites.set(radar, { latitude: site.latitude, longitude: site.longitude });
  }

  hints(): string[] {
    const left = new Map([...this.sites].sort(([a], [b]) => (a < b ? -1 : 1)));
    const hints: string[] = [];
    for (const { latitude, longitude } of left.values()) {
      const names = [...left]
        .filter(([, site]) => Math.hypot(site.latitude - latitude, site.longitude - longitude) < SAME_SITE)
        .map(([name]) => name);
      for (const name of names) left.delete(name);
      if (names.length < 2) continue;
      // Letters sort last, and make a better name than a number.
      const [name, ...ids] = names.toReversed().map((each) => JSON.stringify(each));
      hints.push(
        `The radars ${names.join(' and ')} stand at the same site. If they are one radar, join them in the ` +
          `configuration: [[radar]] with name = ${name} and ids = [${ids.join(', ')}].`,
      );
    }
    return hints;
  }
}
