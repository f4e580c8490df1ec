import { constants, deflateSync, inflateSync } from 'node:zlib';
import { thin } from '@sunhit/analysis';
import { chooseChannels, openPath, readVolume } from '@sunhit/bindings/internal';
import { inflate, loadRays, type RayScanner } from '@sunhit/core-wasm';
import { loadRaysPlain } from '@sunhit/core-wasm/plain';
import type { Archive } from './archive.js';
import { timeCalls } from './measure.js';
import { figure, heading } from './print.js';

const RAYS = 360;
const GATES = 500;
const REPEATS = 40;

/** Rays that are all sun, so that every one goes through both stages. */
export function rayKernel(): void {
  const correction = Float32Array.from(
    { length: GATES },
    (_, gate) => 20 * Math.log10((gate + 0.5) / 2) + 0.008 * gate,
  );
  const filter = { farStart: 200, nearStart: 100, end: GATES, farNeeded: 210, windowDb: 2 };
  heading(`The ray kernel: ${RAYS} sun rays of ${GATES} gates`);
  for (const [Type, gain] of [
    [Uint8Array, 0.5],
    [Uint16Array, 0.01],
    [Float32Array, 1],
  ] as const) {
    const noise = (): number => 1.4 * (Math.random() + Math.random() + Math.random() - 1.5);
    const data = new Type(RAYS * GATES).map((_, i) =>
      Math.random() < 0.05 ? 0 : (correction[i % GATES] + 20 + noise()) / gain,
    );
    const scanAll = (rays: RayScanner) => (): void => {
      for (let i = 0; i < REPEATS * RAYS; i++)
        if (!rays.scan(i % RAYS, filter)) throw new Error('A ray was not scanned.');
    };
    const gates = { data, gain, offset: -50, nodata: 255, undetect: 0 };
    const [simd, plain] = timeCalls([
      scanAll(loadRays(gates, correction)),
      scanAll(loadRaysPlain(gates, correction)),
    ]);
    figure(`${Type.name}, SIMD`, (REPEATS * RAYS * (GATES - filter.nearStart)) / simd / 1000, 'M gates/s');
    figure(`${Type.name}, SIMD over plain TypeScript`, plain / simd, '×', { atLeast: 4 });
  }
}

/** On the archive's own sweeps, deflated again at the usual level. */
export async function inflaters({ files }: Archive): Promise<void> {
  const streams: { stream: Buffer; size: number }[] = [];
  for (const file of thin(files, 32)) {
    const source = openPath(file);
    const deflated = await readVolume({ source, name: file }, ({ volume: { sweeps } }) =>
      sweeps.flatMap((entry) => {
        const channels = chooseChannels(entry.quantities());
        const data = channels && entry.open(channels.reflectivity).moment.read().data;
        return data ? { stream: deflateSync(data), size: data.byteLength } : [];
      }),
    );
    streams.push(...deflated);
    source.close();
  }
  const [ours, zlib] = timeCalls([
    () => {
      for (const { stream, size } of streams) inflate(stream.length, (target) => target.set(stream), size);
    },
    () => {
      for (const { stream, size } of streams)
        inflateSync(stream, { chunkSize: size + constants.Z_MIN_CHUNK });
    },
  ]);
  heading(`Inflating ${streams.length} whole sweeps, checksum included`);
  figure('AssemblyScript', streams.reduce((sum, { size }) => sum + size, 0) / ours / 1000, 'MB/s');
  figure('AssemblyScript over node:zlib', zlib / ours, '×');
}
