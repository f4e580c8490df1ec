import type * as CliProgress from 'cli-progress';

/** The look of every progress bar. The package is passed in, because only a terminal needs it loaded. */
export function barOptions({ Format }: Pick<typeof CliProgress, 'Format'>): CliProgress.Options {
  return {
    formatTime: (seconds, options, step) =>
      Number.isFinite(Number(seconds)) ? Format.TimeFormat(seconds, options, step) : '?',
    barsize: 20,
    clearOnComplete: true,
    linewrap: true,
    forceRedraw: true,
  };
}
