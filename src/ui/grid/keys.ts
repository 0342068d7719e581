// What each key does in a grid.
import { keysOf, runAction } from '../state/actions.ts';
import type { GridController } from './controller.ts';
import type { Identified } from './spec.ts';

type KeyPress = Parameters<typeof keysOf>[0];
type Handler = () => unknown;

export const GRID_SHORTCUTS: readonly { readonly title: string; readonly keys: readonly string[] }[] = [
  { title: 'Move', keys: ['Arrows', 'Tab'] },
  { title: 'Jump to the edge', keys: ['Mod+Arrows'] },
  { title: 'Replace the cell', keys: ['Start typing'] },
  { title: 'Edit the cell', keys: ['Enter', 'F2'] },
  { title: 'Tick or untick', keys: ['Space'] },
  { title: 'Accept, and go down or right', keys: ['Enter', 'Tab'] },
  { title: 'Cancel the edit', keys: ['Escape'] },
  { title: 'Select more cells', keys: ['Shift+Arrows'] },
  { title: 'Select whole rows', keys: ['Shift+Space'] },
  { title: 'Select everything', keys: ['Mod+A'] },
  { title: 'Copy and paste, also with Excel', keys: ['Mod+C', 'Mod+V'] },
  { title: 'Fill down', keys: ['Mod+D'] },
  { title: 'Clear cells, or delete whole rows', keys: ['Delete'] },
  { title: 'Delete the rows', keys: ['Mod+Backspace'] },
  { title: 'Move the rows', keys: ['Alt+Up', 'Alt+Down'] },
  { title: 'Leave the grid', keys: ['Escape, Tab'] },
];

const PAGE = 15;
const FAR = Number.MAX_SAFE_INTEGER;
const MOVES: Readonly<Record<string, readonly [rows: number, columns: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE, 0],
  PageDown: [PAGE, 0],
  Home: [0, -FAR],
  End: [0, FAR],
  'Mod+ArrowUp': [-FAR, 0],
  'Mod+ArrowDown': [FAR, 0],
  'Mod+ArrowLeft': [0, -FAR],
  'Mod+ArrowRight': [0, FAR],
  'Mod+Home': [-FAR, -FAR],
  'Mod+End': [FAR, FAR],
};

/** AltGr, with which many keyboards type @ or €, reports itself as Ctrl and Alt. */
const isCharacter = ({ key, ctrlKey, metaKey, altKey }: KeyPress): boolean =>
  [...key].length === 1 && !metaKey && ctrlKey === altKey;

export class GridKeys<Row extends Identified, Changes> {
  readonly #grid: GridController<Row, Changes>;
  /** Where a run of Tabs began, and so where Enter returns to on the next row. */
  #tabStart: number | undefined;
  /** After Escape, Tab leaves the grid. */
  #releasesTab = false;

  constructor(grid: GridController<Row, Changes>) {
    this.#grid = grid;
  }

