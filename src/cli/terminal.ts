export interface Streams {
  readonly out: (text: string) => void;
  readonly err: (text: string) => void;
}

/** A model's text must not be able to move the cursor or recolour the terminal. */
function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');
}

/** Results go to stdout, and notes to stderr. */
export class Terminal {
  exitCode = 0;
  readonly #streams: Streams;

  constructor(streams: Streams) {
    this.#streams = streams;
  }

  /** Machine-readable output, exactly as given. */
  write(text: string): void {
    this.#streams.out(text);
  }

  print(line = ''): void {
    this.write(`${printable(line)}\n`);
  }

  json(value: unknown): void {
    this.write(`${JSON.stringify(value, null, 2)}\n`);
  }

  /** Prints rows with their columns aligned. */
  table(rows: readonly (readonly string[])[]): void {
    const widths = (rows[0] ?? []).map((_, column) =>
      rows.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
    );
    for (const row of rows)
      this.print(
        row
          .map((text, column) => text.padEnd(widths[column] ?? 0))
          .join('  ')
          .trimEnd(),
      );
  }

  note(line: string): void {
    this.#streams.err(`${printable(line)}\n`);
  }
}
