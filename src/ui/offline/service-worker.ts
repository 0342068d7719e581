// Answers every request for the app's own files from one version of it. Built on its own, as sw.js.
import { type PrecacheEntry, precacheAndRoute } from 'workbox-precaching';

/** Filled in by the build. */
declare const APP_FILES: PrecacheEntry[];

/** TypeScript's own description of a service worker cannot share a project with the DOM's. */
interface Scope {
  readonly registration: ServiceWorkerRegistration;
  readonly clients: {
    claim(): Promise<void>;
    matchAll(options: { includeUncontrolled: boolean }): Promise<{ readonly url: string }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener(
    type: 'activate' | 'message',
    listener: (event: MessageEvent & { waitUntil(work: Promise<unknown>): void }) => void,
  ): void;
}
declare const self: Scope;

precacheAndRoute(APP_FILES, { ignoreURLParametersMatching: [/.*/] });

// The tab of the first visit then works offline too, without a reload.
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));

/** Taking over deletes the older version's files, which any other open tab may still need. */
async function takeOverIfAlone(): Promise<boolean> {
  const { scope } = self.registration;
  const windows = await self.clients.matchAll({ includeUncontrolled: true });
  const tabs = windows.filter(({ url }) => [scope, `${scope}index.html`].includes(url.replace(/[?#].*/, '')));
  if (tabs.length > 1) return false;
  void self.skipWaiting();
  return true;
}

self.addEventListener('message', (event) =>
  event.waitUntil(takeOverIfAlone().then((isAlone) => event.ports[0]?.postMessage(isAlone))),
);
