// Shared attributes. Their uses by feature types are in uses.ts.
import { count } from '../../wording.ts';
import type { Editor } from '../editor.ts';
import type { Scope } from '../model.ts';
import { freeName } from '../names.ts';
import { newRow, type Patch } from '../new-rows.ts';
import { resolveSharedAttribute, type SharedAttribute, sharedAttributesOf } from '../resolve/usage.ts';
import { type AttributeRow, DATA_TYPES, type DataType } from '../rows.ts';
import { canonicalValue } from '../values.ts';
import {
  type At,
  changeLabel,
  cleanName,
  cleanText,
  found,
  freshID,
  given,
  nameOrCount,
  type Outcome,
  oneOf,
  refuse,
  requireAdditions,
  requireOverridable,
  requireOwn,
  unlessInherited,
} from './edit.ts';
import { redirect } from './redirect.ts';

export type AttributeChanges = Patch<
  Pick<SharedAttribute, 'name' | 'code' | 'alias' | 'definition' | 'unit' | 'dataType'>
>;

export const attributeName = (name: string): string => cleanName(name, 'an attribute');

export const hasLength = (type: DataType): boolean => type === 'text';
export const hasPrecision = (type: DataType): boolean => type === 'decimal' || type === 'float32' || type === 'float64';

function cells(changes: AttributeChanges): Patch<AttributeRow> {
  return {
    attributeName: given(changes.name, attributeName),
    attributeCode: given(changes.code, cleanText),
    attributeAlias: given(changes.alias, cleanText),
    definition: given(changes.definition, cleanText),
    unit: given(changes.unit, cleanText),
    dataType: given(changes.dataType, (type) => oneOf(type, DATA_TYPES, 'a data type')),
  };
}

function sharedIn(scope: Scope, id: string): SharedAttribute {
  return found(resolveSharedAttribute(scope, id), 'attribute');
}

function rowOf(scope: Scope, id: string): AttributeRow {
  return found(scope.model.get('pimAttribute', scope.versionID, id), 'attribute');
}

export function createAttribute(
  editor: Editor,
  { at, id: wantedID, ...fields }: At & AttributeChanges & { name: string; id?: string | undefined },
): Outcome & { id: string } {
  requireAdditions(editor.model.at(at));
  const id = freshID(editor, wantedID, (taken) => editor.model.get('pimAttribute', at.versionID, taken));
  const name = attributeName(fields.name);
  editor.update(
    newRow('pimAttribute', { ...editor.owner(at), attributeID: id, attributeName: name, dataType: 'text' }),
    cells(fields),
  );
  return { label: `Add ${name}`, id };
}

/** Drops the sizes that the new type does not have, and respells defaults. The rules refuse those that do not fit. */
function retype(editor: Editor, { versionID, attributeID }: AttributeRow, type: DataType): void {
  const respell = (value: string | null): string | null => value && (canonicalValue(type, value) ?? value);
  for (const use of editor.model.where('pimFeatureAttribute', 'attributeID', versionID, attributeID)) {
    const precision = hasPrecision(type) ? {} : { precision: null, scale: null };
    editor.update(use, {
      ...precision,
      length: hasLength(type) ? use.length : null,
      defaultValue: respell(use.defaultValue),
    });
  }
  for (const row of editor.model.where('pimSubtypeAttribute', 'attributeID', versionID, attributeID)) {
    editor.update(row, { defaultValue: respell(row.defaultValue) });
  }
  for (const row of editor.model.where('pimConfigAttribute', 'attributeID', versionID, attributeID)) {
    editor.update(row, { altDefaultValue: respell(row.altDefaultValue) });
  }
}

export function updateAttribute(
  editor: Editor,
  { at, id, changes }: At & { id: string; changes: AttributeChanges },
): Outcome {
  const scope = editor.model.at(at);
  const shared = sharedIn(scope, id);
  requireOverridable(scope, shared, changes, []);
  const row = rowOf(scope, id);
  editor.update(row, cells(changes));
  if (changes.dataType && changes.dataType !== row.dataType) retype(editor, row, changes.dataType);
  return changeLabel(shared.name, changes);
}

export function deleteAttributes(editor: Editor, { at, ids }: At & { ids: readonly string[] }): Outcome {
  const scope = editor.model.at(at);
  const attributes = ids.map((id) => sharedIn(scope, id));
  for (const attribute of attributes) requireOwn(scope, attribute, 'delete it');
  for (const row of ids.map((id) => rowOf(scope, id))) editor.remove(row);
  return { label: `Delete ${nameOrCount(attributes, 'attribute')}` };
}

export function duplicateAttribute(editor: Editor, { at, id }: At & { id: string }): Outcome {
  const scope = editor.model.at(at);
  const { name, alias, definition, unit, dataType } = sharedIn(scope, id);
  const copy = createAttribute(editor, {
    at,
    name: freeName(`${name}Copy`, sharedAttributesOf(scope)),
    alias,
    definition,
    unit,
    dataType,
  });
  return { label: `Duplicate ${name}`, id: copy.id };
}

/** Every use of one attribute becomes a use of another, and keeps its own name, alias and settings. */
export function mergeAttributes(editor: Editor, { at, id, intoID }: At & { id: string; intoID: string }): Outcome {
  const scope = editor.model.at(at);
  const [merged, kept] = [sharedIn(scope, id), sharedIn(scope, intoID)];
  if (id === intoID) refuse('Choose two different attributes to merge.');
  requireOwn(scope, merged, 'merge it into another');
  if (merged.dataType !== kept.dataType)
    refuse(
      `${merged.name} is ${merged.dataType} and ${kept.name} is ${kept.dataType}. Only attributes of one type can be merged.`,
    );
  const uses = editor.model.where('pimFeatureAttribute', 'attributeID', at.versionID, id);
  for (const use of uses) {
    if (editor.model.get('pimFeatureAttribute', at.versionID, use.configurationID, use.featureID, intoID)) {
      const both = editor.model.get('pimFeatureType', at.versionID, use.featureID)?.featureName;
      refuse(`${both} has both ${merged.name} and ${kept.name}. Remove one of them there first.`);
    }
    editor.update(use, {
      altAttributeName: unlessInherited(use.altAttributeName ?? merged.name, kept.name),
      altAttributeAlias: unlessInherited(use.altAttributeAlias ?? merged.alias, kept.alias),
    });
  }
  if (merged.definition && merged.definition !== kept.definition) {
    editor.notices.push(
      `${count(uses.length, 'use')} of ${merged.name} now ${uses.length === 1 ? 'has' : 'have'} the definition of ${kept.name}.`,
    );
  }
  redirect(editor, rowOf(scope, id), intoID);
  return { label: `Merge ${merged.name} into ${kept.name}` };
}
