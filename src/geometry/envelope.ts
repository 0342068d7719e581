import { forEachPosition, type Geometry } from './geometry.ts';

export type Envelope = readonly [minX: number, minY: number, maxX: number, maxY: number];

/** Intersects nothing, and adds nothing to a union. */
export const EMPTY_ENVELOPE: Envelope = Object.freeze([Infinity, Infinity, -Infinity, -Infinity] as const);

export function isEmptyEnvelope(envelope: Envelope): boolean {
  return !(envelope[0] <= envelope[2] && envelope[1] <= envelope[3]);
}

export function envelopeOf(geometry: Geometry): Envelope {
  const box: [number, number, number, number] = [Infinity, Infinity, -Infinity, -Infinity];
  forEachPosition(geometry, (position) => {
    const x = position[0] as number;
    const y = position[1] as number;
    if (x < box[0]) box[0] = x;
    if (y < box[1]) box[1] = y;
    if (x > box[2]) box[2] = x;
    if (y > box[3]) box[3] = y;
  });
  return box;
}

export function union(a: Envelope, b: Envelope): Envelope {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

export function intersects(a: Envelope, b: Envelope): boolean {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

export function covers(outer: Envelope, inner: Envelope): boolean {
  return outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3];
}
