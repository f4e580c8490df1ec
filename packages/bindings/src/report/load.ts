/** The pages bring the outlines of the world with them, so they load only for those who make a report. */
export function loadPages(): Promise<typeof import('./files.js')> {
  return import('./files.js');
}
