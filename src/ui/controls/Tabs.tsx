import { Tabs as Radix } from 'radix-ui';
import type { ReactNode } from 'react';

interface Tab {
  readonly id: string;
  readonly title: string;
  readonly count?: number;
  /** The count is of things that need a look. */
  readonly isWarning?: boolean;
  readonly content: ReactNode;
}

interface TabsProps {
  readonly label: string;
  readonly tabs: readonly (Tab | false)[];
  /** The first tab is shown when this names none. */
  readonly current: string | undefined;
  readonly onChange: (id: string) => void;
  /** Shown at the end of the strip. */
  readonly children?: ReactNode;
}

export function Tabs({ label, tabs: given, current, onChange, children }: TabsProps): ReactNode {
  const tabs = given.flatMap((tab) => tab || []);
  return (
    <Radix.Root
      className="column grow"
      value={(tabs.find(({ id }) => id === current) ?? tabs[0])?.id ?? ''}
      onValueChange={onChange}
    >
      <div className="tab-strip">
        <Radix.List className="row" aria-label={label}>
          {tabs.map(({ id, title, count, isWarning }) => (
            <Radix.Trigger key={id} className="tab" value={id}>
              {title}
              {count ? (
                <span className={isWarning ? 'badge warning' : 'count'}>{count.toLocaleString('en')}</span>
              ) : null}
            </Radix.Trigger>
          ))}
        </Radix.List>
        <span className="grow" />
        {children}
      </div>
      {tabs.map(({ id, content }) => (
        <Radix.Content key={id} className="column grow" value={id} tabIndex={-1}>
          {content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
