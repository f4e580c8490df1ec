// Runs whole commands and measures them from outside.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '@sunhit/analysis';

export const SUNHIT = [process.execPath, join(import.meta.dirname, '../../packages/cli/bin/sunhit.cjs')];

export function scanCommand(path: string, jobs: number, ...options: string[]): string[] {
  return [...SUNHIT, 'scan', path, '--jobs', String(jobs), ...options];
}

export interface Cost {
  wallS: number;
  /** User and system time of all threads. */
  cpuS: number;
  peakMb: number;
}

/** A command, and what to do before each run of it. */
export interface Trial {
  command: string[];
  before?(): void;
}

/** With extra certificates to read, Node starts far more slowly, which would flatter every ratio to its start. */
const { NODE_EXTRA_CA_CERTS: _, ...ENVIRONMENT } = process.env;

function costIn(report: string): Omit<Cost, 'wallS'> {
  const [user, system, peakKb] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { cpuS: user + system, peakMb: (peakKb * 1024) / 1e6 };
}

export class Meter {
  readonly scratch: string;
  /** The file that holds what the last command printed. */
  readonly output: string;
  private readonly rounds: number;

  constructor(scratch: string, rounds: number) {
    this.scratch = scratch;
    this.output = join(scratch, 'output.txt');
    this.rounds = rounds;
  }

  /** By GNU time, which also sees threads and children. */
  once(command: string[]): Cost {
    const [report, log] = [join(this.scratch, 'time.txt'), this.output];
    const output = openSync(log, 'w');
    const startMs = performance.now();
    const { status, error } = spawnSync('time', ['-o', report, '-f', '%U %S %M', ...command], {
      stdio: ['ignore', output, output],
      env: ENVIRONMENT,
    });
    const wallS = (performance.now() - startMs) / 1000;
    closeSync(output);
    if (error) throw new Error(`The benchmark needs GNU time (Debian: time): ${error.message}`);
    if (status !== 0)
      throw new Error(
        `${command.slice(0, 4).join(' ')} ended with status ${status}:\n${readFileSync(log, 'utf8').slice(-2000)}`,
      );
    return { wallS, ...costIn(report) };
  }

  /**
   * The CPU and peak memory of commands that run at once on one core. They then share every slow spell of the machine,
   * which shows differences of 1 %. They share its caches too, so this is for commands that read the same.
   */
  together(commands: string[][]): Promise<Omit<Cost, 'wallS'>[]> {
    return Promise.all(
      commands.map(async (command, i) => {
        const report = join(this.scratch, `time-${i}.txt`);
        const args = ['-o', report, '-f', '%U %S %M', 'taskset', '-c', '0', ...command];
        const [status] = await once(spawn('time', args, { stdio: 'ignore', env: ENVIRONMENT }), 'exit');
        if (status !== 0) throw new Error(`${command.join(' ')} ended with status ${status}.`);
        return costIn(report);
      }),
    );
  }

  /** Medians over rounds in which the trials take turns, so that a slow spell of the machine hits all alike. */
  compare(trials: Trial[], rounds = this.rounds): Cost[] {
    const costs = Array.from({ length: rounds }, () =>
      trials.map(({ command, before }) => {
        before?.();
        return this.once(command);
      }),
    );
    const middle = (trial: number, field: keyof Cost): number =>
      median(costs.map((round) => round[trial][field]));
    return trials.map((_, i) => ({
      wallS: middle(i, 'wallS'),
      cpuS: middle(i, 'cpuS'),
      peakMb: middle(i, 'peakMb'),
    }));
  }
}

/** Milliseconds a call, as the median of some rounds after one to warm up. */
export function timeCalls(calls: (() => void)[], rounds = 7): number[] {
  const times = Array.from({ length: rounds + 1 }, () =>
    calls.map((call) => {
      const startMs = performance.now();
      call();
      return performance.now() - startMs;
    }),
  );
  return calls.map((_, i) => median(times.slice(1).map((round) => round[i])));
}
