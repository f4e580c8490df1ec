import { describe, expect, test } from 'vitest';
import { DAY, START, seeds } from './cloud.js';
import { dateOf, entriesOf, from, madeUp, network, reviewOf } from './history.js';

const RELATIVE = { calibration: 'relative' };
const NO_TABLE = { fluxScaled: false, receiverBias: null };
const withFit = (fit, faultsOn) => (day) => ({ ...faultsOn(day), fit });
const stairs = (series, levels) => (day) => ({
  [series]: Object.entries(levels).findLast(([first]) => day >= first)?.[1],
});

test.each([
  ['a sound radar', from(0, {}), []],
  ['a standing offset', from(0, { azimuthBias: 0.4 }), ['watch limit azimuthBias']],
  ['three times the limit', from(0, { azimuthBias: -0.5 }), ['act limit azimuthBias']],
  ['three times the receiver’s limit', from(0, { receiverBias: 3.3 }), ['act limit receiverBias']],
  ['four times ZDR’s limit', from(0, { zdr: 0.8 }), ['watch limit zdr']],
  ['over five times ZDR’s limit', from(0, { zdr: -1.1 }), ['act limit zdr']],
  ['a change 14 days ago', from(46, { elevationBias: 0.25 }), ['act limit elevationBias']],
  ['a change 15 days ago', from(45, { elevationBias: 0.25 }), ['watch limit elevationBias']],
  ['a change two days ago', from(58, { zdr: 0.6 }), ['act limit zdr']],
  ['a small step past the limit', stairs('azimuthBias', { 0: 0.1, 52: 0.2 }), ['watch limit azimuthBias']],
  ['a large step within the limits', stairs('azimuthBias', { 0: -0.1, 52: 0.1 }), ['note step azimuthBias']],
  ['a repair', stairs('azimuthBias', { 0: 1, 52: 0 }), ['note step azimuthBias']],
  [
    'half a repair',
    stairs('azimuthBias', { 0: 1, 52: 0.3 }),
    ['watch limit azimuthBias', 'note step azimuthBias'],
  ],
  [
    'a correction with the wrong size',
    stairs('azimuthBias', { 0: 0.3, 52: -0.3 }),
    ['act limit azimuthBias'],
  ],
  ['a fast drift', (day) => ({ zdr: Math.max(0, day - 46) * 0.05 }), ['act limit zdr']],
  ['a slow drift', (day) => ({ azimuthBias: day * 0.004 }), ['watch limit azimuthBias']],
  ['one odd day in the past', stairs('zdr', { 30: 2, 31: 0 }), []],
  [
    'four odd days in the past',
    stairs('azimuthBias', { 30: 2, 34: 0 }),
    ['note step azimuthBias', 'note step azimuthBias'],
  ],
  ['a gross pointing error in the last fit', from(59, { azimuthBias: 1 }), ['act limit azimuthBias']],
  ['a small one', from(59, { azimuthBias: 0.3 }), ['watch limit azimuthBias']],
  ['a wet radome in the last fit', from(59, { receiverBias: -4 }), ['watch limit receiverBias']],
  ['one good fit after a long fault', stairs('azimuthBias', { 0: 1.3, 59: 0 }), ['act limit azimuthBias']],
  ['two good fits', stairs('azimuthBias', { 0: 1.3, 58: 0 }), []],
  ['one odd fit after a new fault', stairs('zdr', { 52: 0.6, 59: 3 }), ['act limit zdr']],
  [
    'a gross error in the last fit of a standing one',
    stairs('azimuthBias', { 0: 0.2, 59: 2 }),
    ['act limit azimuthBias'],
  ],
  ['a relative level in the last fit', withFit(RELATIVE, from(59, { receiverBias: -4 })), []],
  ['a relative level that stands', withFit(RELATIVE, from(0, { receiverBias: 9 })), []],
  ['one that has just dropped', withFit(RELATIVE, from(55, { receiverBias: -2 })), ['act step receiverBias']],
  [
    'one that dropped two days ago',
    withFit(RELATIVE, from(58, { receiverBias: -2 })),
    ['act step receiverBias'],
  ],
  [
    'one that dropped long ago',
    withFit(RELATIVE, from(20, { receiverBias: -2 })),
    ['watch step receiverBias'],
  ],
  [
    'one that came back',
    withFit(RELATIVE, stairs('receiverBias', { 20: -2, 55: 0 })),
    ['note step receiverBias', 'note step receiverBias'],
  ],
  [
    'a lone radar’s flux without a table',
    withFit(NO_TABLE, from(55, { receiverBias: -2 })),
    ['watch step flux'],
  ],
  ['more than the sun can do', withFit(NO_TABLE, from(55, { receiverBias: -4 })), ['act step flux']],
  ['a much wider beam', from(55, { azimuthWidth: 0.4 }), ['watch step azimuthWidth']],
  [
    'a ZDR that is no longer measured',
    (day) => ({ zdr: 2, fit: day < 30 ? {} : { zdr: null } }),
    ['note limit zdr'],
  ],
])('%s', (_, faultsOn, expected) => {
  expect(entriesOf(madeUp(faultsOn))).toEqual(expected);
});

