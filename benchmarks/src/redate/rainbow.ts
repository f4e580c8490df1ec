const TIMED_TAGS = /<(?:scan|slicedata)\s[^>]*>/g;
const DATE = /(?<=\sdate=")[^"]*/;
const TIME = /(?<=\stime=")[^"]*/;
const DATE_AND_TIME = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d/g;

function timeOf(tag: string): number {
  return Date.parse(`${DATE.exec(tag)?.[0]}T${TIME.exec(tag)?.[0]}Z`);
}

/** A copy of a Rainbow 5 file whose first slice in time starts at this time, to the second. */
export function redate(bytes: Uint8Array, timeMs: number): Uint8Array {
  const copy = Buffer.from(bytes);
  const xml = copy.toString('latin1', 0, copy.indexOf('<!-- END XML -->'));
  const starts = (xml.match(TIMED_TAGS) ?? []).filter((tag) => tag.startsWith('<slicedata')).map(timeOf);
  const shiftMs = 1000 * Math.round((timeMs - Math.min(...starts)) / 1000);
  const moved = (oldMs: number): string => new Date(oldMs + shiftMs).toISOString().slice(0, 19);
  const redated = xml
    .replace(DATE_AND_TIME, (time) => moved(Date.parse(`${time}Z`)))
    .replace(TIMED_TAGS, (tag) => {
      const [date, time] = moved(timeOf(tag)).split('T');
      return tag.replace(DATE, date).replace(TIME, time);
    });
  copy.write(redated, 'latin1');
  return copy;
}
