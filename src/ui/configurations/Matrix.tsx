import type { ReactNode } from 'react';
import { familyOf, goldOf, labelOf, lockReason, parentOf, refOf } from '../../model/configurations.ts';
import { derived } from '../../model/derived.ts';
import type { Scope } from '../../model/model.ts';
import { sortByName } from '../../model/names.ts';
import { headsOf, resolveHead } from '../../model/resolve/heads.ts';
import type { FeatureTypeHead } from '../../model/resolved.ts';
import { FeatureTypeIcon } from '../controls/icons.tsx';
import { parseFlag } from '../grid/columns.ts';
import { Grid } from '../grid/Grid.tsx';
import { Tick } from '../grid/GridRow.tsx';
import { type Column, flagText, type GridSpec } from '../grid/spec.ts';
import { together } from '../state/edit.ts';
import { useScope } from '../state/scope.ts';

/** Whether the feature type is kept, by configuration. */
type Membership = Readonly<Record<string, boolean>>;

/** Each feature type of a version, as the configuration that defines it has it. */
const definitionsOf = derived((gold: Scope): FeatureTypeHead[] =>
  sortByName(
    familyOf(gold).flatMap((scope) => headsOf(scope).filter(({ definedIn }) => definedIn === scope.configurationID)),
  ),
);

function MatrixCell({ scope, row }: { readonly scope: Scope; readonly row: FeatureTypeHead }): ReactNode {
  const head = resolveHead(scope, row.id);
  if (!head) return <span className="visually-hidden">not available</span>;
  const note = head.offered
    ? 'on offer'
    : head.leftOut
      ? 'left out'
      : head.definedIn === scope.configurationID
        ? 'defined here'
        : head.name === row.name
          ? ''
          : `as ${head.name}`;
  return (
    <>
      <Tick isSet={!head.leftOut} />
      <small className="truncate grow">{note}</small>
    </>
  );
}

function columnOf(scope: Scope): Column<FeatureTypeHead, Membership> {
  const parent = parentOf(scope);
  return {
    id: scope.configurationID,
    title: labelOf(scope),
    width: 160,
    kind: 'flag',
    text: (row) => flagText(resolveHead(scope, row.id)?.leftOut === false),
    render: (row) => <MatrixCell scope={scope} row={row} />,
    parse: (text) => ({ [scope.configurationID]: parseFlag(text) }),
    whyLocked: ({ id, name, definedIn }) => {
      if (definedIn === scope.configurationID)
        return `${name} is defined in ${labelOf(scope)}, so it cannot be left out there.`;
      return resolveHead(scope, id)
        ? lockReason(scope)
        : `${parent ? labelOf(parent) : 'Gold'} does not have ${name}${parent ? ' to pass down' : ''}.`;
    },
  };
}

/** Feature types against configurations. A tick keeps one, and clearing it leaves it out. */
export function Matrix(): ReactNode {
  const { model, versionID } = useScope();
  const gold = goldOf(model, versionID);
  const family = familyOf(gold);
  const name: Column<FeatureTypeHead, Membership> = {
    id: 'name',
    title: 'Feature type',
    width: 220,
    text: (row) => row.name,
    render: (row) => (
      <>
        <FeatureTypeIcon type={row} />
        <span className="truncate">{row.name}</span>
      </>
    ),
  };
  const spec: GridSpec<FeatureTypeHead, Membership> = {
    label: 'Feature types by configuration',
    noun: 'feature type',
    rows: definitionsOf(gold),
    columns: [name, ...family.map(columnOf)],
    update: ({ id, name: typeName }, membership) => {
      const changed = family.filter(({ configurationID }) => configurationID in membership);
      return together(
        `Keep or leave out ${typeName}`,
        changed.map((scope) => ({
          type: 'updateFeatureType',
          at: refOf(scope),
          id,
          changes: { leftOut: !membership[scope.configurationID] },
        })),
      );
    },
  };
  return (
    <div className="column grow matrix">
      <Grid spec={spec} place="matrix" whenEmpty="This version has no feature types yet." />
    </div>
  );
}
