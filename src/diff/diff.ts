/**
 * A reversible change to records that have string ids. Records are never mutated, and a Diff is plain data, so it
 * can cross to a Worker or into IndexedDB. An id stands in at most one of the three maps.
 */
export interface Diff<R> {
  readonly added: ReadonlyMap<string, R>;
  readonly updated: ReadonlyMap<string, readonly [before: R, after: R]>;
  readonly removed: ReadonlyMap<string, R>;
}

/** What happened to one record. `before` is absent when it was added, and `after` when it was removed. */
export interface Change<R> {
  readonly id: string;
  readonly before: R | undefined;
  readonly after: R | undefined;
}

export const EMPTY_DIFF: Diff<never> = {
  added: new Map<string, never>(),
  updated: new Map(),
  removed: new Map<string, never>(),
};

export function sizeOf(diff: Diff<unknown>): number {
  return diff.added.size + diff.updated.size + diff.removed.size;
}

export function isEmpty(diff: Diff<unknown>): boolean {
  return sizeOf(diff) === 0;
}

/** Removals come first, so that a store can apply the changes in order without a passing clash. */
export function* changesOf<R>(diff: Diff<R>): Generator<Change<R>> {
  for (const [id, before] of diff.removed) yield { id, before, after: undefined };
  for (const [id, [before, after]] of diff.updated) yield { id, before, after };
  for (const [id, after] of diff.added) yield { id, before: undefined, after };
}

/** Collects changes, keeping for each id the first `before` and the last `after`. */
export class DiffBuilder<R> {
  readonly #changes = new Map<string, Change<R>>();

  record({ id, before, after }: Change<R>): this {
    const earlier = this.#changes.get(id);
    this.#changes.set(id, { id, before: earlier ? earlier.before : before, after });
    return this;
  }

  /** An update between records that are the `same` is left out. */
  build(same: (before: R, after: R) => boolean = Object.is): Diff<R> {
    const added = new Map<string, R>();
    const updated = new Map<string, readonly [R, R]>();
    const removed = new Map<string, R>();
    for (const { id, before, after } of this.#changes.values()) {
      if (before === undefined) {
        if (after !== undefined) added.set(id, after);
      } else if (after === undefined) removed.set(id, before);
      else if (!same(before, after)) updated.set(id, [before, after]);
    }
    return { added, updated, removed };
  }
}

export function diffOf<R>(changes: Iterable<Change<R>>): Diff<R> {
  const builder = new DiffBuilder<R>();
  for (const change of changes) builder.record(change);
  return builder.build();
}

export function invert<R>(diff: Diff<R>): Diff<R> {
  return {
    added: new Map(diff.removed),
    updated: new Map(Array.from(diff.updated, ([id, [before, after]]) => [id, [after, before]])),
    removed: new Map(diff.added),
  };
}

/** One Diff with the effect of all of them, applied in order. */
export function squash<R>(diffs: Iterable<Diff<R>>): Diff<R> {
  const builder = new DiffBuilder<R>();
  for (const diff of diffs) for (const change of changesOf(diff)) builder.record(change);
  return builder.build();
}

/** The part of a Diff that concerns one kind of record. */
export function select<R, S extends R>(diff: Diff<R>, wanted: (record: R) => record is S): Diff<S> {
  const builder = new DiffBuilder<S>();
  for (const change of changesOf(diff)) {
    // A record keeps its kind for life, so either side speaks for both.
    if (wanted((change.after ?? change.before) as R)) builder.record(change as Change<S>);
  }
  return builder.build();
}
