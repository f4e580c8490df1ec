import type { RadarOverride } from '@sunhit/analysis';
import type { Config } from '../config/config.js';
import type { Connection } from './connection.js';

/** What decides the hits that a scan stores, each value as JSON. */
export type StoredSettings = Record<string, string>;

export function settingsOf({ detection, radars }: Config): StoredSettings {
  const entries = Object.entries(detection).map(([name, value]) => [
    `detection.${name}`,
    JSON.stringify(value),
  ]);
  return { ...Object.fromEntries(entries), radar: JSON.stringify(radars) };
}

export function storedSettings(connection: Connection): StoredSettings {
  return connection.json('SELECT json_group_object(name, value) FROM settings');
}

/** The radars that have entries in `earlier`, and under no name in `later`. */
function droppedRadars(earlier = '[]', later = '[]'): string[] {
  const [before, after]: RadarOverride[][] = [JSON.parse(earlier), JSON.parse(later)];
  const kept = new Set(after.flatMap(({ name, ids = [] }) => [name, ...ids]));
  return [...new Set(before.map(({ name }) => name))].filter((name) => !kept.has(name));
}

/**
 * Stores the settings, unless hits made with them would not go with the stored ones; then it says how they differ.
 * A threshold that the database does not know yet is no difference. Nor is a new or a changed [[radar]] entry,
 * which a fit applies to earlier hits exactly. An entry that is gone is one, as nothing takes it out of them again.
 * @param use In a merge, either side may have the newer entries.
 */
export function adoptSettings(
  connection: Connection,
  settings: StoredSettings,
  use: 'scan' | 'merge' = 'scan',
): string[] {
  const stored = connection.value('SELECT EXISTS (SELECT 1 FROM files)') ? storedSettings(connection) : {};
  const { radar, ...thresholds } = settings;
  const differences = Object.keys(thresholds)
    .filter((name) => name in stored && stored[name] !== settings[name])
    .map((name) => `${name} = ${stored[name]}, not ${settings[name]}`);
  const dropped = droppedRadars(stored.radar, radar);
  const isOlder = use === 'merge' && dropped.length > 0 && droppedRadars(radar, stored.radar).length === 0;
  if (dropped.length > 0 && !isOlder) differences.push(`[[radar]] entries for ${dropped.join(', ')}`);
  if (differences.length === 0) {
    connection.run(
      'INSERT OR REPLACE INTO settings SELECT key, value FROM json_each(?)',
      JSON.stringify(isOlder ? thresholds : settings),
    );
  }
  return differences;
}
