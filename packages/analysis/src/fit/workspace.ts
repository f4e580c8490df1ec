// Arrays that the fit's inner loops reuse, so that a period allocates none.

const FIRST_LENGTH = 512;

/** Gives a function that returns one and the same array, grown to at least `length`. Its content is arbitrary. */
export function reusableArray(): (length: number) => Float64Array {
  let array = new Float64Array(FIRST_LENGTH);
  return (length) => {
    if (array.length < length) array = new Float64Array(2 * length);
    return array;
  };
}
