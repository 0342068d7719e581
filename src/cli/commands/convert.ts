import type { Command } from 'commander';
import {
  addDataOptions,
  addSelectionOptions,
  type DataOptions,
  openData,
  type SelectionOptions,
  selectFeatures,
} from '../data.ts';
import { requireWritable, writeOutput } from '../files.ts';
import { forceOption } from '../options.ts';
import type { Terminal } from '../terminal.ts';

interface ConvertOptions extends DataOptions, SelectionOptions {
  readonly output: string;
  readonly force?: boolean;
}

export function addConvert(program: Command, terminal: Terminal): void {
  const command = program
    .command('convert')
    .description('write features in another format')
    .argument('<data>', 'a GeoPackage, a Shapefile or a zip of some, or a GeoJSON or CSV file')
    .requiredOption('-o, --output <file>', 'a name ending in .gpkg, .geojson, .csv or .zip (for Shapefiles)')
    .addOption(forceOption());
  addDataOptions(addSelectionOptions(command)).action(async (path: string, options: ConvertOptions) => {
    const { output, force, layer, filter, crs, sourceCrs } = options;
    const { outputFormatOf, writeDataset } = await import('../../workspace/datasets.ts');
    const { format } = outputFormatOf(output);
    requireWritable(output, force);
    const store = await openData(path, options);
    // A plain copy in the same format keeps what only that format can hold, such as a GeoPackage's tiles.
    const isCopy = format === store.format && (layer ?? filter ?? crs ?? sourceCrs) === undefined;
    const { bytes, notes } = isCopy
      ? await store.save()
      : await writeDataset(output, await selectFeatures(store, options));
    await writeOutput(output, bytes, force);
    for (const note of [...store.getNotes(), ...notes]) terminal.note(`note: ${note}`);
    store.dispose();
  });
}
