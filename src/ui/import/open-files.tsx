import { whileBusy } from '../state/projects.ts';
import { session } from '../state/session.ts';

export async function openFiles([file]: readonly File[]): Promise<void> {
  if (file) await whileBusy(`Opening ${file.name}…`, () => session.openFile(file));
}
