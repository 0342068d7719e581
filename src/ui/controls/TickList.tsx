import { type ReactNode, useState } from 'react';
import { Button } from './Button.tsx';
import { FilterBox, matches } from './FilterBox.tsx';
import { VirtualList } from './VirtualList.tsx';

interface TickItem {
  readonly id: string;
  readonly name: string;
  readonly icon?: ReactNode;
  readonly detail?: string | null;
}

interface TickListProps {
  readonly label: string;
  readonly items: readonly TickItem[];
  readonly ticked: ReadonlySet<string>;
  readonly onChange: (ticked: ReadonlySet<string>) => void;
}

/** Chooses among many. "All" and "None" act on what the filter shows. */
export function TickList({ label, items, ticked, onChange }: TickListProps): ReactNode {
  const [filter, setFilter] = useState('');
  const shown = items.filter(({ name, detail }) => matches(filter, name, detail ?? null));
  const set = (changed: readonly TickItem[], isTicked: boolean): void => {
    const next = new Set(ticked);
    for (const { id } of changed) next[isTicked ? 'add' : 'delete'](id);
    onChange(next);
  };
  return (
    <fieldset className="field tick-list">
      <legend>
        {label}{' '}
        <span className="count">
          {items.filter(({ id }) => ticked.has(id)).length} of {items.length} ticked
        </span>
      </legend>
      <div className="row">
        <FilterBox label={`Filter ${label.toLowerCase()}`} value={filter} onChange={setFilter} />
        <Button look="quiet" onClick={() => set(shown, true)}>
          All
        </Button>
        <Button look="quiet" onClick={() => set(shown, false)}>
          None
        </Button>
      </div>
      <VirtualList items={shown} rowHeight={26}>
        {(item, style) => (
          <label key={item.id} className="row" style={style}>
            <input
              type="checkbox"
              aria-label={item.name}
              checked={ticked.has(item.id)}
              onChange={(event) => set([item], event.target.checked)}
            />
            {item.icon}
            <span className="truncate grow">{item.name}</span>
            <span className="truncate muted">{item.detail}</span>
          </label>
        )}
      </VirtualList>
    </fieldset>
  );
}
