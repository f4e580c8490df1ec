import { expect, test } from 'vitest';
import { chooseChannels } from '../src/scan/channels.js';

test.each([
  [['VRAD', 'DBZH', 'TH', 'ZDR', 'TV', 'UZDR'], { reflectivity: 'TH', seconds: ['UZDR', 'ZDR', 'TV'] }],
  [['DBZH', 'TH', 'DBZV', 'TV'], { reflectivity: 'TH', seconds: ['TV'] }],
  [['DBZH', 'TV'], { reflectivity: 'DBZH', seconds: [] }],
  [['DBZV', 'TV'], { reflectivity: 'TV', seconds: [] }],
  [['VRAD'], null],
])('of %j, the channels are %j', (quantities, channels) => {
  expect(chooseChannels(quantities)).toEqual(channels);
});
