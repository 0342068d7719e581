import { Sqlite } from '../database/sqlite.ts';
import type { DataStore } from '../datastore/datastore.ts';
import { openPreviewStore } from '../datastore/preview.ts';
import type { ExportSource } from '../formats/schema/writer.ts';
import { subtypesByParent } from '../model/physical/tables.ts';
import type { ResolvedConfiguration } from '../model/resolved.ts';
import type { Workspace } from './workspace.ts';

/** Lends out the committed preview features, as a configuration shows them. They are a copy, so editing can go on. */
export async function withPreviewCopy<T>(
  workspace: Workspace,
  configuration: ResolvedConfiguration,
  work: (store: DataStore) => T | Promise<T>,
): Promise<T> {
  const copy = await Sqlite.open(workspace.save(), 'The project');
  const store = openPreviewStore(copy, () => configuration);
  try {
    return await work(store);
  } finally {
    store.dispose();
    copy.close();
  }
}

export function previewFeatures(
  workspace: Workspace,
  configuration: ResolvedConfiguration,
): Promise<ExportSource['featuresOf']> {
  return withPreviewCopy(workspace, configuration, (store): ExportSource['featuresOf'] => {
    const rows = new Map(
      store.getTypeNames().map((name) => [name, [...store.getFeatureSource(name).getFeatures().rows()]]),
    );
    const subtypes = subtypesByParent(configuration);
    return ({ id, name }) => {
      const own = rows.get(name) ?? [];
      // A subtype's features go in their parent's table, numbered on from its own.
      const last = own.reduce((highest, row) => Math.max(highest, row.id), 0);
      const more = subtypes.get(id)?.flatMap((subtype) => rows.get(subtype.name) ?? []) ?? [];
      return [...own, ...more.map((row, index) => ({ ...row, id: last + index + 1 }))];
    };
  });
}
