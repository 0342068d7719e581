// biome-ignore-all lint/a11y/useSemanticElements: virtualised rows cannot be laid out as a table
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid keeps the focus, and names its cell by aria-activedescendant
import { Check, ChevronDown, CornerDownRight, EyeOff, Plus } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { CellEditor, CellError, CellPopup } from './CellEditor.tsx';
import type { GridController } from './controller.ts';
import { ResetButton } from './ResetButton.tsx';
import { contains, type Position, type Range } from './selection.ts';
import { type AnySpec, type Column, flagText, type Identified, type Standing, whyReadOnly } from './spec.ts';

export const ROW_HEIGHT = 28;

const STANDINGS = {
  inherited: { icon: CornerDownRight, title: 'Inherited' },
  added: { icon: Plus, title: 'Added here' },
  leftOut: { icon: EyeOff, title: 'Left out' },
} satisfies Record<Standing, object>;

export const cellID = (gridID: string, { row, column }: Position): string => `${gridID}-${row}-${column}`;

function StandingMark({ standing }: { readonly standing: Standing }): ReactNode {
  const { icon: Icon, title } = STANDINGS[standing];
  return (
    <span role="img" aria-label={title} title={title} className="standing">
      <Icon aria-hidden />
    </span>
  );
}

/** A click on it toggles its cell. */
export const Tick = memo(function Tick({ isSet }: { readonly isSet: boolean }): ReactNode {
  return (
    <span className={`tick ${flagText(isSet)}`} data-opens>
      {isSet && <Check aria-hidden />}
      <span className="visually-hidden">{flagText(isSet)}</span>
    </span>
  );
});

function CellValue<Row, Changes>({
  column,
  row,
}: {
  readonly column: Column<Row, Changes>;
  readonly row: Row;
}): ReactNode {
  if (column.render) return column.render(row);
  const text = column.text(row);
  if (column.kind !== 'flag')
    return (
      <span className="truncate" title={text.length * 6 > column.width ? text : undefined}>
        {text}
      </span>
    );
  return <Tick isSet={text === 'yes'} />;
}

interface GridRowProps<Row extends Identified, Changes> {
  readonly grid: GridController<Row, Changes>;
  readonly gridID: string;
  readonly spec: AnySpec<Row, Changes>;
  /** Undefined for the new element's row. */
  readonly row: Row | undefined;
  readonly index: number;
  /** Each of these is given only to the rows that it is in, so that moving or typing draws no others. */
  readonly cursor: Position | undefined;
  readonly range: Range | undefined;
}

function PlainGridRow<Row extends Identified, Changes>({
  grid,
  gridID,
  spec,
  row,
  index,
  cursor,
  range,
}: GridRowProps<Row, Changes>): ReactNode {
  const { draft, error } = grid.state;
  const standing = row && spec.standing?.(row);
  const isLinked = row !== undefined && spec.source?.selected.has(row.id);

  const renderCell = (column: Column<Row, Changes>, place: number): ReactNode => {
    const position = { row: index, column: place };
    const isCursor = cursor?.column === place;
    const isReadOnly = row !== undefined && whyReadOnly(spec, column, row) !== undefined;
    const override = row && column.override?.(row);
    return (
      <div
        key={column.id}
        id={cellID(gridID, position)}
        role="gridcell"
        className={`cell ${column.kind ?? ''} ${isCursor ? 'cursor' : ''} ${override ? 'overridden' : ''}`}
        aria-selected={range !== undefined && contains(range, position)}
        aria-readonly={isReadOnly}
        data-column={place}
      >
        {row ? (
          <CellValue column={column} row={row} />
        ) : (
          place === 0 && (
            <span className="truncate muted" data-opens>
              Add {spec.noun}…
            </span>
          )
        )}
        {override && !isReadOnly && (
          <ResetButton field={column.title.toLowerCase()} override={override} tabIndex={-1} />
        )}
        {isCursor && row && column.kind === 'choice' && !isReadOnly && (
          <ChevronDown aria-hidden className="opener" data-opens />
        )}
        {isCursor && draft && (
          <CellEditor
            label={column.title}
            draft={draft}
            error={error}
            hasChoices={column.choices !== undefined}
            onType={(text) => grid.type(text)}
            onChoose={(choice) => grid.enqueue(() => grid.commit(choice))}
            onLeave={() => grid.enqueue(() => grid.state.draft === draft && grid.commit())}
          />
        )}
        {isCursor && !draft && error && (
          <CellPopup>
            <CellError error={error} />
          </CellPopup>
        )}
      </div>
    );
  };

  return (
    <div
      role="row"
      aria-rowindex={index + 2}
      className={`grid-row ${standing ?? ''} ${range ? 'selected' : ''} ${isLinked ? 'linked' : ''}`}
      aria-selected={spec.source && isLinked}
      style={{ top: index * ROW_HEIGHT }}
      data-row={index}
    >
      <div role="rowheader" className="gutter" aria-label={row ? undefined : 'New row'}>
        {row ? index + 1 : <Plus aria-hidden />}
        {standing && <StandingMark standing={standing} />}
      </div>
      {spec.columns.map(renderCell)}
    </div>
  );
}

export const GridRow = memo(PlainGridRow) as typeof PlainGridRow;