test('a fault is one entry, with the present value that the radar’s state shows', () => {
  const { alerts, radars } = reviewOf(madeUp(from(50, { elevationBias: -1.3 }), { scatter: 0 }));
  expect(alerts).toMatchObject([
    {
      kind: 'limit',
      date: dateOf(50),
      value: -1.3,
      correction: 1.3,
      timesLimit: 8.67,
      redundant: false,
      message:
        'elevation bias is -1.300 ± 0.006°, past 0.15° since 2024-04-23; it changed by -1.30° on that day',
      advice:
        'The beam really points 1.30° higher than the radar reports. Add +1.30° to the elevation readings.',
    },
    { kind: 'step', severity: 'note', date: dateOf(50), value: -1.3, redundant: true },
  ]);
  expect(radars).toMatchObject([{ state: 'act', reason: null }]);
  expect(radars[0].presentValues.elevationBias).toMatchObject({
    value: -1.3,
    error: alerts[0].error,
    from: dateOf(53),
    to: dateOf(59),
    limit: 0.15,
  });
});

test('the advice warns where one fit alone speaks for a fault, or against it', () => {
  const adviceFor = (levels) => reviewOf(madeUp(stairs('elevationBias', levels))).alerts[0].advice;
  expect([{ 59: 1 }, { 0: 1, 59: 0 }, { 0: 1 }].map(adviceFor)).toEqual(
    [/^Only the latest/, /^The latest fit differs/, /^The beam/].map((start) => expect.stringMatching(start)),
  );
});

test('a value just past its limit counts once enough fits agree', () => {
  const offset = (days) => madeUp(from(0, { azimuthBias: 0.158 }), { days, scatter: 0 });
  expect(entriesOf(offset(7))).toEqual([]);
  expect(reviewOf(offset(60)).radars[0]).toMatchObject({
    state: 'watch',
    presentValues: { azimuthBias: { from: dateOf(30) } },
  });
});

test('the error of guessed times does not average out', () => {
  const guessed = (fit) =>
    reviewOf(
      madeUp(withFit({ azimuthBiasError: 0.05, ...fit }, from(0, { azimuthBias: 0.22 })), { scatter: 0 }),
    ).radars[0];
  expect([{}, { timeErrorS: 18 }, { timeErrorS: 60 }].map(guessed)).toMatchObject([
    { state: 'watch', presentValues: { azimuthBias: { error: 0.0189 } } },
    { state: 'ok', presentValues: { azimuthBias: { error: 0.0433 } } },
    { state: 'ok', presentValues: { azimuthBias: { error: 0.05 } } },
  ]);
});

test('after a large change, it counts at once', () => {
  expect(entriesOf(madeUp(stairs('azimuthBias', { 0: -0.1, 56: 0.155 }), { scatter: 0 }))).toEqual([
    'act limit azimuthBias',
  ]);
});

test('weekly fits show a change within one of them, and it stays recent for four', () => {
  const weekly = (day) => entriesOf(madeUp(from(day, { zdr: 0.6 }), { days: 140, every: 7 }));
  expect([133, 112, 105].map(weekly)).toEqual([['act limit zdr'], ['act limit zdr'], ['watch limit zdr']]);
});

test('a history of one or two days is judged', () => {
  for (const days of [1, 2]) {
    expect(entriesOf(madeUp(from(0, {}), { days }))).toEqual([]);
    expect(entriesOf(madeUp(from(0, { receiverBias: 4 }), { days }))).toEqual(['act limit receiverBias']);
  }
});

test.each([4, 5, 8])('a fault in the last two of only %i days is act', (days) => {
  expect(entriesOf(madeUp(from(days - 2, { azimuthBias: 0.25 }), { days }))).toEqual([
    'act limit azimuthBias',
  ]);
});

