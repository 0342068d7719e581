// Sorting, filtering and column widths, by TanStack Table.
import {
  type ColumnDef,
  columnFilteringFeature,
  columnResizingFeature,
  columnSizingFeature,
  createFilteredRowModel,
  createSortedRowModel,
  filterFn_includesString,
  globalFilteringFeature,
  type ReactTable,
  rowSortingFeature,
  tableFeatures,
  useTable,
} from '@tanstack/react-table';

import { useEffectEvent, useLayoutEffect, useMemo, useRef } from 'react';
import { useRoute } from '../state/route.ts';
import type { AnySpec, Identified } from './spec.ts';
import { useFor } from './use-for.ts';

const features = tableFeatures({
  rowSortingFeature,
  columnFilteringFeature,
  globalFilteringFeature,
  columnSizingFeature,
  columnResizingFeature,
  sortedRowModel: createSortedRowModel(),
  filteredRowModel: createFilteredRowModel(),
  filterFns: { includesString: filterFn_includesString },
});

export type GridTable = ReactTable<typeof features, Identified>;

const NO_ROWS: readonly Identified[] = [];
const NATURAL = new Intl.Collator('en', { numeric: true });

function compareCells(a: string, b: string): number {
  const difference = a && b ? Number(a) - Number(b) : Number.NaN;
  return Number.isNaN(difference) ? NATURAL.compare(a, b) : difference;
}

const WIDEST_NAMES = 340;

/** Wide enough to tell long names apart, which often differ only at their ends. */
function widthOfNames<Row extends Identified, Changes>({ columns: [first], rows }: AnySpec<Row, Changes>): number {
  const longest = rows.reduce((most, row) => Math.max(most, first?.text(row).length ?? 0), 0);
  return Math.max(first?.width ?? 0, Math.min(WIDEST_NAMES, longest * 8 + 24));
}

/** As in a spreadsheet, an edit neither moves a row nor hides it. New rows join `places` at its end. */
function inPlace<Row extends Identified>(places: Set<string>, found: readonly Row[], all: readonly Row[]): Row[] {
  for (const { id } of found) places.add(id);
  const byID = new Map(all.map((row) => [row.id, row]));
  return [...places].flatMap((id) => byID.get(id) ?? []);
}

export function useGridTable<Row extends Identified, Changes>(
  spec: AnySpec<Row, Changes>,
  subject: string | undefined,
): { table: GridTable; rows: readonly Row[] } {
  // A spec is made anew at each render, while the table's columns must keep their identity.
  const latest = useRef(spec);
  latest.current = spec;
  const firstWidth = useFor(subject, () => widthOfNames(spec));
  const layout = spec.columns.map(({ id, width }, index) => `${id}:${index === 0 ? firstWidth : width}`).join();
  const columns = useMemo(
    () =>
      layout.split(',').map((entry, index): ColumnDef<typeof features, Identified> => {
        const [id = '', width] = entry.split(':');
        return {
          id,
          size: Number(width),
          minSize: 44,
          accessorFn: (row) => latest.current.columns[index]?.text(row as Row) ?? '',
          sortFn: (a, b) => compareCells(a.getValue(id), b.getValue(id)),
          enableGlobalFilter: latest.current.columns[index]?.kind !== 'flag',
        };
      }),
    [layout],
  );
  const table = useTable({
    features,
    columns,
    data: spec.source ? NO_ROWS : spec.rows,
    getRowId: (row) => row.id,
    globalFilterFn: 'includesString',
    columnResizeMode: 'onChange',
    sortDescFirst: false,
  });
  const isPlain = spec.source || (!table.state.globalFilter && table.state.sorting.length === 0);
  const startAfresh = useEffectEvent(() => {
    if (isPlain) return;
    table.setGlobalFilter('');
    table.setSorting([]);
  });
  useLayoutEffect(() => void (subject && startAfresh()), [subject]);
  const shown = isPlain ? undefined : table.getRowModel().rows;
  const found = useMemo(() => shown?.map((row) => row.original as Row) ?? spec.rows, [shown, spec.rows]);
  // Rows that the user puts in order, or that the Worker does, must show that order.
  const hasOwnOrder = spec.source !== undefined || (isPlain && spec.move !== undefined);
  const arrangement = JSON.stringify([
    subject,
    table.state.globalFilter,
    table.state.sorting,
    useRoute((route) => `${route.version}/${route.config}`),
  ]);
  const { places } = useMemo(() => ({ arrangement, places: new Set<string>() }), [arrangement]);
  const rows = useMemo(
    () => (hasOwnOrder ? found : inPlace(places, found, spec.rows)),
    [hasOwnOrder, places, found, spec.rows],
  );
  return { table, rows };
}
