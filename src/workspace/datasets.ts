// Data files in and out, for the command line and the app.
import type { FeatureCollection } from '../datastore/collection.ts';
import type { DataStore } from '../datastore/datastore.ts';
import { FileError } from '../errors.ts';
import {
  DataStoreFinder,
  type DataStoreParameters,
  FILE_FACTORIES,
  FileDataStore,
  type FileFactory,
} from '../formats/data/finder.ts';
import { inChunks, type Layer, type WrittenFile } from '../formats/data/format.ts';
import { geoJsonText } from '../formats/data/geojson/write.ts';
import { extensionOf, type InputFile } from '../formats/text/input.ts';
import type { DataLayer } from '../validate/finding.ts';

export function openDataset(
  files: readonly InputFile[],
  options: Omit<DataStoreParameters, 'files'> = {},
): Promise<FileDataStore> {
  return DataStoreFinder.getDataStore({ ...options, files });
}

export function layersOf(store: DataStore): DataLayer[] {
  const format = store instanceof FileDataStore ? store.format : undefined;
  return store.getTypeNames().map((name) => ({ features: store.getFeatureSource(name).getFeatures(), format }));
}

/** What was made of a store, with what had to be assumed in reading its file. */
export function withNotesOf<T extends { readonly notes: readonly string[] }>(store: DataStore, result: T): T {
  return store instanceof FileDataStore ? { ...result, notes: [...store.getNotes(), ...result.notes] } : result;
}

/** The format that a file of this name is written in. */
export function outputFormatOf(fileName: string): FileFactory {
  const extension = extensionOf(fileName).replace(/^json$/, 'geojson');
  const factory = FILE_FACTORIES.find(({ extensions }) => extensions[0] === extension);
  if (factory) return factory;
  throw new FileError(fileName, 'the name must end in .gpkg, .geojson, .csv or .zip (for Shapefiles).');
}

function layerOf(features: FeatureCollection): Layer {
  return { type: features.getSchema(), rows: () => features.rows() };
}

/** Writes each collection as a layer of a new file, in the format that the name's extension stands for. */
export async function writeDataset(fileName: string, collections: readonly FeatureCollection[]): Promise<WrittenFile> {
  const { bytes, notes } = await (await outputFormatOf(fileName).load()).write(collections.map(layerOf));
  return { bytes, notes: [...new Set([...collections.flatMap((features) => features.getNotes()), ...notes])] };
}

/** GeoJSON with the features' ids, in large pieces. What it cannot hold is added to `notes`. */
export function streamGeoJson(features: FeatureCollection, notes: Set<string>): Iterable<string> {
  return inChunks(geoJsonText(layerOf(features), { ids: 'feature' }, notes));
}