test('alerts are ranked by severity, then by size over the limit', () => {
  const faults = [
    from(0, { zdr: 0.9 }),
    from(55, { azimuthBias: 0.25 }),
    from(0, { receiverBias: 1.5 }),
    from(0, { elevationBias: 0.6 }),
    from(20, { azimuthBias: 0.1 }),
  ];
  const { alerts, radars } = reviewOf(network(faults));
  expect(alerts.filter(({ redundant }) => !redundant).map(({ radar }) => radar)).toEqual([
    'r3',
    'r1',
    'r0',
    'r2',
    'r4',
  ]);
  expect(radars.map(({ state }) => state)).toEqual(['watch', 'act', 'watch', 'act', 'ok']);
});

test('every step is at least 4.5 times its error, and of the least size', () => {
  const steps = seeds(30)
    .flatMap(
      (seed) =>
        reviewOf(
          madeUp((day) => ({ azimuthBias: 0.09 * Math.sin(seed * Math.floor(day / 16)) }), {
            seed,
            days: 120,
          }),
        ).alerts,
    )
    .filter(({ kind }) => kind === 'step');
  expect(steps.length).toBeGreaterThan(20);
  expect(steps.filter(({ value, error }) => Math.abs(value) < Math.max(0.06, 4.5 * (error - 1e-4)))).toEqual(
    [],
  );
});

test('steady radars that scatter twice as much as their errors say are never act', () => {
  const states = seeds(300).map((seed) => reviewOf(madeUp(undefined, { seed, scatter: 2 })).radars[0].state);
  expect(states).not.toContain('act');
});

describe('what radars share', () => {
  const all = (offsets, count = 5) => Array(count).fill(from(55, offsets));

  test.each([{ azimuthBias: 0.1 }, { receiverBias: 0.5 }])(
    'a small step %j is the sun’s, and is said once',
    (offsets) => {
      const { alerts, shared } = reviewOf(network([...all(offsets, 4), from(0, {})]));
      expect(alerts).toMatchObject(Array(4).fill({ likelySolar: true, severity: 'note', redundant: true }));
      expect(shared.filter(({ kind }) => kind === 'step')).toMatchObject([
        { date: dateOf(55), radars: 4, likelySolar: true },
      ]);
    },
  );

  test.each([{ azimuthBias: 0.25 }, { elevationBias: -1 }, { zdr: 0.6 }, { receiverBias: -2 }])(
    'a large step %j is not, although all share it',
    (offsets) => {
      const { alerts, radars, shared } = reviewOf(network(all(offsets)));
      expect(alerts.filter(({ likelySolar }) => likelySolar)).toEqual([]);
      expect(radars.map(({ state }) => state)).toEqual(Array(5).fill('act'));
      expect(shared.at(-1)).toMatchObject({
        kind: 'step',
        likelySolar: false,
        advice: expect.stringContaining('common cause'),
      });
    },
  );

  test('nor is a step that half of them show, one of the other sign, or one twice the sun’s greatest', () => {
    const solarIn = (faults) =>
      reviewOf(network(faults))
        .alerts.filter(({ likelySolar }) => likelySolar)
        .map(({ radar }) => radar)
        .sort();
    const small = { azimuthBias: 0.12 };
    expect(solarIn([...all(small, 2), ...all({}, 2)])).toEqual([]);
    expect(solarIn([...all(small, 2), from(55, { azimuthBias: -0.12 })])).toEqual(['r0', 'r1']);
    expect(solarIn([...all(small, 2), from(55, { azimuthBias: 0.26 })])).toEqual(['r0', 'r1']);
    expect(solarIn([from(55, small), from(45, small), from(35, small)])).toEqual([]);
  });

  test('a solar step past a tight limit calls for no visit', () => {
    expect(entriesOf(network(all({ azimuthBias: 0.12 }, 3)), { pointing: 0.08 })).toEqual(
      Array(3).fill('watch limit azimuthBias'),
    );
  });

  test('without a flux table, the other radars tell a receiver from the sun', () => {
    const unscaled = (faults) => entriesOf(network(faults.map((faultsOn) => withFit(NO_TABLE, faultsOn))));
    expect(unscaled([...all({ receiverBias: 2 }, 1), ...all({}, 2)])).toEqual(['act step flux']);
    expect(unscaled(all({ receiverBias: 2 }, 3))).toEqual([]);
  });

  test('a common offset is said once, if five radars agree on it', () => {
    const offsets = (values) =>
      reviewOf(
        network(
          values.map((receiverBias) => from(0, { receiverBias })),
          { scatter: 0 },
        ),
      ).shared;
    expect(offsets([0.4, 0.5, 0.6, 0.7, 0.8])).toMatchObject([
      { kind: 'offset', value: 0.6, message: 'the median receiver bias of 5 radars is +0.60 dB' },
    ]);
    expect(offsets([0.5, 0.6, 0.7, 0.8])).toEqual([]);
    expect(offsets([-0.3, 0.3, 0.5, 0.6, 0.9])).toEqual([]);
    expect(offsets([0.1, 0.1, 0.1, 0.1, 0.1])).toEqual([]);
  });

  test.each([
    [{ 0: -0.12, 55: 0.13 }, 'act'],
    [{ 0: -2, 55: 0.13 }, 'ok'],
    [{ 0: -0.05, 55: 0.12 }, 'ok'],
    [{ 0: -0.14, 55: 0.07 }, 'ok'],
  ])('against a common offset, the change %j is %s', (levels, state) => {
    const others = Array(7).fill(from(0, { azimuthBias: -0.09 }));
    expect(
      reviewOf(network([stairs('azimuthBias', levels), ...others], { scatter: 0 })).radars[0].state,
    ).toBe(state);
  });

  test('a silence of most radars points to the flow of data', () => {
    const { alerts, shared } = reviewOf(network(all({}, 3)), { nowMs: START + 70 * DAY });
    expect(shared).toMatchObject([{ kind: 'silence', radars: 3, date: dateOf(59) }]);
    expect(alerts).toMatchObject(
      Array(3).fill({ severity: 'act', value: 10, advice: expect.stringContaining('transfer') }),
    );
  });
});

