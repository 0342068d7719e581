// Which feature types a configuration has, and in what shape (rules 2, 3, 5, 6 and 8).
import { configurationOf, labelOf, parentOf } from '../configurations.ts';
import type { Editor } from '../editor.ts';
import { GEOMETRY_NAMES } from '../geometry-kinds.ts';
import type { Scope } from '../model.ts';
import { repeats } from '../names.ts';
import { newRow } from '../new-rows.ts';
import { childHeadsOf, inheritsFromItself, resolveHead } from '../resolve/heads.ts';
import { fromParent, isKept } from '../resolve/inherit.ts';
import type { FeatureTypeHead } from '../resolved.ts';
import { pairID, type Violation } from './violation.ts';

/** Takes a feature type over from the parent configuration, with any overrides that it had when it was left out. */
export function join(editor: Editor, scope: Scope, featureID: string): void {
  const key = [scope.versionID, scope.configurationID, featureID];
  const omitted = scope.model.get('pimOmittedFeature', ...key);
  if (omitted) editor.discard(omitted);
  if (scope.model.get('pimConfigFeature', ...key)) return;
  const { refConfigID } = configurationOf(scope);
  editor.put(
    newRow('pimConfigFeature', {
      ...omitted,
      table: 'pimConfigFeature',
      ...editor.owner(scope),
      featureID,
      refConfigID,
    }),
  );
}

export function omit(editor: Editor, scope: Scope, featureID: string, isWithParent = false): void {
  const key = [scope.versionID, scope.configurationID, featureID];
  const member = scope.model.get('pimConfigFeature', ...key);
  const overrides = member ?? scope.model.get('pimOmittedFeature', ...key);
  if (member) editor.discard(member);
  editor.put(
    newRow('pimOmittedFeature', {
      ...overrides,
      table: 'pimOmittedFeature',
      ...editor.owner(scope),
      featureID,
      isWithParent,
    }),
  );
}

/** Rows for feature types that the parent configuration no longer passes down. */
export function* strayMembers(scope: Scope): Generator<Violation> {
  const parent = parentOf(scope);
  if (!parent) return;
  for (const member of scope.model.where(
    'pimConfigFeature',
    'configurationID',
    scope.versionID,
    scope.configurationID,
  )) {
    if (resolveHead(scope, member.featureID)) continue;
    const name = scope.model.get('pimFeatureType', scope.versionID, member.featureID)?.featureName;
    yield {
      id: `stray:${member.featureID}`,
      message: `${name} is listed here, but ${labelOf(parent)} does not have it.`,
      target: { kind: 'featureType', id: member.featureID },
      repair: {
        routine: true,
        notice: `${name} is left out too`,
        apply: (editor) => omit(editor, scope, member.featureID, true),
      },
    };
  }
}

export function* membershipViolations(scope: Scope, head: FeatureTypeHead): Generator<Violation> {
  const { model, versionID, configurationID } = scope;
  const { id, name } = head;
  const target = { kind: 'featureType', id } as const;
  const parentType = head.parentID ? resolveHead(scope, head.parentID) : undefined;
  const hasParentType = head.parentID === null || (parentType !== undefined && isKept(parentType));

  if (head.leftOut) {
    const omitted = model.get('pimOmittedFeature', versionID, configurationID, id);
    if (hasParentType && !head.offered && (!omitted || omitted.isWithParent)) {
      const repair = { routine: true, apply: (editor: Editor) => join(editor, scope, id) };
      yield {
        id: `joins:${id}`,
        message: `${name} has not been taken over from the parent configuration.`,
        target,
        repair,
      };
    }
    return;
  }
  if (!hasParentType) {
    yield {
      id: `parent-type:${id}`,
      message: `${name} needs the feature type that it inherits from.`,
      target: { ...target, field: 'parentID' },
      repair: parentType && {
        notice: `${parentType.name} was restored, as ${name} inherits from it`,
        apply: (editor) => join(editor, scope, parentType.id),
      },
    };
  }
  const row = model.get('pimFeatureType', versionID, id);
  if (row && inheritsFromItself(model, row)) {
    yield {
      id: `cycle:${id}`,
      message: `${name} cannot inherit from itself, directly or through others.`,
      target: { ...target, field: 'parentID' },
    };
  }
  yield* subtypeViolations(scope, head);
  yield* head.isSubtype ? numberViolations(scope, head) : geometryViolations(scope, head);
}

