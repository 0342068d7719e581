// The FeatureTypes that a configuration of a model defines.
import type { GeometryType } from '../geometry/geometry.ts';
import type { ResolvedAttribute, ResolvedConfiguration, ResolvedFeatureType } from '../model/resolved.ts';
import type { GeometryKind } from '../model/rows.ts';
import { type AttributeSpec, type AttributeType, attributeTypeOf, freeName } from './attribute-type.ts';
import { FeatureType } from './feature.ts';
import { parseValue } from './values.ts';

/** The key of a model type's geometry. Its other attributes are keyed by GUID. */
export const GEOMETRY_KEY = 'geometry';

function attributeOf(attribute: ResolvedAttribute): AttributeType {
  const { id, dataType, defaultValue } = attribute;
  const parsed = defaultValue === null ? null : parseValue(dataType, defaultValue);
  return attributeTypeOf({ ...attribute, key: id, defaultValue: parsed });
}

function geometryOf(type: ResolvedFeatureType, name: string, crs: string): AttributeSpec[] {
  if (type.defaultGeometry === null) return [];
  const typesOf: Record<GeometryKind, GeometryType[]> = {
    P: type.isMultipart ? ['Point', 'MultiPoint'] : ['Point'],
    L: ['LineString', 'MultiLineString'],
    A: ['Polygon', 'MultiPolygon'],
  };
  const geometryTypes = [...new Set([type.defaultGeometry, ...type.permissibleGeometries])].flatMap(
    (kind) => typesOf[kind],
  );
  const [z, m] = [type.hasZ, type.hasM].map((has) => (has ? ('always' as const) : ('never' as const)));
  return [{ name, key: GEOMETRY_KEY, dataType: 'geometry', geometryTypes, crs, z, m }];
}

/** In a subtype, the attribute that tells subtypes apart can have only that subtype's number. */
function fixedTo(attribute: AttributeType, source: ResolvedAttribute, subtype: ResolvedFeatureType): AttributeType {
  const code = String(subtype.featureNumber);
  const provenance = { definedIn: subtype.definedIn, ownerID: subtype.ownerID, overridden: [], leftOut: false };
  const values = [{ ...provenance, id: subtype.id, code, label: subtype.name, definition: subtype.definition }];
  const constraint = { ...provenance, id: subtype.id, name: subtype.name, values, allValues: values };
  const unset = { definition: null, dataType: null, min: null, max: null, pattern: null };
  const defaultValue = parseValue(source.dataType, code) ?? null;
  return { ...attribute, nullable: false, defaultValue, constraint: { ...constraint, ...unset, type: 'list' } };
}

/**
 * One FeatureType for each feature type of a configuration, in the same order. Each has one geometry, which takes any
 * permissible kind, in the type's CRS unless `crs` is given.
 */
export function featureTypesOf(configuration: ResolvedConfiguration, crs?: string): FeatureType[] {
  const built = new Map<string, FeatureType>();
  const build = (source: ResolvedFeatureType): FeatureType => {
    const known = built.get(source.id);
    if (known) return known;
    const parent = configuration.featureTypesByID.get(source.parentID ?? '');
    const attributes = source.attributes.map((attribute) => {
      const isMark = source.isSubtype && attribute.id === parent?.subtypeAttributeID;
      return isMark ? fixedTo(attributeOf(attribute), attribute, source) : attributeOf(attribute);
    });
    const names = attributes.map(({ name }) => name);
    const geometry = geometryOf(source, freeName('geometry', names), crs ?? source.crs);
    const children = source.subtypeAttributeID === null ? [] : configuration.featureTypes;
    const type = new FeatureType({
      name: source.name,
      key: source.id,
      title: source.alias,
      description: source.definition,
      isAbstract: source.isAbstract,
      attributes: [...geometry, ...attributes],
      ancestors: parent ? [build(parent)] : [],
      inheritsAttributes: false,
      subtypeKey: source.subtypeAttributeID,
      subtypes: children
        .filter((child) => child.isSubtype && child.parentID === source.id)
        .map((child) => ({
          code: child.featureNumber as number,
          name: child.name,
          attributes: child.attributes.filter(({ specialised }) => specialised.length > 0).map(attributeOf),
        })),
    });
    built.set(source.id, type);
    return type;
  };
  return configuration.featureTypes.map(build);
}
