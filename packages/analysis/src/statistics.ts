/** The standard deviation of a normal distribution over its median absolute deviation. */
const SD_PER_MAD = 1.4826;

export function mean(values: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function standardDeviation(values: readonly number[]): number {
  const centre = mean(values);
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] - centre) ** 2;
  return Math.sqrt(sum / values.length);
}

/** Hoare's quickselect: puts the value of a rank in its place, with none greater before it and none smaller after. */
function select(values: Float64Array, count: number, rank: number): void {
  for (let low = 0, high = count - 1; low < high; ) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
}

/** Most quantiles are of a day's hits, which are copied here instead of into a new array. */
const scratch = new Float64Array(1024);

function roomFor(count: number): Float64Array {
  return count <= scratch.length ? scratch : new Float64Array(count);
}

function quantileInPlace(values: Float64Array, count: number, share: number): number {
  if (count === 0) return Number.NaN;
  const place = (count - 1) * share;
  const rank = Math.floor(place);
  select(values, count, rank);
  if (place === rank) return values[rank];
  let above = values[rank + 1];
  for (let i = rank + 2; i < count; i++) if (values[i] < above) above = values[i];
  return values[rank] + (place - rank) * (above - values[rank]);
}

/** Interpolates between ranks, as R and NumPy do by default. NaN for no values. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const count = values.length;
  const copy = roomFor(count);
  for (let i = 0; i < count; i++) copy[i] = values[i];
  return quantileInPlace(copy, count, share);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The spread of the first `count` values about zero, from their median size, so that outliers do not count. */
export function robustSd(values: ArrayLike<number>, count = values.length): number {
  const sizes = roomFor(count);
  for (let i = 0; i < count; i++) sizes[i] = Math.abs(values[i]);
  return SD_PER_MAD * quantileInPlace(sizes, count, 0.5);
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** At most `count` items, spread over all by the golden ratio so that no rhythm in them is sampled. */
export function thin<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  const stride = items.length / count;
  return Array.from({ length: count }, (_, i) => items[Math.floor((i + ((i * 0.618034) % 1)) * stride)]);
}

/** Orders text by code unit, the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** By bisection: the first index below `count` that `isPast`, or else `count`. All later ones must be past too. */
export function firstWhere(count: number, isPast: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
