import { Search } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

interface FilterBoxProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  readonly label: string;
  readonly value: string;
  readonly onChange: (text: string) => void;
  /** Enter or the down arrow goes on to what was found. */
  readonly onDone?: () => void;
}

export function FilterBox({ label, onChange, onDone, ...input }: FilterBoxProps): ReactNode {
  return (
    <div className="filter-box">
      <Search aria-hidden />
      <input
        type="search"
        aria-label={label}
        placeholder="Filter"
        spellCheck={false}
        data-clean={input.value === '' || undefined}
        onChange={(event) => onChange(event.target.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' && event.key !== 'ArrowDown') return;
          event.preventDefault();
          onDone?.();
        }}
        {...input}
      />
    </div>
  );
}

export function matches(filter: string, ...texts: readonly (string | null)[]): boolean {
  const wanted = filter.trim().toLowerCase();
  return wanted === '' || texts.some((text) => text?.toLowerCase().includes(wanted));
}
