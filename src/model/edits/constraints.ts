// Lists, ranges and patterns. The values of a list are in list-values.ts.
import { count } from '../../wording.ts';
import { familyOf, labelOf } from '../configurations.ts';
import type { Editor } from '../editor.ts';
import type { Scope } from '../model.ts';
import { freeName } from '../names.ts';
import { newRow, type Patch, patched } from '../new-rows.ts';
import { constraintsOf, ownValues, resolveConstraint } from '../resolve/constraints.ts';
import { fromParent } from '../resolve/inherit.ts';
import type { RangeEnd, ResolvedConstraint } from '../resolved.ts';
import { type ConstraintRow, type ConstraintType, DATA_TYPES } from '../rows.ts';
import { compareValues, patternFault } from '../values.ts';
import {
  type At,
  changeLabel,
  cleanName,
  cleanText,
  found,
  freshID,
  given,
  inheritedValues,
  nameOrCount,
  nextPosition,
  type Outcome,
  oneOf,
  refuse,
  requireAdditions,
  requireNotCleared,
  requireOverridable,
  requireOwn,
  storable,
  unlessInherited,
} from './edit.ts';
import { addValues, type NewValue } from './list-values.ts';
import { redirect } from './redirect.ts';

export type ConstraintChanges = Patch<
  Pick<ResolvedConstraint, 'name' | 'definition' | 'dataType' | 'min' | 'max' | 'pattern'> & {
    constraintType: ConstraintType;
  }
>;
type ConstraintOverride = ResolvedConstraint['overridden'][number];

export const CONSTRAINT_TYPES: readonly ConstraintType[] = ['list', 'range', 'pattern'];
export const CONSTRAINT_OVERRIDES: readonly ConstraintOverride[] = ['name', 'min', 'max'];

const constraintName = (name: string): string => cleanName(name, 'a list or range');

function constraintIn(scope: Scope, id: string): ResolvedConstraint {
  return found(resolveConstraint(scope, id), 'list or range');
}

function rowOf(scope: Scope, id: string): ConstraintRow {
  return found(scope.model.get('pimConstraint', scope.versionID, id), 'list or range');
}

function cleanEnd(end: RangeEnd | null): RangeEnd | null {
  const value = end?.value.trim();
  if (!end || !value) return null;
  if (Number.isNaN(compareValues(value, value)))
    refuse(`"${value}" cannot end a range. Give a number, a date such as 2025-12-31 or a time such as 14:30.`);
  return { value, inclusive: end.inclusive };
}

function cleanPattern(pattern: string | null): string | null {
  const fault = pattern && patternFault(storable(pattern));
  if (fault) refuse(`"${pattern}" ${fault}.`);
  return pattern || null;
}

function rangeCells(
  min: RangeEnd | null | undefined,
  max: RangeEnd | null | undefined,
): Patch<Pick<ConstraintRow, 'minValue' | 'minInclusive' | 'maxValue' | 'maxInclusive'>> {
  return {
    ...given(min, (end) => ({ minValue: end?.value ?? null, minInclusive: end?.inclusive ?? true })),
    ...given(max, (end) => ({ maxValue: end?.value ?? null, maxInclusive: end?.inclusive ?? true })),
  };
}

function requireFitting({ name, type }: Pick<ResolvedConstraint, 'name' | 'type'>, changes: ConstraintChanges): void {
  if (type !== 'range' && (changes.min || changes.max)) refuse(`${name} is a ${type}; only a range has ends.`);
  if (type !== 'pattern' && changes.pattern) refuse(`${name} is a ${type}, not a pattern.`);
}

function cells(changes: ConstraintChanges): Patch<ConstraintRow> {
  return {
    constraintName: given(changes.name, constraintName),
    constraintType: given(changes.constraintType, (type) => oneOf(type, CONSTRAINT_TYPES, 'a kind of constraint')),
    definition: given(changes.definition, cleanText),
    dataType: changes.dataType && oneOf(changes.dataType, DATA_TYPES, 'a data type'),
    pattern: given(changes.pattern, cleanPattern),
    ...rangeCells(given(changes.min, cleanEnd), given(changes.max, cleanEnd)),
  };
}

export function createConstraint(
  editor: Editor,
  {
    at,
    id: wantedID,
    constraintType,
    values,
    ...fields
  }: At &
    ConstraintChanges & { name: string; constraintType: ConstraintType; values?: readonly NewValue[]; id?: string },
): Outcome & { id: string } {
  requireAdditions(editor.model.at(at));
  const id = freshID(editor, wantedID, (taken) => editor.model.get('pimConstraint', at.versionID, taken));
  const name = constraintName(fields.name);
  requireFitting({ name, type: oneOf(constraintType, CONSTRAINT_TYPES, 'a kind of constraint') }, fields);
  editor.update(
    newRow('pimConstraint', { ...editor.owner(at), constraintID: id, constraintName: name, constraintType }),
    cells(fields),
  );
  if (values?.length) addValues(editor, { at, constraintID: id, values });
  return { label: `Add the ${constraintType} ${name}`, id };
}

