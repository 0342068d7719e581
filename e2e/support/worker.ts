// Faults, planted in the Worker that holds the project.

export const workerOf = (page) => page.workers().find((worker) => worker.url().includes('/main-'));

/** Makes IndexedDB refuse writes to the stores that match, as when it is full. Without a pattern, it has room again. */
export function refuseWrites(page, stores) {
  return workerOf(page).evaluate((pattern) => {
    const { prototype } = IDBObjectStore;
    self.writers ??= { put: prototype.put, add: prototype.add };
    for (const [name, write] of Object.entries(self.writers))
      prototype[name] = function (...parts) {
        if (pattern?.test(this.name)) throw new DOMException('There is no room.', 'QuotaExceededError');
        return write.apply(this, parts);
      };
  }, stores);
}

/** Keeps the Worker busy from now on, until the returned function is called. */
export async function occupy(page) {
  let onRoute = () => {};
  const held = new Promise((resolve) => {
    onRoute = resolve;
  });
  await page.context().route('**/occupied', (route) => onRoute(route));
  await workerOf(page).evaluate(() => {
    const request = new XMLHttpRequest();
    request.open('GET', '/occupied', false);
    setTimeout(() => request.send());
  });
  const route = await held;
  return () => route.fulfill({ body: '' });
}

/** Holds the Worker in the middle of a job, by withholding code that it needs. Returns the way to let it go on. */
export async function stall(page, chunk) {
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(`**/assets/${chunk}-*.js`, async (route) => route.continue(await released));
  return () => release();
}
