// Feature types without their attributes: cheap enough to list in full after every edit.
import { configurationOf, parentOf } from '../configurations.ts';
import { derived, entry } from '../derived.ts';
import { parseKinds } from '../geometry-kinds.ts';
import type { Model, Scope } from '../model.ts';
import { sortByName } from '../names.ts';
import type { FeatureTypeHead } from '../resolved.ts';
import { type ConfigFeatureRow, DEFAULT_CRS, type FeatureTypeRow } from '../rows.ts';
import { allFromParent, definedBy, fromParent, isKept, override, present } from './inherit.ts';

export function inheritsFromItself(model: Model, row: FeatureTypeRow): boolean {
  const seen = new Set<string>();
  for (
    let id = row.subClassOf;
    id && !seen.has(id);
    id = model.get('pimFeatureType', row.versionID, id)?.subClassOf ?? null
  ) {
    if (id === row.featureID) return true;
    seen.add(id);
  }
  return false;
}

function defined(model: Model, row: FeatureTypeRow, member: ConfigFeatureRow): FeatureTypeHead {
  return {
    ...definedBy(member),
    ownerID: row.userID,
    id: row.featureID,
    name: member.altFeatureName ?? row.featureName,
    code: row.featureCode,
    alias: member.altFeatureAlias ?? row.featureAlias,
    definition: row.definition,
    container: member.configContainer || null,
    // The rules report a cycle; here it must only not hang.
    parentID: inheritsFromItself(model, row) ? null : row.subClassOf,
    isAbstract: row.isAbstract,
    featureNumber: member.featureNumber,
    isSubtype: false,
    subtypeAttributeID: row.subtypeAttributeID,
    defaultGeometry: member.altDefaultGeometry ?? row.defaultGeometry,
    permissibleGeometries: parseKinds(row.permissibleGeometry),
    isMultipart: row.isMultipart,
    hasZ: row.hasZ,
    hasM: row.hasM,
    crs: row.crs ?? DEFAULT_CRS,
    offered: false,
  };
}

function inherited(scope: Scope, id: string, member: ConfigFeatureRow | undefined): FeatureTypeHead | undefined {
  const base = fromParent(scope, (parent) => resolveHead(parent, id));
  if (!base) return undefined;
  const head = override(
    base,
    {
      name: member?.altFeatureName,
      alias: member?.altFeatureAlias,
      container: member?.configContainer,
      featureNumber: member?.featureNumber,
      defaultGeometry: member?.altDefaultGeometry,
      permissibleGeometries: member?.altPermissibleGeometry ? parseKinds(member.altPermissibleGeometry) : null,
    },
    !member,
  );
  const offered =
    !member &&
    configurationOf(scope).configType === 'Profile' &&
    !scope.model.get('pimOmittedFeature', scope.versionID, scope.configurationID, id);
  return { ...head, container: head.container || null, offered };
}

/** Undefined when the configuration neither defines the feature type nor is passed it by its parent. */
export const resolveHead: (scope: Scope, id: string) => FeatureTypeHead | undefined = derived(
  (scope: Scope, id: string) => {
    const { model, versionID, configurationID } = scope;
    const row = model.get('pimFeatureType', versionID, id);
    const member = model.get('pimConfigFeature', versionID, configurationID, id);
    const head = row && member?.refConfigID === null ? defined(model, row, member) : inherited(scope, id, member);
    const parent = head?.parentID && head.featureNumber !== null ? resolveHead(scope, head.parentID) : undefined;
    if (!head || !parent) return head;
    const { defaultGeometry, permissibleGeometries, isMultipart, hasZ, hasM, crs, container } = parent;
    return {
      ...head,
      isSubtype: true,
      defaultGeometry,
      permissibleGeometries,
      isMultipart,
      hasZ,
      hasM,
      crs,
      container,
    };
  },
);

/** By name, with those that this configuration leaves out. */
export const allHeadsOf: (scope: Scope) => readonly FeatureTypeHead[] = derived((scope: Scope) => {
  const members = scope.model.where('pimConfigFeature', 'configurationID', scope.versionID, scope.configurationID);
  const own = members
    .filter((member) => member.refConfigID === null || !parentOf(scope))
    .map((member) => member.featureID);
  const ids = new Set([...allFromParent(scope, allHeadsOf).map((head) => head.id), ...own]);
  return sortByName(Array.from(ids, (id) => resolveHead(scope, id)).filter(present));
});

export const headsOf = derived((scope: Scope): readonly FeatureTypeHead[] => allHeadsOf(scope).filter(isKept));

/** The direct children of a feature type, left out or not: subtypes by number, then the others by name. */
export const childHeadsOf = derived((scope: Scope, id: string): readonly FeatureTypeHead[] => {
  const rows = scope.model.where('pimFeatureType', 'subClassOf', scope.versionID, id);
  const heads = rows
    .map((row) => resolveHead(scope, row.featureID))
    .filter((head): head is FeatureTypeHead => head?.parentID === id);
  const numberOf = (head: FeatureTypeHead): number => head.featureNumber ?? Number.MAX_SAFE_INTEGER;
  return sortByName(heads).sort((a, b) => numberOf(a) - numberOf(b));
});

export function descendantHeadsOf(scope: Scope, id: string): FeatureTypeHead[] {
  return childHeadsOf(scope, id).flatMap((child) => [child, ...descendantHeadsOf(scope, child.id)]);
}

/** Nearest first. */
export function ancestorHeadsOf(scope: Scope, id: string): FeatureTypeHead[] {
  const parentID = resolveHead(scope, id)?.parentID;
  const parent = parentID ? resolveHead(scope, parentID) : undefined;
  return parent ? [parent, ...ancestorHeadsOf(scope, parent.id)] : [];
}

/** The feature types of each container. Those outside any container are under null. */
export const containersOf = derived((scope: Scope): ReadonlyMap<string | null, readonly FeatureTypeHead[]> => {
  const containers = new Map<string | null, FeatureTypeHead[]>();
  for (const head of allHeadsOf(scope)) entry(containers, head.container, (): FeatureTypeHead[] => []).push(head);
  return containers;
});
