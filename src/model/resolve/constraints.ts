import { lineageOf } from '../configurations.ts';
import { derived } from '../derived.ts';
import type { Scope } from '../model.ts';
import { sortByName } from '../names.ts';
import type { RangeEnd, ResolvedConstraint, ResolvedValue } from '../resolved.ts';
import type { ConstraintRow, ValueRow } from '../rows.ts';
import { definedBy, fromParent, inPosition, isKept, NOTHING, override, present, writtenIn } from './inherit.ts';

function rangeEnd(value: string | null | undefined, inclusive = true): RangeEnd | null {
  return present(value) ? { value, inclusive } : null;
}

function defined(row: ConstraintRow): ResolvedConstraint {
  return {
    ...definedBy(row),
    id: row.constraintID,
    name: row.constraintName,
    type: row.constraintType,
    definition: row.definition,
    dataType: row.dataType,
    values: NOTHING,
    allValues: NOTHING,
    min: rangeEnd(row.minValue, row.minInclusive),
    max: rangeEnd(row.maxValue, row.maxInclusive),
    pattern: row.pattern,
  };
}

/** The values that this configuration adds to a list, in order. */
export function ownValues(scope: Scope, constraintID: string): ValueRow[] {
  const rows = scope.model.where('pimValue', 'constraintID', scope.versionID, constraintID);
  return inPosition(writtenIn(scope, rows), (row) => row.valueID);
}

export const resolveConstraint: (scope: Scope, id: string) => ResolvedConstraint | undefined = derived(
  (scope: Scope, id: string) => {
    const { model, versionID, configurationID } = scope;
    const row = model.get('pimConstraint', versionID, id);
    const base =
      row?.configurationID === configurationID
        ? defined(row)
        : fromParent(scope, (parent) => resolveConstraint(parent, id));
    if (!base) return undefined;

    const allValues: ResolvedValue[] = base.values.map((value) => {
      const changes = model.get('pimConfigValue', versionID, configurationID, value.id);
      return override(value, { label: changes?.altLabel }, changes?.isLeftOut);
    });
    for (const value of ownValues(scope, id)) {
      allValues.push({
        ...definedBy(value),
        id: value.valueID,
        code: value.code,
        label: value.label,
        definition: value.definition,
      });
    }
    const changes = model.get('pimConfigConstraint', versionID, configurationID, id);
    const narrowed = override(base, {
      name: changes?.altConstraintName,
      min: rangeEnd(changes?.minValue, changes?.minInclusive),
      max: rangeEnd(changes?.maxValue, changes?.maxInclusive),
    });
    return { ...narrowed, allValues, values: allValues.filter(isKept) };
  },
);

/** Every constraint that a configuration can use, by name. */
export const constraintsOf = derived((scope: Scope): readonly ResolvedConstraint[] => {
  const rows = lineageOf(scope).flatMap(({ configurationID }) =>
    scope.model.where('pimConstraint', 'configurationID', scope.versionID, configurationID),
  );
  return sortByName(rows.map((row) => resolveConstraint(scope, row.constraintID)).filter(present));
});
