import type { Choice, Column } from './spec.ts';

const MOST = 50;

/** Best match first. Choices that run a command of their own are made from the typed text, and come last. */
export function matchingChoices<Row>(
  column: Pick<Column<Row, unknown>, 'choices'>,
  row: Row | undefined,
  typed: string,
): Choice[] {
  const wanted = typed.trim().toLowerCase();
  const rank = ({ label, detail }: Choice): number => {
    const text = label.toLowerCase();
    if (wanted === '' || text === wanted) return 0;
    return text.startsWith(wanted) ? 1 : text.includes(wanted) ? 2 : detail?.toLowerCase().includes(wanted) ? 3 : -1;
  };
  const choices = column.choices?.(row, typed.trim()) ?? [];
  const found = choices.filter((choice) => !choice.command && rank(choice) >= 0).sort((a, b) => rank(a) - rank(b));
  return [...found.slice(0, MOST), ...choices.filter((choice) => choice.command).slice(0, MOST)];
}
