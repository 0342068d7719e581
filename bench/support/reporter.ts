import { cpus, totalmem } from 'node:os';
import type { Reporter, TestCase } from '@playwright/test/reporter';

/** Prints the figures as the table in docs/performance.md. */
export default class FigureReporter implements Reporter {
  readonly #rows: string[] = [];

  onTestEnd({ annotations }: TestCase): void {
    this.#rows.push(...annotations.flatMap(({ type, description = '' }) => (type === 'figure' ? description : [])));
  }

  onEnd(): void {
    const memory = Math.round(totalmem() / 2 ** 30);
    console.log(`\n${cpus().length} × ${cpus()[0]?.model}, ${memory} GiB, Node ${process.version}\n`);
    console.log(
      ['| Work | Ours | Beside | Target | Met |', '| --- | --- | --- | --- | --- |', ...this.#rows].join('\n'),
    );
  }
}
