import type { Storage } from '../../../datastore/storage.ts';
import { decodeText } from '../../text/decode.ts';
import {
  type DataFormat,
  encodeText,
  type Layer,
  layersOf,
  type OpenFile,
  onlyLayer,
  SingleLayerStorage,
  type WrittenFile,
} from '../format.ts';
import { readGeoJson } from './read.ts';
import { type Dialect, geoJsonText } from './write.ts';

/** Ids are written only where a reader could not get them by counting. */
function plainDialect({ rows }: Layer): Dialect {
  let expected = 1;
  for (const { id } of rows()) if (id !== expected++) return { ids: 'row' };
  return { ids: 'none' };
}

async function write(layers: readonly Layer[], dialect?: Dialect): Promise<WrittenFile> {
  const layer = onlyLayer(layers, 'GeoJSON');
  const notes = new Set<string>();
  const bytes = encodeText(geoJsonText(layer, dialect ?? plainDialect(layer), notes));
  return { bytes, notes: [...notes] };
}

function fileOf(storage: Storage, notes: readonly string[], dialect?: Dialect): OpenFile {
  return { storage, notes, save: () => write(layersOf(storage), dialect) };
}

export const format: DataFormat = {
  async open([{ name, bytes }], options) {
    const { type, rows, notes, dialect } = await readGeoJson(decodeText(bytes, name, options), name, options.crs);
    const storage = new SingleLayerStorage();
    storage.replaceTable(type, rows);
    return fileOf(storage, notes, dialect);
  },
  create: async () => fileOf(new SingleLayerStorage(), []),
  write,
};
