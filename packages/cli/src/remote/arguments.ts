import { isUrl, nameOfUrl } from '@sunhit/bindings/internal';
import { Failure, showAs } from '../terminal.js';

/** Whichever message repeats an argument, it then shows a URL without its password and query. */
export function hideSecretsOf(args: readonly string[]): void {
  for (const arg of args) {
    const url = arg.replace(/^--[\w-]+=/, '');
    if (isUrl(url) && /[?@#]/.test(url)) showAs(url, nameOfUrl(url));
  }
}

/** Such an output would become a local folder called "s3:". */
export function refuseRemoteOutputs(options: Record<string, unknown>): void {
  const name = ['db', 'out', 'plot'].find((name) => isUrl(String(options[name])));
  if (name)
    throw new Failure(`--${name} must be a local path: sunhit reads from URLs, but does not write to them.`);
}
