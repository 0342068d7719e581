import type { GeometryType } from '../geometry/geometry.ts';
import type { GeometryKind } from './rows.ts';

export const GEOMETRY_KINDS: readonly GeometryKind[] = ['P', 'L', 'A'];
export const GEOMETRY_NAMES: Readonly<Record<GeometryKind, string>> = { P: 'Point', L: 'Line', A: 'Area' };

export const KIND_OF_TYPE: Readonly<Record<GeometryType, GeometryKind | undefined>> = {
  Point: 'P',
  MultiPoint: 'P',
  LineString: 'L',
  MultiLineString: 'L',
  Polygon: 'A',
  MultiPolygon: 'A',
  GeometryCollection: undefined,
};

/** Reads a `permissibleGeometry` column such as `A/P`. */
export function parseKinds(text: string | null): GeometryKind[] {
  return (text ?? '').split('/').filter((kind): kind is GeometryKind => Object.hasOwn(GEOMETRY_NAMES, kind));
}

export function formatKinds(kinds: readonly GeometryKind[]): string | null {
  return [...new Set(kinds)].sort().join('/') || null;
}

/** "Area (also Point)", or "Table". */
export function describeGeometry(type: {
  readonly defaultGeometry: GeometryKind | null;
  readonly permissibleGeometries: readonly GeometryKind[];
}): string {
  if (!type.defaultGeometry) return 'Table';
  const others = type.permissibleGeometries.filter((kind) => kind !== type.defaultGeometry);
  const also = others.length > 0 ? ` (also ${others.map((kind) => GEOMETRY_NAMES[kind]).join(', ')})` : '';
  return GEOMETRY_NAMES[type.defaultGeometry] + also;
}
