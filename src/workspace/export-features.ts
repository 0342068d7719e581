import { Sqlite } from '../database/sqlite.ts';
import { openPreviewStore } from '../datastore/preview.ts';
import type { ExportSource } from '../formats/schema/writer.ts';
import type { ResolvedConfiguration } from '../model/resolved.ts';
import type { Workspace } from './workspace.ts';

/** The committed preview features, as a configuration shows them. They are read from a copy, so editing can go on. */
export async function previewFeatures(
  workspace: Workspace,
  configuration: ResolvedConfiguration,
): Promise<ExportSource['featuresOf']> {
  const copy = await Sqlite.open(workspace.save(), 'The project');
  const store = openPreviewStore(copy, () => configuration);
  try {
    const rows = new Map(
      store.getTypeNames().map((name) => [name, [...store.getFeatureSource(name).getFeatures().rows()]]),
    );
    return ({ name }) => rows.get(name) ?? [];
  } finally {
    store.dispose();
    copy.close();
  }
}
