import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { build, type Plugin } from 'vite';

const FILE_NAME = 'sw.js';

/** Writes the service worker of the app that is in `folder`, with a list of every file there. */
export async function writeServiceWorker(folder: string): Promise<void> {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .filter((url) => url !== FILE_NAME)
    .sort();
  const hashOf = (url: string): string =>
    createHash('sha256')
      .update(readFileSync(join(folder, url)))
      .digest('hex');
  // An asset's name has its hash already, so the browser may take the copy that the page has just loaded.
  const entries = files.map((url) => ({ url, revision: url.startsWith('assets/') ? null : hashOf(url) }));
  await build({
    configFile: false,
    logLevel: 'warn',
    define: { APP_FILES: JSON.stringify(entries) },
    build: {
      outDir: folder,
      emptyOutDir: false,
      copyPublicDir: false,
      rolldownOptions: {
        input: 'src/ui/offline/service-worker.ts',
        // Not every browser takes a module as a service worker.
        output: { format: 'iife', entryFileNames: FILE_NAME },
        checks: { bundlerTimings: false },
      },
    },
  });
}

export const serviceWorker: Plugin = {
  name: 'service-worker',
  apply: 'build',
  writeBundle: ({ dir }) => writeServiceWorker(dir as string),
};
