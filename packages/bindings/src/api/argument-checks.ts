import { type Site, SunhitError } from '@sunhit/analysis';

/** From 1979 to 2191. A time in seconds falls outside. */
export const TIMES_MS = [3e11, 7e12] as const;

export function check(isValid: boolean, message: string): void {
  if (!isValid) throw new SunhitError('invalid-argument', message);
}

export function checkRange(name: string, value: number, least: number, greatest: number): void {
  check(
    typeof value === 'number' && value >= least && value <= greatest,
    `${name} must be from ${least} to ${greatest}, not ${value}.`,
  );
}

export function checkPerRay(
  name: string,
  values: ArrayLike<number>,
  rays: number,
  least: number,
  greatest: number,
): void {
  check(values?.length === rays, `${name} must have one value for each of the ${rays} rays.`);
  for (let ray = 0; ray < rays; ray++) {
    if (!(values[ray] >= least && values[ray] <= greatest))
      checkRange(`${name}[${ray}]`, values[ray], least, greatest);
  }
}

export function checkSite(site: Site): void {
  checkRange('latitude', site?.latitude, -90, 90);
  checkRange('longitude', site.longitude, -180, 360);
}
