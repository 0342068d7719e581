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
  sidecarOf,
  type WrittenFile,
} from '../format.ts';
import { readPrj } from '../prj.ts';
import { readCsv } from './read.ts';
import { csvText, type Dialect, PLAIN } from './write.ts';

async function write(layers: readonly Layer[], dialect = PLAIN): Promise<WrittenFile> {
  const notes = new Set<string>();
  const bytes = encodeText(csvText(onlyLayer(layers, 'CSV'), dialect, notes));
  return { bytes, notes: [...notes] };
}

function fileOf(storage: Storage, notes: readonly string[], dialect?: Dialect): OpenFile {
  return { storage, notes, save: () => write(layersOf(storage), dialect) };
}

export const format: DataFormat = {
  async open(files, options) {
    const [file] = files;
    const prjNotes: string[] = [];
    const crs = options.crs ?? (await readPrj(sidecarOf(files, file, 'prj'), prjNotes));
    const text = decodeText(file.bytes, file.name, options);
    const { type, rows, notes, questions, dialect } = await readCsv(text, file.name, { ...options, crs });
    const storage = new SingleLayerStorage();
    storage.replaceTable(type, rows);
    return { ...fileOf(storage, [...prjNotes, ...notes], dialect), questions };
  },
  create: async () => fileOf(new SingleLayerStorage(), []),
  write,
};
