import { Copy } from 'lucide-react';
import { RefusedError } from '../../errors.ts';
import { readTyped } from '../../formats/text/typed-values.ts';
import { refOf } from '../../model/configurations.ts';
import { CONSTRAINT_OVERRIDES, CONSTRAINT_TYPES, type ConstraintChanges } from '../../model/edits/constraints.ts';
import { whyNoAdditions } from '../../model/edits/edit.ts';
import type { Scope } from '../../model/model.ts';
import { constraintsOf, resolveConstraint } from '../../model/resolve/constraints.ts';
import { usesOfConstraint } from '../../model/resolve/usage.ts';
import type { RangeEnd, ResolvedConstraint } from '../../model/resolved.ts';
import type { ConstraintType } from '../../model/rows.ts';
import { ConstraintIcon } from '../controls/icons.tsx';
import { Columns } from '../grid/columns.ts';
import type { Column, GridSpec } from '../grid/spec.ts';
import { edit } from '../state/edit.ts';
import { goTo, openPage } from '../state/reveal.ts';
import { describeConstraint, HEADINGS, LinkedCell, ownerColumn } from './cells.tsx';
import { deleteAction } from './deletion.tsx';
import { mergeAction } from './MergeDialog.tsx';
import { withProvenance } from './provenance.ts';

type ConstraintColumn = Column<ResolvedConstraint, ConstraintChanges>;

const make = new Columns<ResolvedConstraint, ConstraintChanges>();

const onlyIn =
  (type: ConstraintType) =>
  (constraint: ResolvedConstraint): string | undefined =>
    constraint.type === type ? undefined : `${constraint.name} is a ${constraint.type}, not a ${type}.`;

/** An open end is written with its sign, as "> 0". */
function endColumn(id: 'min' | 'max', title: string, sign: '>' | '<'): ConstraintColumn {
  const parse = (text: string): RangeEnd | null => {
    const [, given, equals, value = ''] = /^\s*(?:([<>])(=)?|[≥≤])?\s*(.*)$/s.exec(text) ?? [];
    if (given && given !== sign)
      throw new RefusedError(`The ${title.toLowerCase()} is written as 5, or as ${sign} 5 to exclude 5 itself.`);
    return value ? { value: readTyped(value, undefined), inclusive: !given || equals !== undefined } : null;
  };
  return {
    id,
    title,
    width: 96,
    kind: 'number',
    headings: `${id} ${id}value`,
    hint: `Empty for no limit. Write ${sign} 5 to exclude 5 itself.`,
    text: ({ [id]: end }) => (end ? `${end.inclusive ? '' : `${sign} `}${end.value}` : ''),
    parse: (text) => ({ [id]: parse(text) }),
    whyLocked: onlyIn('range'),
  };
}

function parseKind(text: string): ConstraintChanges {
  const constraintType = /^coded/i.test(text)
    ? 'list'
    : CONSTRAINT_TYPES.find((type) => type === text.trim().toLowerCase());
  if (!constraintType) throw new RefusedError(`"${text}" is not a list, a range or a pattern.`);
  return { constraintType };
}

/** Lists, ranges and patterns as the rows of a grid, or one of them as a form. */
export function constraintSheet(scope: Scope): GridSpec<ResolvedConstraint, ConstraintChanges> {
  const at = refOf(scope);
  const rows = constraintsOf(scope);
  const sheet = withProvenance<(typeof CONSTRAINT_OVERRIDES)[number], ResolvedConstraint, ConstraintChanges>(scope, {
    columns: [
      make.text('name', 'Name', 210, {
        headings: 'domain domainname list',
        render: ({ id, name, type }) => (
          <LinkedCell to={{ kind: 'constraint', id }} icon={<ConstraintIcon type={type} />} text={name} />
        ),
      }),
      {
        id: 'constraintType',
        title: 'Kind',
        width: 84,
        kind: 'choice',
        headings: 'type domaintype',
        text: ({ type }) => type,
        choices: () => CONSTRAINT_TYPES.map((type) => ({ value: type, label: type })),
        parse: parseKind,
      },
      endColumn('min', 'Minimum', '>'),
      endColumn('max', 'Maximum', '<'),
      {
        id: 'values',
        title: 'Values',
        width: 220,
        text: (constraint) => (constraint.type === 'list' ? describeConstraint(constraint) : ''),
      },
      make.text('pattern', 'Pattern', 130, {
        hint: 'A regular expression that must match the whole value.',
        whyLocked: onlyIn('pattern'),
      }),
      {
        id: 'uses',
        title: 'Uses',
        width: 60,
        kind: 'number',
        text: ({ id }) => String(usesOfConstraint(scope, id).length),
      },
      ownerColumn(scope.model),
      make.text('definition', 'Definition', 320, { headings: HEADINGS.definition }),
    ],
    update: ({ id }, changes, reset) => ({ type: 'updateConstraint', at, id, changes, reset }),
    inParent: (parent, { id }) => resolveConstraint(parent, id),
    overridable: CONSTRAINT_OVERRIDES,
  });
  const whyNot = sheet.whyLocked ?? whyNoAdditions(scope);
  const duplicate = async (id: string): Promise<void> =>
    goTo({ kind: 'constraint', id: (await edit({ type: 'duplicateConstraint', at, id })).id ?? id, field: 'name' });
  const kindOf = ({ min, max, pattern }: ConstraintChanges): ConstraintType =>
    min || max ? 'range' : pattern ? 'pattern' : 'list';
  return {
    ...sheet,
    label: 'Value lists',
    noun: 'value list',
    rows,
    create: whyNoAdditions(scope)
      ? undefined
      : (changes) => ({
          type: 'createConstraint',
          at,
          ...changes,
          name: changes.name ?? '',
          constraintType: changes.constraintType ?? kindOf(changes),
        }),
    remove: (constraints) =>
      deleteAction('Delete value list', { type: 'deleteConstraints', at, ids: constraints.map(({ id }) => id) }),
    open: ({ id }) => openPage({ kind: 'constraint', id }),
    actions: (constraints) => {
      const only = constraints.length === 1 ? constraints[0] : undefined;
      return [
        only && { title: `Duplicate ${only.type}`, icon: Copy, whyNot, run: () => duplicate(only.id) },
        mergeAction(constraints, whyNot, (merged) => ({
          kind: 'constraint',
          candidates: rows.filter(({ type }) => type === merged.type),
          describe: describeConstraint,
        })),
      ];
    },
  };
}