export function updateConstraint(
  editor: Editor,
  args: At & { id: string; changes: ConstraintChanges; reset?: readonly ConstraintOverride[] },
): Outcome {
  const scope = editor.model.at(args.at);
  const current = constraintIn(scope, args.id);
  const inherited = fromParent(scope, (parent) => resolveConstraint(parent, args.id));
  const changes = patched<ConstraintChanges>(inheritedValues(inherited, args.reset), args.changes);
  const type = changes.constraintType ?? current.type;
  if (type !== current.type && (current.allValues.length > 0 || current.min || current.max || current.pattern)) {
    refuse(`${current.name} can become a ${type} only while it is empty.`);
  }
  requireFitting({ ...current, type }, changes);
  if (inherited) {
    const comparable = { ...current, constraintType: current.type };
    requireOverridable(scope, comparable, changes, CONSTRAINT_OVERRIDES);
    requireNotCleared(current, inherited, changes, ['min', 'max']);
    const ownEnd = (field: 'min' | 'max'): RangeEnd | null | undefined => {
      const end = given(changes[field], cleanEnd);
      return end && end.value === inherited[field]?.value && end.inclusive === inherited[field].inclusive ? null : end;
    };
    const row =
      editor.model.get('pimConfigConstraint', scope.versionID, scope.configurationID, args.id) ??
      newRow('pimConfigConstraint', { ...editor.owner(scope), constraintID: args.id });
    editor.update(row, {
      altConstraintName: unlessInherited(given(changes.name, constraintName), inherited.name),
      ...rangeCells(ownEnd('min'), ownEnd('max')),
    });
  } else {
    editor.update(rowOf(scope, args.id), cells(changes));
  }
  return changeLabel(current.name, args.changes, args.reset);
}

export function deleteConstraints(editor: Editor, { at, ids }: At & { ids: readonly string[] }): Outcome {
  const scope = editor.model.at(at);
  const constraints = ids.map((id) => constraintIn(scope, id));
  for (const constraint of constraints) requireOwn(scope, constraint, 'delete it');
  for (const row of ids.map((id) => rowOf(scope, id))) editor.remove(row);
  return { label: `Delete ${nameOrCount(constraints, 'constraint')}` };
}

export function duplicateConstraint(editor: Editor, { at, id }: At & { id: string }): Outcome {
  const scope = editor.model.at(at);
  const { name, type, definition, dataType, min, max, pattern, values } = constraintIn(scope, id);
  const copy = createConstraint(editor, {
    at,
    name: freeName(`${name}Copy`, constraintsOf(scope)),
    constraintType: type,
    definition,
    dataType,
    min,
    max,
    pattern,
    values: values.map(({ code, label, definition }) => ({ code, label, definition })),
  });
  return { label: `Duplicate ${name}`, id: copy.id };
}

/** Whatever used one constraint uses another. A list brings along the values that the other lacks. */
export function mergeConstraints(editor: Editor, { at, id, intoID }: At & { id: string; intoID: string }): Outcome {
  const scope = editor.model.at(at);
  const [merged, kept] = [constraintIn(scope, id), constraintIn(scope, intoID)];
  if (id === intoID) refuse('Choose two different lists or ranges to merge.');
  requireOwn(scope, merged, 'merge it into another');
  if (merged.type !== kept.type)
    refuse(
      `${merged.name} is a ${merged.type} and ${kept.name} is a ${kept.type}. Only constraints of one kind can be merged.`,
    );
  for (const member of familyOf(scope).slice(1)) {
    const isNarrowed = (constraint: ResolvedConstraint | undefined): boolean =>
      [constraint, ...(constraint?.allValues ?? [])].some(
        (part) => part && (part.leftOut || part.overridden.length > 0),
      );
    if ([id, intoID].some((either) => isNarrowed(resolveConstraint(member, either))))
      editor.notices.push(
        `In ${labelOf(member)}, what was overridden or left out in either now holds for every use of ${kept.name}.`,
      );
  }
  const twins = new Map(kept.allValues.map((value) => [value.code, value.id]));
  let position = nextPosition(ownValues(scope, intoID));
  let gained = 0;
  for (const value of ownValues(scope, id)) {
    const twin = twins.get(value.code);
    if (twin) redirect(editor, value, twin);
    else {
      editor.update(value, { position: position++ });
      gained++;
    }
  }
  if (gained > 0) editor.notices.push(`${kept.name} gained ${count(gained, 'value')} from ${merged.name}.`);
  redirect(editor, rowOf(scope, id), intoID);
  return { label: `Merge ${merged.name} into ${kept.name}` };
}
