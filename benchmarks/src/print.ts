export interface Target {
  atLeast?: number;
  atMost?: number;
}

export function heading(title: string): void {
  console.log(`\n${title}`);
}

export function figure(label: string, value: number, unit: string, { atLeast, atMost }: Target = {}): void {
  const text = value >= 100 || value === 0 ? value.toFixed(0) : value.toPrecision(3);
  const isMet = value >= (atLeast ?? value) && value <= (atMost ?? value);
  const bound = atLeast === undefined ? atMost !== undefined && `at most ${atMost}` : `at least ${atLeast}`;
  console.log(
    `  ${label.padEnd(54)}${text.padStart(8)} ${unit.padEnd(8)}${bound ? `${isMet ? 'met' : 'MISSED'}: ${bound}` : ''}`.trimEnd(),
  );
}
