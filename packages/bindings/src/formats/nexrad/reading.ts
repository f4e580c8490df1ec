// What has been learnt of a Level II file. It outlasts the reruns of the parser.

import { Pending } from '../../io/pending.js';
import type { ByteSource } from '../../io/source.js';
import { Irregular, RecordChain } from './chain.js';
import type { Cut } from './cut.js';
import { envelopeCut } from './envelope.js';
import { type Header, readFirstMessages, readHeader } from './head.js';
import type { Messages } from './messages.js';
import type { Radial } from './radial.js';
import { isOnSchedule, type Schedule, scheduleOf } from './schedule.js';
import { type Records, scheduledCut } from './scheduled-cut.js';
import type { WholeVolume } from './whole.js';

/** The sweeps that were given out were wrong, so the parser has to run again. */
function startOver(): Pending {
  return new Pending(async () => {});
}

export class Reading implements Records {
  readonly header: Header;
  readonly first: Messages;
  needsWhole = false;
  whole: WholeVolume | undefined;
  private readonly schedule: Schedule | undefined;
  /** Undefined unless the radials have records of their own. */
  private chain: RecordChain | undefined;
  /** The records that the file was thought to have when its cuts were last given out. */
  private expectedRecords = Number.POSITIVE_INFINITY;

  constructor(source: ByteSource) {
    this.header = readHeader(source);
    this.first = readFirstMessages(source, this.header);
    const { startMs, firstRecordEnd } = this.header;
    const { metadata, radials } = this.first;
    if (!metadata.pattern || startMs === undefined) return;
    const schedule = scheduleOf(metadata.pattern, startMs, metadata.adaptation?.site);
    if (!schedule || !radials.every((radial) => isOnSchedule(schedule, radial))) return;
    this.schedule = schedule;
    if (firstRecordEnd !== undefined && radials.length === 0)
      this.chain = new RecordChain(source, schedule, firstRecordEnd);
  }

  /** The cuts as the file's start foretells them, or undefined if it does not. */
  expectedCuts(): Cut[] | undefined {
    const { schedule } = this;
    this.expectedRecords = this.chain?.count ?? Number.POSITIVE_INFINITY;
    if (schedule)
      return schedule.cuts
        .filter((cut) => cut.firstRecord < this.expectedRecords)
        .map((cut) => scheduledCut(schedule, cut, this));
    const [radial] = this.first.radials;
    const envelope = radial && envelopeCut(radial, () => this.giveUp());
    return envelope && [envelope];
  }

  /** A radial to take the station and the site from, unless the metadata has both. A TDWR's has no site. */
  sampleRadial(): Radial | undefined {
    const isIdentified = this.header.station && this.schedule?.site;
    return this.first.radials[0] ?? (isIdentified ? undefined : this.radialsOf(0)[0]);
  }

  known(): Radial[][] {
    return this.chain?.known() ?? [];
  }

  radialsOf(record: number): Radial[] {
    const { chain } = this;
    if (!chain) return this.giveUp();
    if (record >= this.expectedRecords) return [];
    try {
      const radials = chain.radialsOf(record);
      if (radials) return radials;
    } catch (error) {
      if (error instanceof Irregular) this.giveUp();
      throw error;
    }
    // The volume has stopped early, and has fewer cuts than were given out.
    throw startOver();
  }

  private giveUp(): never {
    this.needsWhole = true;
    this.chain = undefined;
    throw startOver();
  }
}
