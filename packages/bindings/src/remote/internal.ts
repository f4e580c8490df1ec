export { isUrl, nameOfUrl, shownPath } from './names.js';
export type { RemoteSource } from './open.js';
export type { ListedObject } from './s3/list.js';
export { countTrafficIn } from './traffic.js';
export type { Stamp as RemoteStamp } from './version.js';

/** The clients load only when a URL is read. */
export function loadRemote(): Promise<typeof import('./clients.js')> {
  return import('./clients.js');
}