describe('an accepted offset', () => {
  const entry = { radar: 'test', series: 'azimuthBias', value: 0.6, reason: 'old encoder' };
  const alertOf = (levels, given = {}) =>
    reviewOf(madeUp(stairs('azimuthBias', levels), { scatter: 0 }), {
      accept: [{ ...entry, ...given }],
    }).alerts.find(({ kind }) => kind === 'limit');

  test('is a note while it stays', () => {
    expect(alertOf({ 0: 0.7 })).toMatchObject({
      severity: 'note',
      accepted: true,
      correction: null,
      message: expect.stringContaining('accepted (old encoder)'),
    });
  });

  test('is the baseline once it moves', () => {
    expect(alertOf({ 0: 0.6, 55: 0.85 })).toMatchObject({
      severity: 'act',
      accepted: false,
      value: 0.85,
      correction: -0.25,
      date: dateOf(55),
    });
    expect(alertOf({ 0: 0.6, 20: 0.35 })).toMatchObject({
      severity: 'watch',
      correction: 0.25,
      timesLimit: 1.67,
    });
  });

  test('is out of date after a repair', () => {
    expect(alertOf({ 0: 0.6, 55: 0 })).toMatchObject({
      severity: 'note',
      advice: expect.stringContaining('Remove'),
    });
  });

  test('holds only for its radar and series, and until its end', () => {
    const others = [{ radar: 'other' }, { series: 'zdr' }, { until: dateOf(59) }, { until: dateOf(60) }];
    expect(others.map((given) => alertOf({ 0: 0.6 }, given).severity)).toEqual(['act', 'act', 'act', 'note']);
  });

  test('may be a silence', () => {
    const accept = [{ radar: 'test', series: 'silence', until: dateOf(80) }];
    expect([70, 90].map((day) => entriesOf(madeUp(), { accept, nowMs: START + day * DAY }))).toEqual([
      ['note silence null'],
      ['act silence null'],
    ]);
  });
});

test.each([
  [50, -0.25, null, /first: a clock that is 78 s fast/, 0.25],
  [-50, -0.25, null, /first: a clock that is 78 s slow/, 0.25],
  [50, -0.25, -0.38, /probably about 78 s fast/, null],
  [50, -0.25, 0.03, /clock is not the cause: add \+0.25°/, 0.25],
  [50, -0.25, -0.14, /clock first/, 0.25],
  [80, 0.25, 0, /0.25° anticlockwise.*clock first/, -0.25],
  [3, -0.25, 0, /0.25° clockwise.*clock first\. If/, 0.25],
])(
  'at %i°, an azimuth bias of %d with sunrise minus sunset of %s gives %s',
  (latitude, azimuthBias, elevationRiseMinusSet, advice, correction) => {
    const radar = madeUp(withFit({ elevationRiseMinusSet }, from(0, { azimuthBias })), {
      latitude,
      scatter: 0,
    });
    expect(reviewOf(radar).alerts).toMatchObject([{ advice: expect.stringMatching(advice), correction }]);
  },
);
