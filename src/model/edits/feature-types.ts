import type { Editor } from '../editor.ts';
import { formatKinds, GEOMETRY_KINDS } from '../geometry-kinds.ts';
import type { Scope } from '../model.ts';
import { freeName } from '../names.ts';
import { newRow, type Patch, patched } from '../new-rows.ts';
import { declaredAttributes, resolveFeatureType } from '../resolve/feature-types.ts';
import { ancestorHeadsOf, childHeadsOf, descendantHeadsOf, headsOf, resolveHead } from '../resolve/heads.ts';
import { fromParent, isKept } from '../resolve/inherit.ts';
import type { FeatureTypeHead, FeatureTypeOverride } from '../resolved.ts';
import { DEFAULT_CRS, type GeometryKind } from '../rows.ts';
import { join, omit } from '../rules/membership.ts';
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
  type Outcome,
  oneOf,
  refuse,
  requireAdditions,
  requireNotCleared,
  requireOverridable,
  requireOwn,
  unlessInherited,
  wholeNumber,
} from './edit.ts';
import { removeUnusedAttributes, requireAttribute } from './uses.ts';

type Editable =
  | 'name'
  | 'code'
  | 'alias'
  | 'definition'
  | 'container'
  | 'parentID'
  | 'isAbstract'
  | 'featureNumber'
  | 'subtypeAttributeID'
  | 'defaultGeometry'
  | 'permissibleGeometries'
  | 'isMultipart'
  | 'hasZ'
  | 'hasM'
  | 'crs'
  | 'leftOut';
export type FeatureTypeChanges = Patch<Pick<FeatureTypeHead, Editable>>;

export const FEATURE_TYPE_OVERRIDES: readonly FeatureTypeOverride[] = [
  'name',
  'alias',
  'container',
  'featureNumber',
  'defaultGeometry',
  'permissibleGeometries',
];
/** What a subtype takes from its parent type, whose table it shares. */
export const TABLE_FIELDS = [
  'defaultGeometry',
  'permissibleGeometries',
  'isMultipart',
  'hasZ',
  'hasM',
  'crs',
  'container',
] as const;

type Geometry = Pick<FeatureTypeHead, 'defaultGeometry' | 'permissibleGeometries'>;

/** Keeps the default among the permissible geometries, whichever of the two was changed. */
function nextGeometry(current: Geometry, { defaultGeometry, permissibleGeometries }: FeatureTypeChanges): Geometry {
  for (const kind of [defaultGeometry, ...(permissibleGeometries ?? [])])
    if (kind) oneOf(kind, GEOMETRY_KINDS, 'a geometry');
  if (defaultGeometry === null) return { defaultGeometry, permissibleGeometries: [] };
  const several = current.permissibleGeometries.length > 1;
  const kinds: readonly GeometryKind[] =
    permissibleGeometries ?? (defaultGeometry && !several ? [] : current.permissibleGeometries);
  if (defaultGeometry) return { defaultGeometry, permissibleGeometries: [...kinds, defaultGeometry] };
  return {
    defaultGeometry: kinds.find((kind) => kind === current.defaultGeometry) ?? kinds[0] ?? null,
    permissibleGeometries: kinds,
  };
}

export function cleanCrs(text: string): string | null {
  const crs = cleanText(text) ?? DEFAULT_CRS;
  const [, authority = 'EPSG', code] = /^(?:([a-z]+)\s*:+\s*)?(\d+)$/i.exec(crs) ?? [];
  if (!code && !/^[A-Z_]+\s*\[.*\]$/is.test(crs))
    refuse(`"${crs}" is not a CRS. Give a code such as EPSG:27700, or WKT.`);
  const cleaned = code ? `${authority.toUpperCase()}:${code}` : crs;
  return cleaned === DEFAULT_CRS ? null : cleaned;
}

const featureNumber = (value: number | null): number | null => wholeNumber(value, 'A feature number', -(2 ** 31));
const featureName = (name: string): string => cleanName(name, 'a feature type');

