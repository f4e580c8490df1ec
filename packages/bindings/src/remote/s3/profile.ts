// The shared `config` and `credentials` files, as the AWS SDKs and Tools Reference Guide describes them.

import { AccessError } from '../errors.js';
import type { Environment, Machine } from '../transport.js';

/** A nested setting is called `outer.inner`. */
type Section = Record<string, string | undefined>;

export interface Profile {
  name: string;
  values: Section;
  /** The `[services]` section that it refers to. */
  services: Section;
}

function parseIni(text = ''): Map<string, Section> {
  const sections = new Map<string, Section>();
  let section: Section = {};
  let outer = { name: '', indent: Number.POSITIVE_INFINITY };
  for (const line of text.split(/[\r\n]+/)) {
    const title = /^\s*\[([^\]]*)\]/.exec(line)?.[1];
    if (title !== undefined) {
      const name = title.replace(/["']/g, '').trim().replace(/\s+/, ' ');
      section = sections.get(name) ?? {};
      sections.set(name, section);
      outer.indent = Number.POSITIVE_INFINITY;
    }
    const [, blanks, key, rest] = /^(\s*)([\w.-]+)\s*=(.*)/.exec(line) ?? [];
    if (!key) continue;
    const [name, value] = [key.toLowerCase(), rest.replace(/\s[#;].*/, '').trim()];
    if (blanks.length > outer.indent) section[`${outer.name}.${name}`] = value;
    else {
      section[name] = value;
      outer = { name, indent: value ? Number.POSITIVE_INFINITY : blanks.length };
    }
  }
  return sections;
}

/** @throws AccessError if a profile is asked for that does not exist. */
export function readProfile(environment: Environment, machine: Machine | undefined): Profile {
  const name = environment.AWS_PROFILE || environment.AWS_DEFAULT_PROFILE || 'default';
  if (!machine) return { name, values: {}, services: {} };
  const paths = [
    environment.AWS_CONFIG_FILE || '~/.aws/config',
    environment.AWS_SHARED_CREDENTIALS_FILE || '~/.aws/credentials',
  ];
  const [config, credentials] = paths.map((path) =>
    parseIni(machine.readText(path.replace(/^~(?=[/\\])/, () => machine.home))),
  );
  const sections = [
    name === 'default' ? config.get(name) : undefined,
    config.get(`profile ${name}`),
    credentials.get(name),
  ];
  if (name !== 'default' && !sections.some(Boolean))
    throw new AccessError(`there is no AWS profile "${name}" in ${paths.join(' or ')}`);
  const values: Section = Object.assign({}, ...sections);
  return { name, values, services: config.get(`services ${values.services}`) ?? {} };
}