  /** Returns whether the key is the grid's. */
  press(event: KeyPress): boolean {
    const grid = this.#grid;
    if (['Shift', 'Control', 'Alt', 'Meta'].includes(event.key)) return false;
    if (grid.state.isBusy) {
      if (/^(Mod|Alt)\+/.test(keysOf(event)) && !isCharacter(event) && !this.#whileBrowsing(event)) return false;
      grid.enqueue(() => (this.#handlerFor(event) ?? this.#typeLate(event))?.());
      return true;
    }
    const handler = this.#handlerFor(event);
    this.#releasesTab = event.key === 'Escape' && !grid.state.draft;
    if (handler) grid.enqueue(handler);
    return handler !== undefined;
  }

  /** The pointer has moved the cursor. */
  interrupt(): void {
    this.#tabStart = undefined;
  }

  #handlerFor(event: KeyPress): Handler | undefined {
    return this.#grid.state.draft ? this.#whileEditing(keysOf(event)) : this.#whileBrowsing(event);
  }

  /** A key that the editor would have taken itself, had it been open at the time. */
  #typeLate(event: KeyPress): Handler | undefined {
    const text = this.#grid.state.draft?.text;
    if (text === undefined) return undefined;
    if (event.key === 'Backspace') return () => this.#grid.type([...text].slice(0, -1).join(''));
    return isCharacter(event) ? () => this.#grid.type(text + event.key) : undefined;
  }

  #whileEditing(keys: string): Handler | undefined {
    const grid = this.#grid;
    const { choices = [], isOvertyped } = grid.state.draft ?? {};
    const commitThen = (next: () => void) => async (): Promise<void> => {
      if (await grid.commit()) next();
    };
    const move = keys.startsWith('Arrow') ? MOVES[keys] : undefined;
    if (move?.[0] && choices.length > 0) return () => grid.highlight(move[0]);
    if (move && isOvertyped) return commitThen(() => this.#move(move, false));
    const isNew = !grid.row;
    return {
      Escape: () => grid.cancel(),
      Enter: commitThen(() => this.#nextRow(isNew ? FAR : 1)),
      'Shift+Enter': commitThen(() => this.#nextRow(-1)),
      Tab: commitThen(() => this.#tab(1)),
      'Shift+Tab': commitThen(() => this.#tab(-1)),
    }[keys];
  }

  #whileBrowsing(event: KeyPress): Handler | undefined {
    const grid = this.#grid;
    const keys = keysOf(event);
    const { cursor, range, row, spec } = grid;
    const move = MOVES[keys.replace('Shift+', '')];
    if (move) return () => this.#move(move, event.shiftKey);

    const isFlag = row !== undefined && grid.column.kind === 'flag';
    const open = (): unknown => (isFlag ? grid.toggle() : grid.begin());
    const removeRows = (): unknown =>
      spec.remove && grid.selectedRows.length > 0 && runAction(spec.remove(grid.selectedRows));
    const erase = grid.hasWholeRows && spec.remove ? removeRows : () => grid.clear();
    const atStart = cursor.row === 0 && cursor.column === 0;
    const atEnd = cursor.row >= grid.lastRow && (cursor.column === grid.lastColumn || !row);
    const handlers: Readonly<Record<string, Handler | undefined>> = {
      Enter: this.#tabStart === undefined ? open : () => this.#nextRow(1),
      F2: open,
      Space: open,
      Tab: atEnd || this.#releasesTab ? undefined : () => this.#tab(1),
      'Shift+Tab': atStart || this.#releasesTab ? undefined : () => this.#tab(-1),
      Escape: () => grid.cancel(),
      Delete: erase,
      Backspace: erase,
      'Mod+Backspace': removeRows,
      'Mod+A': () => grid.selectRows(0, grid.rows.length - 1),
      'Shift+Space': () => grid.selectRows(cursor.row, grid.reach.row),
      'Mod+D': () => grid.fillDown(),
      'Alt+ArrowUp': () => grid.moveTo(range.top - 1),
      'Alt+ArrowDown': () => grid.moveTo(range.bottom + 2),
    };
    if (Object.hasOwn(handlers, keys)) return handlers[keys];
    return isCharacter(event) ? () => grid.begin(event.key) : undefined;
  }

  #move([rows, columns]: readonly [number, number], isExtending: boolean): void {
    const grid = this.#grid;
    const from = isExtending ? grid.reach : grid.cursor;
    // Only a step leads on to the row for a new element; a jump stops at the last real one.
    const limit = isExtending || rows > 1 ? Math.max(from.row, grid.rows.length - 1) : FAR;
    const to = { row: Math.min(from.row + rows, limit), column: from.column + columns };
    this.#tabStart = undefined;
    grid.select(isExtending ? grid.cursor : to, to);
  }

  #tab(step: 1 | -1): void {
    const { cursor, lastColumn, row, spec } = this.#grid;
    const column = cursor.column + step * (spec.columns[cursor.column + step]?.isAside ? 2 : 1);
    const wraps = column < 0 || column > lastColumn || !row;
    this.#tabStart = wraps ? undefined : (this.#tabStart ?? cursor.column);
    this.#grid.select(
      wraps ? { row: cursor.row + step, column: step > 0 ? 0 : lastColumn } : { row: cursor.row, column },
    );
  }

  #nextRow(step: number): void {
    const { cursor } = this.#grid;
    this.#grid.select({ row: cursor.row + step, column: this.#tabStart ?? cursor.column });
    this.#tabStart = undefined;
  }
}
