// All that the fast path leaves: packed files, small archives, readers that must load first, and siblings.

import { joinInputs, type ScanContext, type Sibling, scanInput } from '@sunhit/bindings/internal';
import type { Found } from '../files/found.js';
import type { Opener } from './opener.js';
import { faultOutcome, inputOutcome, type Outcome } from './outcome.js';
import { stamped } from './plain-file.js';

export async function scanSlowFile(
  found: Found,
  opener: Pick<Opener, 'using'>,
  context: ScanContext,
): Promise<Outcome> {
  const { path, group } = found;
  const siblingOf = (each: Found): Sibling => ({
    name: each.path,
    open: (use) => opener.using(each, ({ content }) => use(content)),
  });
  try {
    return await opener.using(found, async (opened) => {
      const scan = await scanInput(path, opened.content, context);
      const [alone] = scan.scans;
      if (group && !scan.isArchive && 'hits' in alone)
        scan.scans[0] = await joinInputs(
          alone,
          siblingOf(found),
          group.filter((each) => each.path !== path).map(siblingOf),
          context,
        );
      return stamped(inputOutcome(path, scan), opened);
    });
  } catch (error) {
    return faultOutcome(path, error);
  }
}
