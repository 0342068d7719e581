// What the mouse does in a grid: select cells and rows, open a cell, and drag selected rows into another order.
import { type MouseEvent, useState } from 'react';
import type { GridController } from './controller.ts';
import { contains } from './selection.ts';
import type { Identified } from './spec.ts';

interface Hit {
  readonly row: number;
  /** Undefined in the gutter. */
  readonly column: number | undefined;
}

function hitOf(target: EventTarget | null, within: Element): Hit | undefined {
  if (!(target instanceof Element) || !within.contains(target) || target.closest('.cell-editor')) return undefined;
  const row = target.closest<HTMLElement>('[data-row]')?.dataset.row;
  const column = target.closest<HTMLElement>('[data-column]')?.dataset.column;
  return row === undefined
    ? undefined
    : { row: Number(row), column: column === undefined ? undefined : Number(column) };
}

function whileDragging(element: Element, onMove: (hit: Hit) => void, onEnd?: () => void): void {
  const drag = new AbortController();
  const move = (event: Event): void => {
    const hit = hitOf(event.target, element);
    if (hit) onMove(hit);
  };
  const end = (): void => {
    drag.abort();
    onEnd?.();
  };
  addEventListener('mouseover', move, { signal: drag.signal });
  addEventListener('mouseup', end, { signal: drag.signal });
}

interface Pointer {
  /** The index before which dragged rows would land. */
  readonly dropIndex: number | undefined;
  readonly onMouseDown: (event: MouseEvent<HTMLElement>) => void;
  readonly onDoubleClick: (event: MouseEvent<HTMLElement>) => void;
}

export function useGridPointer<Row extends Identified, Changes>(
  grid: GridController<Row, Changes>,
  onPress: () => void,
): Pointer {
  const [dropIndex, setDropIndex] = useState<number>();

  const dragRows = (element: Element): void => {
    let index: number | undefined;
    const follow = ({ row }: Hit): void => {
      const { top, bottom } = grid.range;
      index = row < top ? row : row > bottom ? Math.min(row + 1, grid.rows.length) : undefined;
      setDropIndex(index);
    };
    whileDragging(element, follow, () => {
      setDropIndex(undefined);
      grid.enqueue(() => index !== undefined && grid.moveTo(index));
    });
  };

  const onMouseDown = ({ target, currentTarget, shiftKey, button }: MouseEvent<HTMLElement>): void => {
    const hit = hitOf(target, currentTarget);
    if (!hit) return;
    onPress();
    const opens = button === 0 && !shiftKey && (target as Element).closest('[data-opens]') !== null;
    const isInside = contains(grid.range, { row: hit.row, column: hit.column ?? grid.range.left });
    const reachTo = ({ row, column }: Hit): void => {
      if (hit.column === undefined) grid.selectRows(grid.cursor.row, row);
      else grid.select(grid.cursor, { row, column: column ?? 0 });
    };
    if (button !== 0 && isInside) return;
    if (hit.column === undefined && isInside && grid.hasWholeRows && grid.spec.move && !shiftKey) {
      dragRows(currentTarget);
      return;
    }
    if (grid.state.draft) grid.enqueue(() => grid.commit());
    // The row is held by its id, as the edit that is being left may move it.
    const id = grid.rows[hit.row]?.id;
    grid.enqueue(() => {
      const row = id === undefined ? grid.lastRow : grid.rows.findIndex((candidate) => candidate.id === id);
      if (!shiftKey) grid.select({ row, column: hit.column ?? 0 });
      reachTo({ ...hit, row });
      if (!opens) return undefined;
      // The editor must open after the press has focused the grid, or it would lose the focus at once.
      return grid.row && grid.column.kind === 'flag'
        ? grid.toggle()
        : new Promise((done) => setTimeout(done)).then(() => grid.begin());
    });
    if (button === 0 && !opens) whileDragging(currentTarget, (over) => !grid.state.draft && reachTo(over));
  };

  const onDoubleClick = ({ target, currentTarget }: MouseEvent<HTMLElement>): void => {
    if (hitOf(target, currentTarget)?.column === undefined || (target as Element).closest('a, button')) return;
    grid.enqueue(() => !grid.state.draft && grid.column.kind !== 'flag' && grid.begin());
  };

  return { dropIndex, onMouseDown, onDoubleClick };
}
