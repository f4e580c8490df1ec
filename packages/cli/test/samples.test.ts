// The product on real radar files and hit lists, against results that were made without it.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { DATA, dataTest, expectWithin, filesIn, sunhit, sunhitJson } from '../../../test/support.js';
import { scanHits } from './archive.js';

const readJson = (path) => JSON.parse(readFileSync(`${DATA}/${path}`, 'utf8'));

function expectTruth(fit, except = '') {
  const truth = readJson('known-truth/truth.json')[fit.radar];
  const [azimuthWidth, elevationWidth] = fit.radar === 'xxsou' ? [2.05, 1.94] : [1.23, 1.01];
  const tolerances = {
    azimuthBias: 0.01,
    elevationBias: 0.01,
    azimuthWidth: 0.04,
    elevationWidth: 0.04,
    peakPower: 0.2,
    zdr: 0.03,
  };
  for (const [name, value] of Object.entries({ ...truth, azimuthWidth, elevationWidth })) {
    if (name !== except) expectWithin(fit[name], value, tolerances[name], `${fit.radar} ${name}`);
  }
  if (truth.zdr) expectWithin(fit.elevationBiasV, truth.elevationBias + 0.03, 0.01);
}

dataTest('scan finds the 37 expected hits and no other', () => {
  const { status, hits } = scanHits([`${DATA}/odim`]);
  expect([status, hits.length]).toEqual([0, 37]);
  const tolerances = {
    azimuth: 0.02,
    elevation: 0.02,
    sunAzimuth: 0.02,
    sunElevation: 0.02,
    power: 0.15,
    powerSd: 0.01,
    gates: 0,
  };
  for (const [file, all] of Object.entries(readJson('odim/expected-hits.json'))) {
    const found = hits.filter((hit) => hit.file === `${DATA}/odim/${file}`);
    const expected = all.filter(({ borderline }) => !borderline);
    expect(found, file).toMatchObject(
      expected.map(({ quantity, zdr }) => ({ quantity, zdr: zdr === null ? null : expect.closeTo(zdr, 1) })),
    );
    expected.forEach((hit, i) => {
      expectWithin(Date.parse(found[i].time), Date.parse(hit.time), 1000, file);
      for (const [name, tolerance] of Object.entries(tolerances))
        expectWithin(found[i][name], hit[name], tolerance, `${file} ${name}`);
    });
  }
});

dataTest('a file that is no polar data is told for what it is', () => {
  const messages = filesIn(`${DATA}/odim/not-polar`).map((file) => sunhit(['scan', file]));
  expect(messages.map(({ status }) => status)).toEqual([2, 2, 2]);
  expect(messages.map(({ stderr }) => stderr).join('')).toMatch(
    /Cartesian image.*not ODIM_H5.*vertical profile/s,
  );
});

dataTest('the .scansun layout has RAVE’s flux', () => {
  for (const [file, flux] of [
    ['nldhl-20110111.h5', 12.71],
    ['sehem-20171204.h5', 15.45],
  ]) {
    const [header, row] = sunhit(['scan', `${DATA}/odim/sun/${file}`, '--format', 'scansun']).stdout.split(
      '\n',
    );
    expect(header).toBe(readFileSync(`${DATA}/hit-lists/xxpol.scansun`, 'utf8').split('\n')[0]);
    expectWithin(Number(row.split(/ +/)[7]), flux, 0.011);
  }
});

dataTest('both methods recover five radars of known truth', () => {
  for (const method of ['robust', 'paper']) {
    const fits = sunhitJson(['fit', `${DATA}/known-truth`, '--period', 'all', '--method', method]);
    expect(fits).toHaveLength(5);
    for (const fit of fits) expectTruth(fit);
  }
});

dataTest('RAVE’s own list gives the truth, and counts once beside its radar files', () => {
  const list = `${DATA}/hit-lists/xxpol.scansun`;
  expectTruth(sunhitJson(['fit', list, '--period', 'all'])[0], 'peakPower');
  expect(sunhitJson(['fit', list, `${DATA}/known-truth/xxpol`])).toEqual(
    sunhitJson(['fit', `${DATA}/known-truth/xxpol`]),
  );
});

dataTest('three NEXRAD lists give the expected fit in all 39 months', () => {
  const fits = sunhitJson(['fit', `${DATA}/hit-lists`, '--period', 'month']);
  const rows = readFileSync(`${DATA}/hit-lists/expected-monthly.csv`, 'utf8').trim().split(/\r?\n/).slice(1);
  expect(rows).toHaveLength(39);
  for (const [radar, month, ...values] of rows.map((row) => row.split(','))) {
    const fit = fits.find((each) => each.radar === radar && each.start.startsWith(month));
    ['azimuthBias', 'elevationBias', 'azimuthWidth', 'elevationWidth'].forEach((name, i) => {
      expectWithin(fit[name], Number(values[i]), i < 2 ? 0.04 : 0.15, `${radar} ${month} ${name}`);
    });
  }
});

dataTest('13 months of real radars give few alerts, among them KTLX’s change of elevation', () => {
  const alerts = sunhitJson(['check', `${DATA}/hit-lists`, '--flux', `${DATA}/flux/fluxtable.txt`]);
  for (const radar of ['KABX', 'KIWA', 'KTLX'])
    expect(alerts.filter((alert) => alert.radar === radar).length).toBeLessThanOrEqual(6);
  expect(alerts).toContainEqual(
    expect.objectContaining({
      radar: 'KTLX',
      series: 'elevationBias',
      date: expect.stringMatching(/^2018-10-0/),
    }),
  );
});
