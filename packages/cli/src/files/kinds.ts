import { bytesSource, identify } from '@sunhit/bindings/internal';

/** What a file is, by its content alone. */
export type Kind = 'hdf5' | 'gzip' | 'tar' | 'zip' | 'database' | 'text' | 'binary' | 'empty';

export const HEAD_BYTES = 8200;

export function kindOf(bytes: Uint8Array): Kind {
  const { type } = identify(bytesSource(bytes));
  return type === 'codec' ? 'gzip' : type === 'format' ? 'hdf5' : type === 'other' ? 'binary' : type;
}
