import { Check } from 'lucide-react';
import { ContextMenu, DropdownMenu } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { type Action, formatKeys, runAction } from '../state/actions.ts';

export interface MenuItem extends Action {
  readonly isCurrent?: boolean;
  readonly indent?: number;
  readonly detail?: string | undefined;
}

/** Groups of items, which are drawn with a line between them. */
export type MenuGroups = readonly (readonly (MenuItem | false | undefined)[])[];

/** An action may move the focus, which the menu would take back if it were still closing. */
let chosen: Action | undefined;

function runChosen(): void {
  const action = chosen;
  chosen = undefined;
  if (action) setTimeout(() => runAction(action));
}

function Items({
  groups,
  parts,
}: {
  readonly groups: () => MenuGroups;
  readonly parts: typeof DropdownMenu | typeof ContextMenu;
}): ReactNode {
  return groups()
    .map((group) => group.flatMap((item) => item || []))
    .filter((group) => group.length > 0)
    .map((group) => (
      <parts.Group key={group[0]?.title} className="menu-group">
        {group.map((item) => {
          const Icon = item.isCurrent ? Check : item.icon;
          const choose = (): void => {
            chosen = item;
          };
          return (
            <parts.Item
              key={item.title}
              className={`menu-item ${item.isDangerous ? 'danger' : ''} ${item.whyNot ? 'unavailable' : ''}`}
              title={item.whyNot}
              aria-current={item.isCurrent}
              onSelect={choose}
            >
              <span className="menu-icon">{Icon && <Icon aria-hidden />}</span>
              <span className="truncate" style={{ paddingLeft: (item.indent ?? 0) * 14 }}>
                {item.title}
              </span>
              <span className="menu-detail">{item.detail ?? formatKeys(item.keys?.[0] ?? '')}</span>
            </parts.Item>
          );
        })}
      </parts.Group>
    ));
}

interface MenuProps {
  /** Called when the menu opens. */
  readonly groups: () => MenuGroups;
  readonly children: ReactElement;
}

export function Menu({ groups, children }: MenuProps): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="popup menu"
          align="start"
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={runChosen}
        >
          <Items groups={groups} parts={DropdownMenu} />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

export function RightClickMenu({ groups, children }: MenuProps): ReactNode {
  return (
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild>{children}</ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content className="popup menu" collisionPadding={8} onCloseAutoFocus={runChosen}>
          <Items groups={groups} parts={ContextMenu} />
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  );
}
