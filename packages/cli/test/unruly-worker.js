// Stands in for the scan's worker, and does to it what a file's name says.
export function run({ files, state, blamed }) {
  return files.map(({ path }, i) => {
    state.set([i + 1, 0, state[2] + 1]);
    const cause = blamed[`${i + 1}/0`];
    if (cause) return { path, status: 'error', reason: cause };
    if (path === 'exits') process.exit(1);
    if (path === 'throws') throw new Error('out of bounds');
    while (path === 'spins');
    return { path, status: 'none' };
  });
}
