// Memoisation that knows what each result has read, so that an edit recomputes only the results that it touches.

/** Something that can be read: a row, a group of rows, or a derived result. */
export class Source {
  #readers: Set<Result<unknown>> | undefined;

  /** Ties the result being computed, if any, to this source. */
  read(): void {
    if (!computing) return;
    this.#readers ??= new Set();
    this.#readers.add(computing);
  }

  changed(): void {
    const readers = this.#readers;
    this.#readers = undefined;
    for (const reader of readers ?? []) reader.changed();
  }
}

class Result<T> extends Source {
  current: { readonly value: T } | undefined;

  override changed(): void {
    this.current = undefined;
    super.changed();
  }
}

let computing: Result<unknown> | undefined;

/** Whether a derived result is being computed, and so whether a read is worth tracking. */
export function isDeriving(): boolean {
  return computing !== undefined;
}

export function entry<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}

/** Memoises `compute` per owner and id. A result keeps its identity until something that it read changes. */
export function derived<Owner extends object, T, ID extends [id?: string] = []>(
  compute: (owner: Owner, ...id: ID) => T,
): (owner: Owner, ...id: ID) => T {
  const owners = new WeakMap<Owner, Map<string | undefined, Result<T>>>();
  return (owner, ...id) => {
    const result = entry(
      entry(owners, owner, () => new Map<string | undefined, Result<T>>()),
      id[0],
      () => new Result<T>(),
    );
    result.read();
    if (result.current) return result.current.value;
    const outer = computing;
    computing = result;
    try {
      const value = compute(owner, ...id);
      result.current = { value };
      return value;
    } finally {
      computing = outer;
    }
  };
}
