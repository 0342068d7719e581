import type { Editor } from '../editor.ts';
import type { Scope } from '../model.ts';
import { newRow, type Patch, patched } from '../new-rows.ts';
import { resolveHead } from '../resolve/heads.ts';
import { fromParent } from '../resolve/inherit.ts';
import { hasBothEnds, resolveRelationship } from '../resolve/relationships.ts';
import type { Provenance, ResolvedRelationship } from '../resolved.ts';
import type { Cardinality, RelationshipRow } from '../rows.ts';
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
import { requireAttribute } from './uses.ts';

export type RelationshipChanges = Patch<Omit<ResolvedRelationship, 'id' | Exclude<keyof Provenance<never>, 'leftOut'>>>;

export const CARDINALITIES: readonly Cardinality[] = ['1:1', '1:n', 'm:n'];

const relationshipName = (name: string): string => cleanName(name, 'a relationship');

function change(editor: Editor, scope: Scope, row: RelationshipRow, changes: RelationshipChanges): void {
  if (changes.leftOut)
    refuse(`${row.relationshipName} is defined in this configuration, so it cannot be left out. Delete it instead.`);
  // A key belongs to its end, and goes when the end moves.
  const key = (
    wanted: string | null | undefined,
    end: string | undefined,
    oldEnd: string,
  ): string | null | undefined => (wanted === undefined && end !== undefined && end !== oldEnd ? null : wanted);
  const next = patched(row, {
    relationshipName: given(changes.name, relationshipName),
    definition: given(changes.definition, cleanText),
    originFeatureID: changes.originID,
    destinationFeatureID: changes.destinationID,
    cardinality: given(changes.cardinality, (value) => oneOf(value, CARDINALITIES, 'a cardinality')),
    forwardLabel: given(changes.forwardLabel, cleanText),
    backwardLabel: given(changes.backwardLabel, cleanText),
    isComposite: changes.isComposite,
    originKeyID: key(changes.originKeyID, changes.originID, row.originFeatureID),
    destinationKeyID: key(changes.destinationKeyID, changes.destinationID, row.destinationFeatureID),
    linkOriginName: given(changes.linkOriginName, cleanText),
    linkDestinationName: given(changes.linkDestinationName, cleanText),
  });
  for (const [featureID, keyID] of [
    [next.originFeatureID, next.originKeyID],
    [next.destinationFeatureID, next.destinationKeyID],
  ] as const) {
    found(resolveHead(scope, featureID), 'feature type');
    if (keyID) requireAttribute(scope, featureID, keyID);
  }
  editor.put(next);
}

export function createRelationship(
  editor: Editor,
  {
    at,
    id: wantedID,
    ...fields
  }: At & RelationshipChanges & { name: string; originID: string; destinationID: string; id?: string },
): Outcome {
  const scope = editor.model.at(at);
  requireAdditions(scope);
  const id = freshID(editor, wantedID, (taken) => editor.model.get('pimRelatedFeature', at.versionID, taken));
  const name = relationshipName(fields.name);
  const ends = { originFeatureID: fields.originID, destinationFeatureID: fields.destinationID };
  change(
    editor,
    scope,
    newRow('pimRelatedFeature', {
      ...editor.owner(at),
      ...ends,
      relationshipID: id,
      relationshipName: name,
      cardinality: '1:n',
    }),
    fields,
  );
  return { label: `Add the relationship ${name}`, id };
}

export function updateRelationship(
  editor: Editor,
  { at, id, changes, reset }: At & { id: string; changes: RelationshipChanges; reset?: readonly 'name'[] },
): Outcome {
  const scope = editor.model.at(at);
  const current = found(resolveRelationship(scope, id), 'relationship');
  const inherited = fromParent(scope, (parent) => resolveRelationship(parent, id));
  if (changes.leftOut === false && !hasBothEnds(scope, current)) {
    refuse(`${current.name} needs both of its feature types and their key attributes. Restore those first.`);
  }
  if (inherited) {
    requireOverridable(scope, current, changes, ['name', 'leftOut']);
    const row =
      editor.model.get('pimConfigRelationship', at.versionID, at.configurationID, id) ??
      newRow('pimConfigRelationship', { ...editor.owner(at), relationshipID: id });
    editor.update(row, {
      isLeftOut: changes.leftOut,
      altRelationshipName: reset?.length
        ? null
        : unlessInherited(given(changes.name, relationshipName), inherited.name),
    });
  } else {
    change(editor, scope, found(editor.model.get('pimRelatedFeature', at.versionID, id), 'relationship'), changes);
  }
  return changeLabel(current.name, changes, reset);
}

export function deleteRelationships(editor: Editor, { at, ids }: At & { ids: readonly string[] }): Outcome {
  const scope = editor.model.at(at);
  const relationships = ids.map((id) => found(resolveRelationship(scope, id), 'relationship'));
  for (const relationship of relationships) {
    requireOwn(scope, relationship, 'delete it. Here it can be left out');
    editor.remove(found(editor.model.get('pimRelatedFeature', at.versionID, relationship.id), 'relationship'));
  }
  return { label: `Delete ${nameOrCount(relationships, 'relationship')}` };
}