function change(editor: Editor, scope: Scope, head: FeatureTypeHead, changes: FeatureTypeChanges): void {
  const { model, versionID, configurationID } = scope;
  const row = found(model.get('pimFeatureType', versionID, head.id), 'feature type');
  const member = found(model.get('pimConfigFeature', versionID, configurationID, head.id), 'feature type');
  if (changes.parentID) found(resolveHead(scope, changes.parentID), 'parent type');
  if (changes.subtypeAttributeID) requireAttribute(scope, head.id, changes.subtypeAttributeID);
  const reshaped = changes.defaultGeometry !== undefined || changes.permissibleGeometries !== undefined;
  const geometry = reshaped ? nextGeometry(head, changes) : undefined;
  const cleared = (changed: unknown): null | undefined => (changed === undefined ? undefined : null);
  editor.update(row, {
    featureName: given(changes.name, featureName),
    featureCode: given(changes.code, cleanText),
    featureAlias: given(changes.alias, cleanText),
    definition: given(changes.definition, cleanText),
    defaultGeometry: geometry?.defaultGeometry,
    permissibleGeometry: geometry && formatKinds(geometry.permissibleGeometries),
    subClassOf: changes.parentID,
    subtypeAttributeID: changes.subtypeAttributeID,
    isAbstract: changes.isAbstract,
    isMultipart: changes.isMultipart,
    hasZ: changes.hasZ,
    hasM: changes.hasM,
    crs: given(changes.crs, cleanCrs),
  });
  editor.update(member, {
    configContainer: given(changes.container, cleanText),
    featureNumber: changes.parentID === null && head.isSubtype ? null : given(changes.featureNumber, featureNumber),
    // Another tool may have left alternatives where the feature type is defined, and they would hide the change.
    altFeatureName: cleared(changes.name),
    altFeatureAlias: cleared(changes.alias),
    altDefaultGeometry: cleared(geometry),
  });
  const changed = resolveHead(scope, head.id);
  const table =
    changed?.isSubtype &&
    changed.parentID &&
    (!head.isSubtype || changed.parentID !== head.parentID) &&
    resolveHead(scope, changed.parentID);
  if (table && !table.subtypeAttributeID)
    requireOwn(
      scope,
      table,
      'give it a subtype attribute. Leave the feature number empty for a child with its own table',
    );
}

function overrideIn(
  editor: Editor,
  scope: Scope,
  head: FeatureTypeHead,
  inherited: FeatureTypeHead,
  changes: FeatureTypeChanges,
): void {
  requireOverridable(scope, head, changes, [...FEATURE_TYPE_OVERRIDES, 'leftOut']);
  requireNotCleared(head, inherited, changes, ['alias', 'featureNumber']);
  if (FEATURE_TYPE_OVERRIDES.every((field) => changes[field] === undefined)) return;
  const member =
    scope.model.get('pimConfigFeature', scope.versionID, scope.configurationID, head.id) ??
    refuse(`${head.name} is left out here. Restore it first.`);
  const reshaped = changes.defaultGeometry !== undefined || changes.permissibleGeometries !== undefined;
  const geometry = reshaped ? nextGeometry(head, changes) : undefined;
  if (geometry && !geometry.defaultGeometry && inherited.defaultGeometry)
    refuse(`${head.name} must keep at least one geometry.`);
  editor.update(member, {
    altFeatureName: unlessInherited(given(changes.name, featureName), inherited.name),
    altFeatureAlias: unlessInherited(given(changes.alias, cleanText), inherited.alias),
    configContainer: unlessInherited(
      given(changes.container, (text) => cleanText(text) ?? ''),
      inherited.container ?? '',
    ),
    featureNumber: unlessInherited(given(changes.featureNumber, featureNumber), inherited.featureNumber),
    altDefaultGeometry: unlessInherited(geometry?.defaultGeometry, inherited.defaultGeometry),
    altPermissibleGeometry: unlessInherited(
      geometry && formatKinds(geometry.permissibleGeometries),
      formatKinds(inherited.permissibleGeometries),
    ),
  });
}

/** Children go with their parent type, and come back with it. */
function setLeftOut(editor: Editor, scope: Scope, head: FeatureTypeHead, leftOut: boolean): void {
  const family = [head, ...descendantHeadsOf(scope, head.id)];
  if (!leftOut) {
    editor.isRestoring = head.leftOut;
    if (head.leftOut) for (const { id } of [...ancestorHeadsOf(scope, head.id), ...family]) join(editor, scope, id);
    return;
  }
  for (const { id: featureID, name, definedIn } of family) {
    if (definedIn === scope.configurationID)
      refuse(`${name} is defined in this configuration, so it cannot be left out. Delete it instead.`);
    omit(editor, scope, featureID);
  }
}

export function updateFeatureType(
  editor: Editor,
  args: At & { id: string; changes: FeatureTypeChanges; reset?: readonly FeatureTypeOverride[] },
): Outcome {
  const scope = editor.model.at(args.at);
  const head = found(resolveHead(scope, args.id), 'feature type');
  const inherited = fromParent(scope, (parent) => resolveHead(parent, args.id));
  const changes = patched<FeatureTypeChanges>(inheritedValues(inherited, args.reset), args.changes);
  const staysSubtype = head.isSubtype && changes.featureNumber !== null && changes.parentID !== null;
  if (
    staysSubtype &&
    TABLE_FIELDS.some(
      (field) => args.changes[field] !== undefined && String(args.changes[field]) !== String(head[field]),
    )
  ) {
    refuse(`${head.name} is a subtype, so it has the geometry and container of its parent type.`);
  }
  if (changes.leftOut === false) setLeftOut(editor, scope, head, false);
  if (inherited) overrideIn(editor, scope, head, inherited, changes);
  else change(editor, scope, head, changes);
  if (changes.leftOut) setLeftOut(editor, scope, head, true);
  return changeLabel(head.name, args.changes, args.reset);
}

