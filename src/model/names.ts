/** Names are the same when they fold to the same text. */
export function foldName(name: string): string {
  return name.normalize().toLowerCase();
}

/** Independent of the machine's locale, so that exports are the same everywhere. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function sortByName<T extends { readonly name: string; readonly id: string }>(elements: readonly T[]): T[] {
  return elements
    .map((element) => ({ element, key: element.name.toLowerCase() }))
    .sort((a, b) => compareText(a.key, b.key) || compareText(a.element.id, b.element.id))
    .map(({ element }) => element);
}

/** `wanted`, or the first of `wanted2`, `wanted3`, … that is not taken. */
export function freeName(wanted: string, taken: Iterable<{ readonly name: string }>): string {
  const folded = new Set(Array.from(taken, ({ name }) => foldName(name)));
  let name = wanted;
  for (let suffix = 2; folded.has(foldName(name)); suffix++) name = `${wanted}${suffix}`;
  return name;
}

/** Each element that has the same key as an earlier one, paired with that one. */
export function repeats<T>(elements: Iterable<T>, keyOf: (element: T) => unknown): [repeat: T, first: T][] {
  const firsts = new Map<unknown, T>();
  const pairs: [T, T][] = [];
  for (const element of elements) {
    const key = keyOf(element);
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, element);
    else pairs.push([element, first]);
  }
  return pairs;
}
