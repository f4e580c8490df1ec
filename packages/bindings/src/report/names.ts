/** Gives each radar a name that is safe as a file's, on any system, and unlike all given before. */
export function fileNamer(): (radar: string) => string {
  const names = new Map<string, string>();
  const taken = new Set<string>();
  return (radar) => {
    let name = names.get(radar);
    if (name !== undefined) return name;
    const plain = radar
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/[^\w-]+/g, '_')
      .replace(/^[-_]+|_+$/g, '')
      .slice(0, 60);
    const stem = /^(|con|prn|aux|nul|com\d|lpt\d)$/i.test(plain) ? `radar${plain}` : plain;
    name = stem;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}-${copy}`;
    taken.add(name.toLowerCase());
    names.set(radar, name);
    return name;
  };
}
