import { test } from '@playwright/test';

export const RUNS = Number(process.env.PIM_RUNS ?? 3);

type Unit = 'ms' | 'kB' | 'MB';

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] as number;
}

export const median = (values: readonly number[]): number => percentile(values, 0.5);

export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median of each measure. They take turns, so that a busy spell of the machine falls on all. */
export async function medians(...measures: (() => Promise<number>)[]): Promise<number[]> {
  const results = measures.map((): number[] => []);
  for (let run = 0; run < RUNS; run++)
    for (const [index, measure] of measures.entries()) results[index]?.push(await measure());
  return results.map(median);
}

function shown(amount: number, unit: Unit): string {
  // The browser reports no shorter task.
  if (amount === 0) return 'under 50 ms';
  if (unit === 'ms' && amount >= 1000) return `${(amount / 1000).toFixed(1)} s`;
  return `${amount < 10 ? Number(amount.toPrecision(2)) : Math.round(amount)} ${unit}`;
}

function record(cells: readonly string[], isMet?: boolean): void {
  const verdict = isMet === undefined ? '' : isMet ? 'yes' : '**no**';
  test.info().annotations.push({ type: 'figure', description: `| ${cells.join(' | ')} | ${verdict} |` });
}

/** For a figure that has no target. */
export function recordAlone(work: string, ours: number): void {
  record([work, shown(ours, 'ms'), '', '']);
}

export function recordWithin(work: string, ours: number, most: number, unit: Unit = 'ms'): void {
  record([work, shown(ours, unit), '', shown(most, unit)], ours <= most);
}

/** The target is `most` times the peer's figure. */
export function recordBeside(
  work: string,
  ours: number,
  [peer, theirs]: readonly [name: string, figure: number],
  most: number,
  unit: Unit = 'ms',
): void {
  const ratio = ours / theirs;
  const beside = `${Number(ratio.toPrecision(2))}× ${peer} (${shown(theirs, unit)})`;
  record([work, shown(ours, unit), beside, `${most}×`], ratio <= most);
}
