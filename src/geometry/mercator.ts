// The web map's square world, which runs from 0 to 1, with y downwards.
import type { Position } from './geometry.ts';

const LAST_LATITUDE = 85.051129;
const RADIANS = Math.PI / 180;

export function toWorld([longitude = 0, latitude = 0]: Position): [number, number] {
  const sine = Math.sin(Math.max(-LAST_LATITUDE, Math.min(LAST_LATITUDE, latitude)) * RADIANS);
  return [longitude / 360 + 0.5, 0.5 - Math.atanh(sine) / (2 * Math.PI)];
}

export function fromWorld(x: number, y: number): [longitude: number, latitude: number] {
  return [(x - 0.5) * 360, Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) / RADIANS];
}
