import type { AttributeValue, H5Object } from '../../hdf5/types.js';
import { checkLimit } from '../../limits.js';

type Section = 'what' | 'where' | 'how';

function isNumbered(name: string, prefix: string): boolean {
  for (let i = prefix.length; i < name.length; i++) if (name[i] < '0' || name[i] > '9') return false;
  return name.length > prefix.length && name.startsWith(prefix);
}

function isBefore(a: string, b: string): boolean {
  return a.length === b.length ? a < b : a.length < b.length;
}

/** The root, a sweep or a moment, with the level around it. Each section is opened when first needed. */
export class Scope {
  readonly group: H5Object;
  readonly outer: Scope | null;
  private what: H5Object | null | undefined = undefined;
  private where: H5Object | null | undefined = undefined;
  private how: H5Object | null | undefined = undefined;

  constructor(group: H5Object, outer: Scope | null) {
    this.group = group;
    this.outer = outer;
  }

  private section(section: Section): H5Object | null {
    const object = section === 'what' ? this.what : section === 'where' ? this.where : this.how;
    if (object !== undefined) return object;
    const opened = this.group.child(section) ?? null;
    if (section === 'what') this.what = opened;
    else if (section === 'where') this.where = opened;
    else this.how = opened;
    return opened;
  }

  /** An attribute of this level alone. */
  own(section: Section, name: string): AttributeValue | undefined {
    return this.section(section)?.attribute(name);
  }

  /** The innermost value that `accept` makes something of: what is implausible is missing. */
  find<Value>(
    section: Section,
    name: string,
    accept: (value: AttributeValue) => Value | undefined,
  ): Value | undefined {
    const value = this.own(section, name);
    return (value === undefined ? undefined : accept(value)) ?? this.outer?.find(section, name, accept);
  }

  /** The same for a list in `how`, which may be a dataset there instead of an attribute. */
  findList<Value>(name: string, accept: (value: AttributeValue) => Value | undefined): Value | undefined {
    const how = this.section('how');
    const value = how?.attribute(name) ?? how?.child(name)?.values();
    return (value === undefined ? undefined : accept(value)) ?? this.outer?.findList(name, accept);
  }

  /** The members `prefix`1, `prefix`2 and so on, in the order of their numbers. The limit on sweeps holds for them. */
  numbered(prefix: string): string[] {
    const names: string[] = [];
    for (const name of this.group.childNames()) {
      if (!isNumbered(name, prefix)) continue;
      // An insertion sort: the names are few, and come nearly in order.
      checkLimit('sweeps in a file', names.length + 1);
      let at = names.length;
      for (; at > 0 && isBefore(name, names[at - 1]); at--) names[at] = names[at - 1];
      names[at] = name;
    }
    return names;
  }

  inner(name: string): Scope | undefined {
    const group = this.group.child(name);
    return group && new Scope(group, this);
  }
}

export function asText(value: AttributeValue | undefined): string | undefined {
  return typeof value === 'string' ? value.trim() || undefined : undefined;
}

/** A finite number, also one that is written as text. */
export function asNumber(value: AttributeValue | undefined): number | undefined {
  const number = typeof value === 'number' ? value : Number(asText(value));
  return Number.isFinite(number) ? number : undefined;
}

/** Accepts numbers within limits. */
export function between(
  least: number,
  greatest: number,
): (value: AttributeValue | undefined) => number | undefined {
  return (value) => {
    const number = asNumber(value);
    return number !== undefined && number >= least && number <= greatest ? number : undefined;
  };
}