function* subtypeViolations(scope: Scope, { id, name, isSubtype }: FeatureTypeHead): Generator<Violation> {
  const children = childHeadsOf(scope, id);
  const subtypes = children.filter((child) => child.isSubtype);
  const [first] = subtypes;
  if (isSubtype && children[0]) {
    const message = `${name} is a subtype, so ${children[0].name} cannot inherit from it.`;
    yield {
      id: `subtype-parent:${id}`,
      message,
      target: { kind: 'featureType', id: children[0].id, field: 'parentID' },
    };
  }
  if (first && !subtypes.some(isKept)) {
    yield {
      id: `no-subtype:${id}`,
      message: `${name} must keep at least one subtype: without any, it would accept features that the parent configuration does not.`,
      target: { kind: 'featureType', id },
      repair: { notice: `${name} gained the subtype ${first.name}`, apply: (editor) => join(editor, scope, first.id) },
    };
  }
  for (const [repeat, other] of repeats(subtypes.filter(isKept), (subtype) => subtype.featureNumber)) {
    const message = `${other.name} and ${repeat.name} cannot both be subtype ${repeat.featureNumber} of ${name}.`;
    yield {
      id: pairID('number', repeat, other),
      message,
      target: { kind: 'featureType', id: repeat.id, field: 'featureNumber' },
    };
  }
}

function* geometryViolations(scope: Scope, head: FeatureTypeHead): Generator<Violation> {
  const { id, name, defaultGeometry, permissibleGeometries } = head;
  const inherited = fromParent(scope, (parent) => resolveHead(parent, id));
  const allowed = inherited?.permissibleGeometries ?? permissibleGeometries;
  const added = permissibleGeometries.find((kind) => !allowed.includes(kind));
  const defaultFits = defaultGeometry
    ? permissibleGeometries.includes(defaultGeometry)
    : permissibleGeometries.length === 0;
  const member = inherited && scope.model.get('pimConfigFeature', scope.versionID, scope.configurationID, id);
  if (!added && defaultFits) return;
  yield {
    id: `geometry:${id}`,
    message: added
      ? `${name} cannot be ${GEOMETRY_NAMES[added].toLowerCase()} geometry here: a configuration may only drop geometries that its parent permits.`
      : `The default geometry of ${name} must be one of its permissible geometries.`,
    target: { kind: 'featureType', id, field: 'defaultGeometry' },
    repair: member && {
      notice: `${name} went back to the inherited geometries`,
      apply: (editor) => editor.update(member, { altDefaultGeometry: null, altPermissibleGeometry: null }),
    },
  };
}

/** A configuration may renumber a subtype, but not turn a table of its own into one. */
function* numberViolations(scope: Scope, { id, name }: FeatureTypeHead): Generator<Violation> {
  const inherited = fromParent(scope, (parent) => resolveHead(parent, id));
  const member = scope.model.get('pimConfigFeature', scope.versionID, scope.configurationID, id);
  if (!member || !inherited || inherited.isSubtype) return;
  yield {
    id: `becomes-subtype:${id}`,
    message: `${name} has a table of its own in the parent configuration, so it cannot become a subtype here.`,
    target: { kind: 'featureType', id, field: 'featureNumber' },
    repair: {
      notice: `${name} lost its feature number`,
      apply: (editor) => editor.update(member, { featureNumber: null }),
    },
  };
}
