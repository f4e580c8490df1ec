// What the data types of IRIS hold. Code 0 is "no data" in all that are used, and the top code "not scanned".

export interface Coding {
  quantity: string;
  bytes: 1 | 2;
  gain: number;
  offset: number;
}

export const EXTENDED_HEADER = 0;

const dbz8 = (quantity: string): Coding => ({ quantity, bytes: 1, gain: 0.5, offset: -32 });
const hundredths = (quantity: string): Coding => ({ quantity, bytes: 2, gain: 0.01, offset: -327.68 });

export const CODINGS = new Map<number, Coding>([
  [1, dbz8('TH')],
  [2, dbz8('DBZH')],
  [5, { quantity: 'ZDR', bytes: 1, gain: 1 / 16, offset: -8 }],
  [8, hundredths('TH')],
  [9, hundredths('DBZH')],
  [12, hundredths('ZDR')],
  [61, dbz8('TV')],
  [62, hundredths('TV')],
  [63, dbz8('DBZV')],
  [64, hundredths('DBZV')],
]);

/** Common types that are not used, with their 8-bit and 16-bit numbers. DBZC and ZDRC are corrected for rain. */
const OTHERS = Object.entries({
  VEL: [3, 10],
  WIDTH: [4, 11],
  DBZC: [7, 21],
  KDP: [14, 15],
  PHIDP: [16, 24],
  VELC: [17, 22],
  SQI: [18, 23],
  RHOHV: [19, 20],
  LDRH: [25, 26],
  HCLASS: [55, 56],
  ZDRC: [57, 58],
  SNR: [65, 66],
});

export function quantityOf(type: number): string {
  return (
    CODINGS.get(type)?.quantity ?? OTHERS.find(([, types]) => types.includes(type))?.[0] ?? `type ${type}`
  );
}
