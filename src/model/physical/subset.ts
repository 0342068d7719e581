import type { ResolvedConfiguration } from '../resolved.ts';

/** Some feature types, with their ancestors and subtypes, their constraints, and the relationships among them. */
export function subsetOf(configuration: ResolvedConfiguration, featureIDs: readonly string[]): ResolvedConfiguration {
  const { featureTypesByID: all } = configuration;
  const kept = new Set<string | null>();
  for (const id of featureIDs)
    for (let type = all.get(id); type; type = all.get(type.parentID ?? '')) kept.add(type.id);
  const featureTypes = configuration.featureTypes.filter((type) => kept.has(type.isSubtype ? type.parentID : type.id));
  const featureTypesByID = new Map(featureTypes.map((type) => [type.id, type]));
  const used = new Set(featureTypes.flatMap(({ attributes }) => attributes.map(({ constraint }) => constraint?.id)));
  return {
    ...configuration,
    featureTypes,
    featureTypesByID,
    constraints: configuration.constraints.filter(({ id }) => used.has(id)),
    relationships: configuration.relationships.filter(
      ({ originID, destinationID }) => featureTypesByID.has(originID) && featureTypesByID.has(destinationID),
    ),
  };
}
