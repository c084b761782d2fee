// The service worker. The network comes first, so a new release shows at once; the copy of the
// last release that was seen whole serves when there is no network.

/** The site's files and a digest of them, which scripts/site.js fills in. */
declare const RELEASE: { name: string; files: string[] };

interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const worker = globalThis as unknown as {
  registration: { scope: string };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};
// Several copies of the site may share an origin, and so its caches.
const family = `annealab ${worker.registration.scope} `;
const cacheName = family + RELEASE.name;

async function storeRelease(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll(RELEASE.files.map((file) => new Request(file, { cache: "no-cache" })));
  await worker.skipWaiting();
}

async function deleteOlderReleases(): Promise<void> {
  for (const name of await caches.keys()) {
    if (name.startsWith(family) && name !== cacheName) await caches.delete(name);
  }
}

worker.addEventListener("install", (event) => {
  event.waitUntil(storeRelease());
});

worker.addEventListener("activate", (event) => {
  event.waitUntil(deleteOlderReleases());
});

worker.addEventListener("fetch", (event) => {
  const url = new URL(event.request.url);
  const file = (url.origin + url.pathname).replace(worker.registration.scope, "") || "./";
  if (event.request.method !== "GET" || !RELEASE.files.includes(file)) return;
  const stored = async (): Promise<Response> => (await caches.match(file, { cacheName })) ?? Response.error();
  event.respondWith(fetch(url, { cache: "no-cache" }).catch(stored));
});

export {};
