// The app's IndexedDB database as JSON, with the values that JSON lacks spelt out.

export function dumpStorage(page) {
  return page.evaluate(async () => {
    const done = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const db = await done(indexedDB.open('pim-studio'));
    const stores = [];
    for (const name of db.objectStoreNames) {
      const store = db.transaction(name).objectStore(name);
      const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
      stores.push({ name, keyPath: store.keyPath, keys, values });
    }
    db.close();
    return JSON.stringify({ version: db.version, stores }, (_, value) => {
      if (value instanceof Map) return { $map: [...value] };
      if (value instanceof Uint8Array)
        return { $bytes: btoa(Array.from(value, (byte) => String.fromCharCode(byte)).join('')) };
      return typeof value === 'bigint' ? { $bigint: String(value) } : value;
    });
  });
}

/** Replaces the database, on a page of the app's origin on which the app is not running. */
export async function restoreStorage(page, origin, dump) {
  await page.route(`${origin}/blank`, (route) =>
    route.fulfill({ contentType: 'text/html', body: '<link rel="icon" href="data:,">' }),
  );
  await page.goto(`${origin}/blank`);
  await page.evaluate(async (json) => {
    const { version, stores } = JSON.parse(json, (_, value) => {
      if (value?.$map) return new Map(value.$map);
      if (value?.$bytes !== undefined)
        return Uint8Array.from(atob(value.$bytes), (character) => character.charCodeAt(0));
      return value?.$bigint ? BigInt(value.$bigint) : value;
    });
    indexedDB.deleteDatabase('pim-studio');
    const request = indexedDB.open('pim-studio', version);
    request.onupgradeneeded = () => {
      for (const { name, keyPath, keys, values } of stores) {
        const store = request.result.createObjectStore(name, { keyPath });
        for (const [index, value] of values.entries()) store.put(value, keyPath ? undefined : keys[index]);
      }
    };
    await new Promise((resolve) => request.addEventListener('success', resolve));
    request.result.close();
  }, dump);
}

/** The text of each spare copy. A name in a .pim file shows in it. */
export function spareCopies(page) {
  return page.evaluate(async () => {
    const responses = await (await caches.open('pim-studio-spares')).matchAll();
    return Promise.all(responses.map((response) => response.text()));
  });
}
