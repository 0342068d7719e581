// The DE-9IM predicates in two dimensions. Envelopes settle most cases; jsts settles the rest.
import GeometryFactory from 'jsts/org/locationtech/jts/geom/GeometryFactory.js';
import GeoJSONReader from 'jsts/org/locationtech/jts/io/GeoJSONReader.js';
import RelateOp from 'jsts/org/locationtech/jts/operation/relate/RelateOp.js';
import UnaryUnionOp from 'jsts/org/locationtech/jts/operation/union/UnaryUnionOp.js';
import { covers, type Envelope, envelopeOf, intersects } from './envelope.ts';
import type { Geometry } from './geometry.ts';

export const RELATIONS = [
  'intersects',
  'disjoint',
  'equals',
  'touches',
  'within',
  'contains',
  'overlaps',
  'crosses',
] as const;
export type Relation = (typeof RELATIONS)[number];

const reader = new GeoJSONReader(new GeometryFactory());

export const toJsts = (geometry: Geometry): unknown => reader.read(geometry);

/** A geometry with what is worth keeping when it is compared many times. */
export class PreparedGeometry {
  readonly envelope: Envelope;
  readonly #geometry: Geometry;
  /** Whether the geometry fills its envelope. */
  readonly #isBox: boolean;
  #converted: unknown;

  constructor(geometry: Geometry, isBox = geometry.type === 'Point') {
    this.#geometry = geometry;
    this.#isBox = isBox;
    this.envelope = envelopeOf(geometry);
  }

  /** A box whose west is greater than its east crosses the antimeridian. */
  static ofBox([west, south, east, north]: Envelope): PreparedGeometry {
    const ring = (left: number, right: number): number[][] => [
      [left, south],
      [right, south],
      [right, north],
      [left, north],
      [left, south],
    ];
    if (west > east) {
      return new PreparedGeometry({ type: 'MultiPolygon', coordinates: [[ring(west, 180)], [ring(-180, east)]] });
    }
    if (west < east && south < north) {
      return new PreparedGeometry({ type: 'Polygon', coordinates: [ring(west, east)] }, true);
    }
    if (west === east && south === north) return new PreparedGeometry({ type: 'Point', coordinates: [west, south] });
    return new PreparedGeometry({ type: 'LineString', coordinates: ring(west, east).slice(0, 3) }, true);
  }

  /** Null when a geometry is too broken for the question to have an answer. */
  relates(relation: Relation, other: PreparedGeometry): boolean | null {
    if (!intersects(this.envelope, other.envelope)) return relation === 'disjoint';
    if (relation === 'intersects' || relation === 'disjoint') {
      const surely =
        (this.#isBox && covers(this.envelope, other.envelope)) ||
        (other.#isBox && covers(other.envelope, this.envelope));
      if (surely) return relation === 'intersects';
    }
    try {
      const [a, b] = [this.#toJsts(), other.#toJsts()];
      if (relation === 'within') return RelateOp.contains(b, a);
      if (relation === 'disjoint') return !RelateOp.intersects(a, b);
      return RelateOp[relation === 'equals' ? 'equalsTopo' : relation](a, b);
    } catch {
      // jsts throws on open rings and on some self-intersections.
      return null;
    }
  }

  #toJsts(): unknown {
    if (this.#converted) return this.#converted;
    const converted = toJsts(this.#geometry);
    // jsts cannot relate the members of a collection that overlap.
    this.#converted = this.#geometry.type === 'GeometryCollection' ? UnaryUnionOp.union(converted) : converted;
    return this.#converted;
  }
}
