import type { Draft, DraftConstraint } from '../draft.ts';
import { foldName, freeName } from '../names.ts';

/** Several drafts as one. Constraints of one name are kept once if they are alike, and told apart if they are not. */
export function joinDrafts(drafts: readonly Draft[]): Draft {
  const [first] = drafts;
  if (first && drafts.length === 1) return first;
  const constraints = new Map<string, DraftConstraint>();
  const featureTypes = drafts.flatMap((draft) => {
    const renamed = new Map<string | null | undefined, string>();
    for (const constraint of draft.constraints) {
      const rival = constraints.get(foldName(constraint.name));
      const differs = rival && JSON.stringify(rival) !== JSON.stringify(constraint);
      const name = differs ? freeName(constraint.name, constraints.values()) : constraint.name;
      constraints.set(foldName(name), { ...constraint, name });
      renamed.set(constraint.name, name);
    }
    const repoint = <T extends { readonly constraint?: string | null | undefined }>(use: T): T => ({
      ...use,
      constraint: renamed.get(use.constraint) ?? use.constraint,
    });
    return draft.featureTypes.map((type) => ({
      ...type,
      attributes: type.attributes.map(repoint),
      specialises: type.specialises?.map(repoint),
    }));
  });
  return {
    featureTypes,
    constraints: [...constraints.values()],
    relationships: drafts.flatMap((draft) => draft.relationships),
  };
}
