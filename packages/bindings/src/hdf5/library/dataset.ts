// h5wasm gives fill values for virtual data, stored bits for a type with a bit offset, and leftover memory for a
// chunk that inflates short, all without a word. So the direct reader looks at each dataset first, if it can.

import { type GateArray, isGateArray } from '@sunhit/analysis';
import type * as H5wasm from 'h5wasm';
import type { DirectDataset } from '../dataset.js';
import { COMPOUND, FLOAT, STRING } from '../datatype.js';
import { checkFilter, LZF } from '../filters.js';
import { dropPadding } from '../numbers.js';
import { checkRead } from '../shape.js';
import { decodeTexts } from '../text.js';
import { type H5Dataset, refused, Unsupported } from '../types.js';
import { guarded } from './guarded.js';

/** Undefined where the direct reader gives up. */
export function ifSupported<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

/** @param twin The same dataset in the direct reader. */
export function wrapDataset(dataset: H5wasm.Dataset, twin: DirectDataset | undefined): H5Dataset {
  const metadata = guarded(() => dataset.metadata);
  const { type, size, chunks } = metadata;
  const shape = metadata.shape ?? [0];
  const lastRow = (shape[0] ?? 1) - 1;

  /** What the direct reader gives, where h5wasm lacks the filter. */
  function read<Result>(
    first: number,
    last: number,
    directly: () => Result | undefined,
    itself: () => Result,
  ): Result {
    if (metadata.virtual_sources) throw refused('a virtual dataset');
    checkRead(shape, chunks ?? [], size, first, last);
    const filters = guarded(() => dataset.filters).map(({ id }) => id);
    const direct = ifSupported(directly);
    if (direct === undefined) filters.forEach(checkFilter);
    if (!filters.includes(LZF)) return guarded(itself);
    if (direct === undefined) throw refused('LZF in a layout that only h5wasm knows');
    return direct;
  }

  function numbers(first: number, last: number): GateArray {
    const stored = twin?.numberType();
    const slice = (): GateArray => {
      const data = shape.length > 0 ? dataset.slice([[first, last + 1]]) : [dataset.value];
      if (!isGateArray(data)) return Float64Array.from(data as ArrayLike<bigint>, Number);
      return stored ? dropPadding(data, stored) : data;
    };
    return read(first, last, () => twin?.numbers(first, last, true), slice);
  }

  function texts(): string[] {
    const all = [dataset.value].flat() as string[];
    if (metadata.vlen || size > 1) return all;
    return decodeTexts(
      Uint8Array.from(all, (character) => character.charCodeAt(0) || 0),
      1,
      shape,
    );
  }

  function columns(names: string[]): (Float64Array | undefined)[] {
    const members = metadata.compound_type?.members ?? [];
    const records = dataset.value as unknown[][];
    return names.map((name) => {
      const i = members.findIndex((member) => member.name === name && member.type <= FLOAT);
      return i < 0 ? undefined : Float64Array.from(records, (record) => Number(record[i]));
    });
  }

  return {
    shape,
    holds: type <= FLOAT ? 'numbers' : type === STRING ? 'text' : type === COMPOUND ? 'records' : 'other',
    chunkRows: chunks?.[0] ?? 1,
    numbers,
    texts: () => read(0, lastRow, () => twin?.texts(), texts),
    columns: (names) =>
      read(
        0,
        lastRow,
        () => twin?.columns(names),
        () => columns(names),
      ),
  };
}
