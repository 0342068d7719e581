import { Fragment, type ReactNode, useState } from 'react';
import type { Use } from '../../model/resolve/usage.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { ElementLink } from '../controls/ElementLink.tsx';
import { FilterBox, matches } from '../controls/FilterBox.tsx';
import { FeatureTypeIcon } from '../controls/icons.tsx';
import { VirtualList } from '../controls/VirtualList.tsx';
import { useActions } from '../state/actions.ts';
import { closeDialog, openDialog } from '../state/dialogs.ts';

const FEW = 4;

const pathOf = ({ featureType, attribute }: Use): string => `${featureType.name}.${attribute.name}`;

function UseLink({ use, children }: { readonly use: Use; readonly children: string }): ReactNode {
  return (
    <ElementLink
      to={{ kind: 'featureType', id: use.featureType.id, attributeID: use.attribute.id }}
      className="truncate"
      onClickCapture={closeDialog}
    >
      {children}
    </ElementLink>
  );
}

interface WhereUsedProps {
  /** Of the shared attribute or constraint. */
  readonly name: string;
  readonly uses: readonly Use[];
}

function WhereUsedDialog({ name, uses }: WhereUsedProps): ReactNode {
  const [filter, setFilter] = useState('');
  return (
    <Dialog title={`Where ${name} is used`} size="medium">
      <div className="dialog-body where-used">
        <div className="row">
          <FilterBox label="Filter uses" value={filter} onChange={setFilter} />
        </div>
        <VirtualList items={uses.filter((use) => matches(filter, pathOf(use)))} rowHeight={26}>
          {(use, style) => (
            <div key={pathOf(use)} className="row" style={style}>
              <FeatureTypeIcon type={use.featureType} />
              <UseLink use={use}>{pathOf(use)}</UseLink>
              <small className="truncate">{use.attribute.constraint?.name}</small>
            </div>
          )}
        </VirtualList>
      </div>
    </Dialog>
  );
}

/** Links to the uses of a shared attribute or constraint. */
export function WhereUsed({ name, uses }: WhereUsedProps): ReactNode {
  const showAll = (): void => openDialog(<WhereUsedDialog name={name} uses={uses} />);
  useActions([uses.length > 0 && { title: `Show where ${name} is used`, run: showAll }]);
  if (uses.length === 0) return <p className="muted">{name} is not used in this configuration.</p>;
  return (
    <p className="row">
      <span className="truncate">
        <span className="muted">Used by </span>
        {uses.slice(0, FEW).map((use, index) => (
          <Fragment key={pathOf(use)}>
            {index > 0 && ', '}
            <UseLink use={use}>{use.attribute.name === name ? use.featureType.name : pathOf(use)}</UseLink>
          </Fragment>
        ))}
      </span>
      {uses.length > FEW && (
        <button type="button" className="link" onClick={showAll}>
          and {(uses.length - FEW).toLocaleString('en')} more
        </button>
      )}
    </p>
  );
}
