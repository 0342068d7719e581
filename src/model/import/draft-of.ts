import { pick } from '../../pick.ts';
import type { Draft, DraftAttribute, DraftFeatureType } from '../draft.ts';
import type { ResolvedAttribute, ResolvedConfiguration, ResolvedFeatureType } from '../resolved.ts';

const DESCRIPTION = ['id', 'name', 'code', 'alias', 'definition'] as const;

export function draftAttributeOf(attribute: ResolvedAttribute): DraftAttribute {
  return {
    ...pick(attribute, ...DESCRIPTION, 'unit', 'dataType', 'length', 'precision', 'scale'),
    ...pick(attribute, 'nullable', 'unique', 'mandatory', 'defaultValue'),
    constraint: attribute.constraint?.name ?? null,
  };
}

/** A configuration as the draft that would give it again, GUIDs and all. */
export function draftOf({ featureTypes, featureTypesByID, constraints, relationships }: ResolvedConfiguration): Draft {
  const nameOf = (typeID: string | null): string | undefined => featureTypesByID.get(typeID ?? '')?.name;
  const attributeName = (typeID: string, id: string | null): string | undefined =>
    featureTypesByID.get(typeID)?.attributes.find((attribute) => attribute.id === id)?.name;

  const featureTypeOf = (type: ResolvedFeatureType): DraftFeatureType => {
    const { id, defaultGeometry } = type;
    const geometries = defaultGeometry ? [...new Set([defaultGeometry, ...type.permissibleGeometries])] : [];
    return {
      ...pick(type, ...DESCRIPTION, 'isAbstract', 'featureNumber'),
      ...(type.isSubtype ? {} : { geometries, ...pick(type, 'isMultipart', 'hasZ', 'hasM', 'crs', 'container') }),
      parent: nameOf(type.parentID),
      subtypeAttribute: attributeName(id, type.subtypeAttributeID),
      attributes: type.attributes.filter(({ declaredBy }) => declaredBy === id).map(draftAttributeOf),
      specialises: type.attributes
        .filter(({ specialised }) => specialised.length > 0)
        .map(({ name, specialised, constraint, defaultValue }) => ({
          name,
          constraint: specialised.includes('constraint') ? constraint?.name : null,
          defaultValue: specialised.includes('defaultValue') ? defaultValue : null,
        })),
    };
  };

  return {
    featureTypes: featureTypes.map(featureTypeOf),
    constraints: constraints.map(({ id, name, type, definition, dataType, values, min, max, pattern }) => ({
      ...{ id, name, type, definition, dataType, min, max, pattern },
      values: values.map(({ id, code, label, definition }) => ({ id, code, label, definition })),
    })),
    relationships: relationships.map(
      ({
        definedIn,
        ownerID,
        overridden,
        leftOut,
        originID,
        destinationID,
        originKeyID,
        destinationKeyID,
        ...rest
      }) => ({
        ...rest,
        origin: nameOf(originID) ?? '',
        destination: nameOf(destinationID) ?? '',
        originKey: attributeName(originID, originKeyID),
        destinationKey: attributeName(destinationID, destinationKeyID),
      }),
    ),
  };
}
