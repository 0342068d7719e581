// What a diagram shows. A large model is never shown whole, since nobody could read it.
import { entry } from '../derived.ts';
import type { ResolvedConfiguration, ResolvedFeatureType, ResolvedRelationship } from '../resolved.ts';

export const MOST_BOXES = 24;
const MOST_RELATIONSHIPS = 48;

/** Without either, a large model shows the neighbourhood of its most connected feature type. */
export interface DiagramFocus {
  readonly featureID?: string | undefined;
  /** Null stands for the feature types outside any container. */
  readonly container?: string | null | undefined;
  /** Shown as well, wherever they are. */
  readonly alsoIDs?: readonly string[] | undefined;
}

export interface DiagramSelection {
  readonly extent: 'everything' | 'container' | 'neighbourhood';
  /** The feature type at the centre of a neighbourhood. */
  readonly centreID: string | null;
  readonly featureTypes: readonly ResolvedFeatureType[];
  readonly relationships: readonly ResolvedRelationship[];
  /** How many of the configuration's feature types and relationships are not shown. */
  readonly hidden: { readonly featureTypes: number; readonly relationships: number };
}

/** Each feature type's neighbours: its parent, then those related to it, then its children. */
function neighboursOf({ featureTypes, relationships }: ResolvedConfiguration): (id: string) => readonly string[] {
  const neighbours = new Map<string, string[]>();
  const link = (from: string, to: string): unknown => entry(neighbours, from, (): string[] => []).push(to);
  for (const { id, parentID } of featureTypes) if (parentID) link(id, parentID);
  for (const { originID, destinationID } of relationships) {
    link(originID, destinationID);
    link(destinationID, originID);
  }
  for (const { id, parentID } of featureTypes) if (parentID) link(parentID, id);
  return (id) => neighbours.get(id) ?? [];
}

/** As many direct neighbours as fit, and the ring beyond them if all of it does. */
function neighbourhood(centreID: string, around: (id: string) => readonly string[], most: number): string[] {
  const near = [...new Set([centreID, ...around(centreID)])];
  const wider = [...new Set([...near, ...near.flatMap(around)])];
  return wider.length <= most / 2 ? wider : near.slice(0, most);
}

export function selectDiagram(
  configuration: ResolvedConfiguration,
  focus: DiagramFocus = {},
  most: number = MOST_BOXES,
): DiagramSelection {
  const { featureTypes: all, featureTypesByID, relationships } = configuration;
  const around = neighboursOf(configuration);
  // Subtypes are the first to go when there is no room.
  const mostTelling = (types: readonly ResolvedFeatureType[]): string[] =>
    types
      .toSorted((a, b) => Number(a.isSubtype) - Number(b.isSubtype) || around(b.id).length - around(a.id).length)
      .slice(0, most)
      .map(({ id }) => id);
  const show = (
    extent: DiagramSelection['extent'],
    ids: readonly string[],
    centreID: string | null = null,
  ): DiagramSelection => {
    const shown = new Set([...ids, ...(focus.alsoIDs ?? []).filter((id) => featureTypesByID.has(id))]);
    const touchesCentre = ({ originID, destinationID }: ResolvedRelationship): number =>
      Number(originID === centreID || destinationID === centreID);
    const drawn = relationships
      .filter(({ originID, destinationID }) => shown.has(originID) && shown.has(destinationID))
      .sort((a, b) => touchesCentre(b) - touchesCentre(a))
      .slice(0, MOST_RELATIONSHIPS);
    const hidden = { featureTypes: all.length - shown.size, relationships: relationships.length - drawn.length };
    return { extent, centreID, featureTypes: all.filter(({ id }) => shown.has(id)), relationships: drawn, hidden };
  };

  if (focus.container !== undefined)
    return show('container', mostTelling(all.filter(({ container }) => container === focus.container)));
  if (all.length <= most) return show('everything', mostTelling(all));
  const centreID = featureTypesByID.get(focus.featureID ?? '')?.id ?? mostTelling(all)[0] ?? '';
  return show('neighbourhood', neighbourhood(centreID, around, most), centreID);
}
