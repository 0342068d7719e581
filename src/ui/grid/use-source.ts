import { useEffect, useEffectEvent, useRef } from 'react';
import { toastError } from '../state/toasts.ts';
import type { GridController } from './controller.ts';
import type { Identified } from './spec.ts';
import type { GridTable } from './use-table.ts';

/** Keeps a grid and its `RowSource`, if it has one, in step: the cells in view, the sort and the selection. */
export function useRowSource<Row extends Identified, Changes>(
  grid: GridController<Row, Changes>,
  table: GridTable,
  inView: readonly { readonly index: number }[],
): void {
  const { source } = grid.spec;
  useEffect(() => void source?.load(inView.flatMap(({ index }) => grid.rows[index] ?? []))?.catch(toastError));

  const isFollowing = useRef(false);
  const [sort] = table.state.sorting;
  useEffect(() => {
    if (!grid.spec.source) return;
    grid.spec.source.onSort(sort?.id, sort?.desc ?? false);
    // Whoever sorts many rows wants to see the first of them, and not where the cursor's row has gone.
    const top = { rowID: undefined, row: 0, column: grid.cursor.column };
    isFollowing.current = true;
    grid.store.setState({ cursor: top, reach: top });
    isFollowing.current = false;
  }, [grid, sort]);

  useEffect(
    () =>
      grid.store.subscribe(({ cursor, reach }, before) => {
        if (isFollowing.current || (cursor === before.cursor && reach === before.reach)) return;
        grid.spec.source?.onSelect(grid.selectedRows);
      }),
    [grid],
  );

  const follow = useEffectEvent((selected: ReadonlySet<string>) => {
    if (grid.row && selected.has(grid.row.id) && grid.selectedRows.length === selected.size) return;
    const row = grid.rows.findIndex(({ id }) => selected.has(id));
    isFollowing.current = true;
    if (row >= 0) grid.select({ row, column: grid.cursor.column });
    else if (grid.selectedRows.length > 1) grid.select(grid.cursor);
    isFollowing.current = false;
  });
  // A new feature is selected before its row comes.
  const selected = source?.selected;
  const size = grid.rows.length;
  useEffect(() => void (selected && size > 0 && follow(selected)), [selected, size]);
}