/** With `asSubtype`, a child that is given no feature number gets the next one. */
export function createFeatureType(
  editor: Editor,
  {
    at,
    id: wantedID,
    asSubtype,
    ...fields
  }: At & FeatureTypeChanges & { name: string; id?: string; asSubtype?: boolean },
): Outcome {
  const scope = editor.model.at(at);
  requireAdditions(scope);
  const id = freshID(editor, wantedID, (taken) => editor.model.get('pimFeatureType', at.versionID, taken));
  const name = featureName(fields.name);
  const cells = { ...editor.owner(at), featureID: id };
  editor.put(newRow('pimConfigFeature', cells));
  editor.put(newRow('pimFeatureType', { ...cells, featureName: name }));
  // A child starts out with its parent's shape.
  const parent = fields.parentID ? found(resolveHead(scope, fields.parentID), 'parent type') : undefined;
  const shaped = fields.defaultGeometry !== undefined || fields.permissibleGeometries !== undefined;
  const likeParent = {
    ...inheritedValues(parent, shaped ? TABLE_FIELDS.slice(2) : TABLE_FIELDS),
    featureNumber: parent && asSubtype ? nextFeatureNumber(scope, parent.id) : null,
  };
  change(editor, scope, found(resolveHead(scope, id), 'feature type'), patched<FeatureTypeChanges>(likeParent, fields));
  return { label: `Add ${name}`, id };
}

export function deleteFeatureTypes(editor: Editor, { at, ids }: At & { ids: readonly string[] }): Outcome {
  const scope = editor.model.at(at);
  const heads = ids.map((id) => found(resolveHead(scope, id), 'feature type'));
  const used = heads
    .flatMap((head) => [head, ...descendantHeadsOf(scope, head.id)])
    .flatMap(({ id }) => declaredAttributes(scope, id));
  for (const head of heads) requireOwn(scope, head, 'delete it. Here it can be left out');
  for (const id of ids) {
    const row = editor.model.get('pimFeatureType', at.versionID, id);
    if (row) editor.remove(row);
  }
  removeUnusedAttributes(
    editor,
    scope,
    used.map(({ id }) => id),
  );
  return { label: `Delete ${nameOrCount(heads, 'feature type')}` };
}

function nextFeatureNumber(scope: Scope, parentID: string): number {
  return Math.max(0, ...childHeadsOf(scope, parentID).map((child) => child.featureNumber ?? 0)) + 1;
}

function copy(
  editor: Editor,
  scope: Scope,
  head: FeatureTypeHead,
  parentID: string | null,
  number: number | null,
): string {
  const { model, versionID } = scope;
  const featureID = editor.newID();
  const name = freeName(`${head.name}Copy`, headsOf(scope));
  const { alias, definition, isAbstract } = head;
  createFeatureType(editor, {
    at: scope,
    ...inheritedValues(head, TABLE_FIELDS),
    id: featureID,
    name,
    alias,
    definition,
    isAbstract,
    parentID,
    featureNumber: number,
  });
  const cells = { ...editor.owner(scope), featureID };
  for (const [index, use] of declaredAttributes(scope, head.id).filter(isKept).entries()) {
    const shared = model.get('pimAttribute', versionID, use.id);
    editor.put(
      newRow('pimFeatureAttribute', {
        ...use,
        ...cells,
        attributeID: use.id,
        position: index + 1,
        altAttributeName: unlessInherited(use.name, shared?.attributeName),
        altAttributeAlias: unlessInherited(use.alias, shared?.attributeAlias),
        isNullable: use.nullable,
        isUnique: use.unique,
        isMandatory: use.mandatory,
        constraintID: use.constraint?.id,
      }),
    );
  }
  for (const { id: attributeID, specialised, constraint, defaultValue } of resolveFeatureType(scope, head.id)
    ?.attributes ?? []) {
    const own = {
      constraintID: specialised.includes('constraint') ? constraint?.id : null,
      defaultValue: specialised.includes('defaultValue') ? defaultValue : null,
    };
    editor.put(newRow('pimSubtypeAttribute', { ...cells, attributeID, ...own }));
  }
  if (head.subtypeAttributeID)
    updateFeatureType(editor, { at: scope, id: featureID, changes: { subtypeAttributeID: head.subtypeAttributeID } });
  for (const child of childHeadsOf(scope, head.id)) {
    if (child.isSubtype && isKept(child)) copy(editor, scope, child, featureID, child.featureNumber);
  }
  return featureID;
}

/** The copy shares the original's attributes and constraints, and gets copies of its subtypes. */
export function duplicateFeatureType(editor: Editor, { at, id }: At & { id: string }): Outcome {
  const scope = editor.model.at(at);
  const head = found(resolveHead(scope, id), 'feature type');
  const number = head.isSubtype && head.parentID ? nextFeatureNumber(scope, head.parentID) : null;
  return { label: `Duplicate ${head.name}`, id: copy(editor, scope, head, head.parentID, number) };
}
