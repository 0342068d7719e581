import { wrap } from 'comlink';
import type { Announcement, Session } from '../worker/session.ts';

const worker = new Worker(new URL('../worker/main.ts', import.meta.url), { type: 'module' });

/** The page's only way to the project. */
export const session = wrap<Session>(worker);

/** Returns the way to stop listening. */
export function onAnnouncement(listener: (announcement: Announcement) => void): () => void {
  const handle = ({ data }: MessageEvent<Announcement | object>): void => {
    if ('event' in data) listener(data);
  };
  worker.addEventListener('message', handle);
  return () => worker.removeEventListener('message', handle);
}
