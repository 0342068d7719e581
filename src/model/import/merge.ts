// Merging adds what is new and updates what the source states differently. It removes nothing.
import { RefusedError } from '../../errors.ts';
import { type Command, run } from '../commands.ts';
import { lockReason, refOf } from '../configurations.ts';
import type { Draft, DraftAttribute, DraftConstraint, DraftFeatureType } from '../draft.ts';
import { nextPosition, refuse, requireAdditions } from '../edits/edit.ts';
import { ownValues } from '../resolve/constraints.ts';
import { ownUses } from '../resolve/feature-types.ts';
import { resolveHead } from '../resolve/heads.ts';
import { sharedAttributesOf } from '../resolve/usage.ts';
import type { ResolvedAttribute, ResolvedConstraint, ResolvedFeatureType } from '../resolved.ts';
import { enforcing } from '../rules/enforce.ts';
import { type Destination, DraftWriter, defaultOf } from './draft-writer.ts';
import type { Matches } from './match.ts';

type Stated<T> = { [K in keyof T]?: NonNullable<T[K]> };

/** The fields that the source states and the model has otherwise; undefined when there are none. */
function differences<T extends object>(
  stated: T,
  current: { readonly [K in keyof T]: unknown },
): Stated<T> | undefined {
  const changed = Object.entries(stated).filter(
    ([field, value]) =>
      value !== null && value !== undefined && JSON.stringify(value) !== JSON.stringify(current[field as keyof T]),
  );
  return changed.length > 0 ? (Object.fromEntries(changed) as Stated<T>) : undefined;
}

class Merge {
  readonly #to: Destination;
  readonly #matches: Matches;
  readonly #writer: DraftWriter;

  constructor(to: Destination, draft: Draft, matches: Matches) {
    this.#to = to;
    this.#matches = matches;
    this.#writer = new DraftWriter(to, draft, matches, sharedAttributesOf(to.scope));
  }

  run({ constraints, featureTypes, relationships }: Draft): void {
    const [writer, matches] = [this.#writer, this.#matches];
    for (const constraint of constraints) {
      const old = matches.constraints.get(constraint);
      if (old) this.#updateConstraint(constraint, old);
      else writer.constraint(constraint);
    }
    for (const type of featureTypes) {
      const old = matches.featureTypes.get(type);
      if (old) this.#updateFeatureType(type, old);
      else this.#write(type.name, [type.parent], () => writer.featureType(type));
    }
    for (const relationship of relationships) {
      const { name, origin, destination, cardinality, definition, forwardLabel, backwardLabel, isComposite } =
        relationship;
      const old = matches.relationships.get(relationship);
      const changes =
        old && differences({ name, cardinality, definition, forwardLabel, backwardLabel, isComposite }, old);
      if (changes) this.#edit(name, { type: 'updateRelationship', at: refOf(this.#to.scope), id: old.id, changes });
      if (!old) this.#write(name, [origin, destination], () => writer.relationship(relationship));
    }
  }

  #updateConstraint(constraint: DraftConstraint, old: ResolvedConstraint): void {
    const { scope, notes } = this.#to;
    const { name, definition, min, max, pattern } = constraint;
    if (constraint.type !== old.type) {
      notes.add('Constraints that are of another kind in the model were left as they are.', name);
      return;
    }
    const at = refOf(scope);
    const changes = differences({ name, definition, min, max, pattern }, old);
    if (changes) this.#edit(name, { type: 'updateConstraint', at, id: old.id, changes });
    for (const value of constraint.values ?? []) {
      const was = this.#matches.values.get(value);
      const changes = was && differences({ code: value.code, label: value.label, definition: value.definition }, was);
      if (changes) this.#edit(name, { type: 'updateValue', at, constraintID: old.id, id: was.id, changes });
    }
    const added = constraint.values?.filter((value) => !this.#matches.values.has(value)) ?? [];
    if (added.length > 0)
      this.#write(name, [], () => this.#writer.values(old.id, added, nextPosition(ownValues(scope, old.id))));
  }

  #updateFeatureType(type: DraftFeatureType, old: ResolvedFeatureType): void {
    const { scope } = this.#to;
    const { name, code, alias, definition, container, crs, geometries, hasZ, hasM, isMultipart, isAbstract } = type;
    const kinds = geometries?.length ? [...new Set([...old.permissibleGeometries, ...geometries])] : null;
    const table = { container, crs, hasZ, hasM, isMultipart, permissibleGeometries: kinds };
    const changes = {
      ...differences({ name, code, alias, definition, isAbstract }, old),
      ...(old.isSubtype ? {} : differences(table, old)),
    };
    if (Object.keys(changes).length > 0)
      this.#edit(name, { type: 'updateFeatureType', at: refOf(scope), id: old.id, changes });
    for (const field of type.attributes) {
      const was = this.#matches.attributes.get(field);
      if (was) this.#updateUse(old, field, was);
      else {
        this.#write(`${name}.${field.name}`, [], () => {
          this.#writer.use(type, field, nextPosition(ownUses(scope, old.id)));
          this.#writer.dropIllegalDefaults(old.id);
        });
      }
    }
    for (const own of type.specialises ?? []) {
      const was = old.attributes.find((attribute) => attribute.name === own.name);
      if (was) this.#updateUse(old, { ...own, dataType: was.dataType }, was);
    }
  }

  #updateUse(type: ResolvedFeatureType, field: DraftAttribute, old: ResolvedAttribute): void {
    const { id: _, constraint, ...stated } = field;
    const changes = differences(
      { ...stated, defaultValue: defaultOf(field), constraintID: this.#writer.constraintID(constraint) },
      { ...old, constraintID: old.constraint?.id },
    );
    const use = { at: refOf(this.#to.scope), featureID: type.id, id: old.id };
    if (changes) this.#edit(`${type.name}.${old.name}`, { type: 'updateUse', ...use, changes });
  }

  #edit(subject: string, command: Command): void {
    this.#attempt(subject, () => run(this.#to.editor, command));
  }

  /** Writes rows under the rules, provided that the feature types which they need were taken. */
  #write(subject: string, needs: readonly (string | null | undefined)[], work: () => void): void {
    const { editor, scope } = this.#to;
    this.#attempt(subject, () => {
      const missing = needs.find((name) => name && !resolveHead(scope, this.#writer.typeID(name)));
      if (missing) refuse(`It needs ${missing}, which could not be added.`);
      enforcing(editor, scope, work);
    });
  }

  #attempt(subject: string, work: () => unknown): void {
    try {
      this.#to.editor.attempt(work);
    } catch (error) {
      if (!(error instanceof RefusedError)) throw error;
      this.#to.notes.add(
        'Changes that the configuration’s rules refuse were not made.',
        `${subject} (${error.message})`,
      );
    }
  }
}

export function mergeDraft(to: Destination, draft: Draft, matches: Matches): void {
  const locked = lockReason(to.scope);
  if (locked) refuse(locked);
  requireAdditions(to.scope);
  new Merge(to, draft, matches).run(draft);
}
