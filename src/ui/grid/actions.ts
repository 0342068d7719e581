import { ArrowDown, ArrowDownToLine, ArrowUp, ArrowUpRight, Plus, RotateCcw } from 'lucide-react';
import type { Action } from '../state/actions.ts';
import { edit, together } from '../state/edit.ts';
import type { GridController } from './controller.ts';
import type { Identified } from './spec.ts';

export interface GridActions {
  readonly add: Action | undefined;
  readonly remove: Action | undefined;
  readonly onCells: readonly Action[];
  readonly onRows: readonly Action[];
}

/** What can be done with a grid's selection. `focus` puts the keyboard in the grid. */
export function actionsOf<Row extends Identified, Changes>(
  grid: GridController<Row, Changes>,
  focus: () => void,
): GridActions {
  const { spec, selectedRows: rows, selectedColumns: columns, range } = grid;
  const whyNot = spec.whyLocked ?? (rows.length === 0 ? `Select a ${spec.noun} first.` : undefined);
  const inGrid = (work: () => unknown) => (): void => {
    focus();
    grid.enqueue(work);
  };
  const startNew = (): void => {
    grid.select({ row: grid.lastRow, column: 0 });
    grid.begin();
  };
  const resets = (): ReturnType<typeof together>[] =>
    columns.flatMap(({ override }) => (override ? rows.flatMap((row) => override(row)?.reset ?? []) : []));
  const remove = spec.remove?.(rows);
  const { row } = grid;
  const open = row &&
    spec.open && { title: `Open ${spec.noun}`, icon: ArrowUpRight, keys: ['Mod+Enter'], run: () => spec.open?.(row) };
  return {
    add: spec.create && { title: `Add ${spec.noun}`, icon: Plus, whyNot: spec.whyLocked, run: inGrid(startNew) },
    remove: remove && { ...remove, whyNot: whyNot ?? remove.whyNot },
    onCells: [
      { title: 'Fill down', icon: ArrowDownToLine, whyNot, run: inGrid(() => grid.fillDown()) },
      ...(resets().length > 0
        ? [
            {
              title: 'Reset to inherited',
              icon: RotateCcw,
              whyNot,
              run: () => edit(together('Reset overrides', resets())),
            },
          ]
        : []),
      ...(spec.move
        ? [
            { title: `Move ${spec.noun} up`, icon: ArrowUp, whyNot, run: inGrid(() => grid.moveTo(range.top - 1)) },
            {
              title: `Move ${spec.noun} down`,
              icon: ArrowDown,
              whyNot,
              run: inGrid(() => grid.moveTo(range.bottom + 2)),
            },
          ]
        : []),
    ],
    onRows: rows.length > 0 ? [open, ...(spec.actions?.(rows) ?? [])].flatMap((action) => action || []) : [],
  };
}
