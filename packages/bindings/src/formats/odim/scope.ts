import type { AttributeValue, H5Object } from '../../hdf5/types.js';
import { checkLimit } from '../../limits.js';

type Section = 'what' | 'where' | 'how';

function isNumbered(name: string, prefix: string): boolean {
  for (let i = prefix.length; i < name.length; i++) if (name[i] < '0' || name[i] > '9') return false;
  return name.length > prefix.length && name.startsWith(prefix);
}

/** For each prefix, the names that it was last picked from. The files of a radar mostly have the same. */
const lastPicked = new Map<string, { all: string[]; numbered: string[] }>();

function numberedAmong(all: string[], prefix: string): readonly string[] {
  const last = lastPicked.get(prefix);
  if (last?.all.length === all.length && all.every((name, i) => name === last.all[i])) return last.numbered;
  const numbered = all.filter((name) => isNumbered(name, prefix));
  checkLimit('sweeps in a file', numbered.length);
  numbered.sort((a, b) => a.length - b.length || Number(a > b) - Number(a < b));
  lastPicked.set(prefix, { all, numbered });
  return numbered;
}

/** The root, a sweep or a moment, with the level around it. Each section is opened when first needed. */
export class Scope {
  readonly group: H5Object;
  readonly outer: Scope | null;
  private what: H5Object | null | undefined = undefined;
  private where: H5Object | null | undefined = undefined;
  private how: H5Object | null | undefined = undefined;
  private lists: Map<string, AttributeValue> | undefined = undefined;
  /** The arguments for which `hasAny` is false. */
  private lacked: (readonly string[])[] | undefined = undefined;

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

  /** A list may be a dataset in `how` instead of an attribute. It is read once, for the outline and for the rays. */
  private ownList(name: string): AttributeValue | undefined {
    const how = this.section('how');
    const list = this.lists?.get(name) ?? how?.attribute(name) ?? how?.child(name)?.values();
    if (list === undefined) return undefined;
    this.lists ??= new Map();
    this.lists.set(name, list);
    return list;
  }

  /** `find`, for a list in `how`. */
  findList<Value>(name: string, accept: (value: AttributeValue) => Value | undefined): Value | undefined {
    const value = this.ownList(name);
    return (value === undefined ? undefined : accept(value)) ?? this.outer?.findList(name, accept);
  }

  /** Whether `findList` may find one of these names. Many files have no lists, and so need no checks of them set up. */
  hasAny(names: readonly string[]): boolean {
    if (this.lacked?.includes(names)) return false;
    if (this.section('how') && names.some((name) => this.ownList(name) !== undefined)) return true;
    if (this.outer?.hasAny(names)) return true;
    this.lacked ??= [];
    this.lacked.push(names);
    return false;
  }

  /** The members `prefix`1, `prefix`2 and so on, in the order of their numbers. The limit on sweeps holds for them. */
  numbered(prefix: string): readonly string[] {
    return numberedAmong(this.group.childNames(), prefix);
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
