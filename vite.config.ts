import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vitest/config';
import { licences } from './scripts/build/licences.ts';
import { serviceWorker } from './scripts/build/service-worker.ts';
import { CONTENT_SECURITY_POLICY } from './src/content-security-policy.ts';

/** In the page itself, so that it holds on any static host. The development server needs inline scripts. */
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: CONTENT_SECURITY_POLICY } },
  ],
};

/** `vite build` makes the app; `vite build --ssr` makes the `pim` command and the library. */
export default defineConfig(({ isSsrBuild }) => {
  // The service worker is built last, as it lists licences.txt.
  const { collect, write } = licences(isSsrBuild ? [] : ['workbox-precaching']);
  return {
    base: './',
    plugins: [react(), contentSecurityPolicy, collect(), write, !isSsrBuild && serviceWorker],
    worker: { format: 'es', plugins: () => [collect()] },
    // Vite does not look inside workers for dependencies, and reloads the page when it meets one late.
    optimizeDeps: { entries: ['index.html', 'src/ui/worker/main.ts'] },
    ssr: isSsrBuild ? { noExternal: true, external: ['sql.js'] } : {},
    build: isSsrBuild
      ? {
          outDir: 'dist/node',
          copyPublicDir: false,
          rolldownOptions: {
            input: { pim: 'src/cli/pim.ts', index: 'src/index.ts' },
            checks: { bundlerTimings: false },
          },
        }
      : {
          outDir: 'dist/app',
          // The EPSG definitions are one chunk of 8.5 MB, which loads only when a CRS needs it.
          chunkSizeWarningLimit: 9000,
          rolldownOptions: { checks: { moduleLevelDirective: false, bundlerTimings: false } },
        },
    test: { include: ['src/**/*.test.ts'], maxWorkers: 2, testTimeout: 120_000, hookTimeout: 120_000 },
  };
});
