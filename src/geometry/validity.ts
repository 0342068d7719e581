// Validity as the OGC's Simple Features define it, in two dimensions. A cheap test clears most rings; jsts does the rest.
import IsValidOp from 'jsts/org/locationtech/jts/operation/valid/IsValidOp.js';
import type { Geometry, Position } from './geometry.ts';
import { HOLE_OUTSIDE, INVALIDITY_REASONS, TOO_FEW_POINTS } from './invalidity.ts';
import { toJsts } from './predicates.ts';

export interface Invalidity {
  /** "it crosses itself". */
  readonly reason: string;
  readonly at: Position;
}

type Point = readonly [x: number, y: number, ...rest: number[]];
type Path = readonly Position[];

/** Beyond this, comparing every pair of edges is slower than jsts's index. */
const MOST_SIMPLE_VERTICES = 200;
/** Well above the rounding error of a determinant, relative to its terms. */
const DOUBT = 1e-14;

/** 1 when `c` lies left of the line from `a` to `b`, -1 when right, and 0 when it is too close to call. */
function side(a: Point, b: Point, c: Point): number {
  const [left, right] = [(a[0] - c[0]) * (b[1] - c[1]), (a[1] - c[1]) * (b[0] - c[0])];
  return Math.abs(left - right) > DOUBT * (Math.abs(left) + Math.abs(right)) ? Math.sign(left - right) : 0;
}

function areApart(a: Point, b: Point, c: Point, d: Point): boolean {
  return (
    Math.max(a[0], b[0]) < Math.min(c[0], d[0]) ||
    Math.min(a[0], b[0]) > Math.max(c[0], d[0]) ||
    Math.max(a[1], b[1]) < Math.min(c[1], d[1]) ||
    Math.min(a[1], b[1]) > Math.max(c[1], d[1]) ||
    side(a, b, c) * side(a, b, d) > 0 ||
    side(c, d, a) * side(c, d, b) > 0
  );
}

/** False also where it is in doubt. The ring is closed. */
function isSurelySimple(ring: readonly Point[]): boolean {
  const edges = ring.length - 1;
  if (edges > MOST_SIMPLE_VERTICES) return false;
  for (let edge = 0; edge < edges; edge++) {
    const a = ring[edge] as Point;
    const b = ring[edge + 1] as Point;
    const c = ring[edge + 2 > edges ? 1 : edge + 2] as Point;
    const goesOn = (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]) > 0;
    if (!goesOn && side(a, b, c) === 0) return false;
    for (let other = edge + 2; other < (edge === 0 ? edges - 1 : edges); other++)
      if (!areApart(a, b, ring[other] as Point, ring[other + 1] as Point)) return false;
  }
  return true;
}

const isSame = (a: Position, b: Position | undefined): boolean => a[0] === b?.[0] && a[1] === b?.[1];

function pathFault(path: Path, isRing: boolean): Invalidity | undefined {
  const [at] = path;
  if (!at) return undefined;
  const stray = path.find((position) => !Number.isFinite(position[0]) || !Number.isFinite(position[1]));
  if (stray) return { reason: 'a coordinate is not a number', at: stray };
  if (!isRing) return undefined;
  if (!isSame(at, path.at(-1))) return { reason: 'a ring is not closed', at };
  return path.length < 4 ? { reason: TOO_FEW_POINTS, at } : undefined;
}

function lineFault(line: Path): Invalidity | undefined {
  const [at] = line;
  return (
    pathFault(line, false) ??
    (at && line.every((other) => isSame(at, other)) ? { reason: TOO_FEW_POINTS, at } : undefined)
  );
}

function first<T>(parts: readonly T[], faultOf: (part: T) => Invalidity | undefined): Invalidity | undefined {
  for (const part of parts) {
    const fault = faultOf(part);
    if (fault) return fault;
  }
  return undefined;
}

function areaFault(polygons: readonly (readonly Path[])[]): Invalidity | undefined {
  const rings = polygons.length === 1 ? (polygons[0] as Path[]) : polygons.flat();
  const fault = first(rings, (ring) => pathFault(ring, true));
  if (fault || (rings.length === 1 && isSurelySimple(rings[0] as unknown as Point[]))) return fault;
  // jsts throws on empty rings, which are legal.
  const filled = polygons.map((own) => own.filter((ring, index) => ring.length > 0 || index === 0));
  const [at] = filled.find(([shell, hole]) => shell?.length === 0 && hole)?.[1] ?? [];
  if (at) return { reason: HOLE_OUTSIDE, at };
  const coordinates = filled.filter(([shell]) => shell?.length) as Position[][][];
  const error = new IsValidOp(toJsts({ type: 'MultiPolygon', coordinates })).getValidationError();
  if (!error) return undefined;
  const { x, y } = error.getCoordinate();
  const message: string = error.getMessage();
  const [, reason = message] = Object.entries(INVALIDITY_REASONS).find(([start]) => message.startsWith(start)) ?? [];
  return { reason, at: [x, y] };
}

/** Why and where a geometry is not valid, or undefined when it is. */
export function invalidityOf(geometry: Geometry): Invalidity | undefined {
  switch (geometry.type) {
    case 'Point':
      return geometry.coordinates.length > 0 ? pathFault([geometry.coordinates], false) : undefined;
    case 'MultiPoint':
      return first(geometry.coordinates, (coordinates) => invalidityOf({ type: 'Point', coordinates }));
    case 'LineString':
      return lineFault(geometry.coordinates);
    case 'MultiLineString':
      return first(geometry.coordinates, lineFault);
    case 'Polygon':
      return areaFault([geometry.coordinates]);
    case 'MultiPolygon':
      return areaFault(geometry.coordinates);
    case 'GeometryCollection':
      return first(geometry.geometries, invalidityOf);
  }
}
