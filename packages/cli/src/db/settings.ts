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

/** Stores the settings if the database holds no file yet; else says how they differ from the stored ones. */
export function adoptSettings(connection: Connection, settings: StoredSettings): string[] {
  if (connection.value('SELECT EXISTS (SELECT 1 FROM files)') === 0) {
    connection.run(
      'INSERT OR REPLACE INTO settings SELECT key, value FROM json_each(?)',
      JSON.stringify(settings),
    );
  }
  const stored = storedSettings(connection);
  return Object.keys(settings)
    .filter((name) => stored[name] !== settings[name])
    .map((name) =>
      name === 'radar' ? 'other [[radar]] entries' : `${name} = ${stored[name]}, not ${settings[name]}`,
    );
}
