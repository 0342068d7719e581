// The nodes of a SQLite R*Tree, packed by sort-tile-recursive.
import type { Envelope } from '../../geometry/envelope.ts';

export interface IndexEntry {
  readonly id: number;
  readonly envelope: Envelope;
}

export interface RtreeNode {
  readonly number: number;
  /** 0 in a leaf, whose cells are rows. The cells of other nodes are nodes. */
  readonly level: number;
  readonly cells: readonly IndexEntry[];
}

const CAPACITY = 51;
const CELL_BYTES = 24;
const ROOT = 1;

function tile(entries: readonly IndexEntry[]): IndexEntry[][] {
  const split = (items: readonly IndexEntry[], axis: 0 | 1, parts: number): IndexEntry[][] => {
    const centres = Float64Array.from(items, ({ envelope }) => envelope[axis] + (envelope[axis + 2] as number));
    const order = Array.from(items.keys()).sort((a, b) => (centres[a] as number) - (centres[b] as number));
    const edge = (part: number): number => Math.floor((part * items.length) / parts);
    return Array.from({ length: parts }, (_, part) =>
      order.slice(edge(part), edge(part + 1)).map((index) => items[index] as IndexEntry),
    );
  };
  const strips = split(entries, 0, Math.ceil(Math.sqrt(entries.length / CAPACITY)));
  return strips.flatMap((strip) => split(strip, 1, Math.ceil(strip.length / CAPACITY)));
}

function cover(cells: readonly IndexEntry[]): Envelope {
  const side = (index: 0 | 1 | 2 | 3): number[] => cells.map(({ envelope }) => envelope[index]);
  return [Math.min(...side(0)), Math.min(...side(1)), Math.max(...side(2)), Math.max(...side(3))];
}

export function* packRtree(entries: readonly IndexEntry[]): Generator<RtreeNode> {
  let next = ROOT + 1;
  let level = 0;
  let cells = entries;
  for (; cells.length > CAPACITY; level++) {
    const parents: IndexEntry[] = [];
    for (const group of tile(cells)) {
      parents.push({ id: next, envelope: cover(group) });
      yield { number: next++, level, cells: group };
    }
    cells = parents;
  }
  yield { number: ROOT, level, cells };
}

/** A float32 that is no less than `value`. Boxes are rounded outwards, or a search could miss their edges. */
function roundUp(value: number): number {
  const rounded = Math.fround(value);
  return rounded >= value ? rounded : Math.fround(rounded + Math.max(Math.abs(rounded) * 2 ** -23, 2 ** -149));
}

export function encodeNode({ number, level, cells }: RtreeNode): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 + CAPACITY * CELL_BYTES));
  view.setUint16(0, number === ROOT ? level : 0);
  view.setUint16(2, cells.length);
  cells.forEach(({ id, envelope }, index) => {
    const at = 4 + index * CELL_BYTES;
    view.setBigInt64(at, BigInt(id));
    view.setFloat32(at + 8, -roundUp(-envelope[0]));
    view.setFloat32(at + 12, roundUp(envelope[2]));
    view.setFloat32(at + 16, -roundUp(-envelope[1]));
    view.setFloat32(at + 20, roundUp(envelope[3]));
  });
  return new Uint8Array(view.buffer);
}
