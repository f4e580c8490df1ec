import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, join } from 'node:path';
import { median } from '@sunhit/analysis';
import { scanFiles } from '@sunhit/bindings';
import { chromium } from 'playwright-core';
import { preview } from 'vite';
import type { Archive } from './archive.js';
import { figure, heading } from './print.js';

const ROUNDS = 3;

function findChromium(): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const places = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return process.env.CHROMIUM ?? places.find(existsSync);
}

/** By the page's own clock, from the start of its workers to their last result. */
async function pageSeconds(executablePath: string, files: string[]): Promise<number> {
  const server = await preview({
    root: join(import.meta.dirname, '../../web'),
    preview: { port: 0 },
    logLevel: 'silent',
  });
  const browser = await chromium.launch({ executablePath });
  try {
    const seconds: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const page = await browser.newPage();
      await page.goto(server.resolvedUrls?.local[0] ?? '');
      await page.setInputFiles('#files', files, { timeout: 0 });
      const status = await page.getByText(/ files?, in [\d.]+ s/).textContent({ timeout: 600_000 });
      seconds.push(Number(/in ([\d.]+) s/.exec(status ?? '')?.[1]));
      await page.close();
    }
    return median(seconds);
  } finally {
    await browser.close();
    await server.close();
  }
}

export async function browserThroughput({ files }: Archive): Promise<void> {
  heading(`The library on ${files.length} files`);
  const rate = async (inputs: () => Iterable<string | Uint8Array>): Promise<number> => {
    const startMs = performance.now();
    for (const input of inputs()) await scanFiles([input]);
    return files.length / ((performance.now() - startMs) / 1000);
  };
  for (const file of files) readFileSync(file);
  figure('Node, one thread, from paths', await rate(() => files), 'files/s');
  function* whole(): Generator<Uint8Array> {
    for (const file of files) yield readFileSync(file);
  }
  figure('Node, one thread, each file read whole', await rate(whole), 'files/s');
  const executablePath = findChromium();
  if (!executablePath) return console.log('  Chromium is not on the PATH, so the page is not measured.');
  const label = `Chromium, ${Math.min(availableParallelism(), 8)} workers, each file read whole`;
  figure(label, files.length / (await pageSeconds(executablePath, files)), 'files/s');
}
