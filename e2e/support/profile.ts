// A browser profile on disk, which outlives the browsers that are started in it and killed.
import { mkdtempSync, readdirSync, rmSync, watch } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { chromium } from '@playwright/test';
import { findBrowser } from './browser.ts';
import { Studio } from './studio.ts';

export class Profile {
  #testInfo;
  #folder;
  #indexedDB;
  /** A killed browser leaves its temporary files behind. */
  #temporary = mkdtempSync(join(tmpdir(), 'pim-'));
  #context;
  #processID;

  constructor(testInfo) {
    this.#testInfo = testInfo;
    this.#folder = testInfo.outputPath('profile');
    this.#indexedDB = join(this.#folder, 'Default', 'IndexedDB');
  }

  async launch(url) {
    const { env = process.env, ...options } = await findBrowser();
    this.#context = await chromium.launchPersistentContext(this.#folder, {
      ...options,
      env: { ...env, TMPDIR: this.#temporary },
    });
    const [page] = this.#context.pages();
    await page.goto(url);
    const session = await this.#context.browser().newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    this.#processID = processInfo.find(({ type }) => type === 'browser').id;
    return new Studio(page, this.#testInfo);
  }

  async kill() {
    const closed = new Promise((resolve) => this.#context.on('close', resolve));
    // Playwright starts the browser as the leader of a group, which has all its processes.
    process.kill(process.platform === 'win32' ? this.#processID : -this.#processID, 'SIGKILL');
    await closed;
  }

  async quit() {
    await this.#context?.close();
  }

  async dispose() {
    await this.quit();
    rmSync(this.#temporary, { recursive: true, force: true });
  }

  /** The paths of some of IndexedDB's files, in order. */
  files(pattern) {
    const folders = readdirSync(this.#indexedDB).filter((name) => name.endsWith('.leveldb'));
    const paths = folders.flatMap((folder) =>
      readdirSync(join(this.#indexedDB, folder)).map((name) => join(folder, name)),
    );
    return paths
      .filter((path) => pattern.test(path))
      .map((path) => join(this.#indexedDB, path))
      .sort();
  }

  /** LevelDB, in which Chromium keeps IndexedDB, writes each change to the last of these. */
  logs() {
    return this.files(/\d+\.log$/);
  }

  /** Resolves as IndexedDB's log is written to for the `count`th time from now, or else after `patience` ms. Says which. */
  async writes(count, patience) {
    const done = new AbortController();
    const isMet = await new Promise((resolve) => {
      let seen = 0;
      const onChange = (_, name) => name.endsWith('.log') && ++seen === count && resolve(true);
      watch(dirname(this.logs()[0]), { signal: done.signal }, onChange);
      setTimeout(resolve, patience, false);
    });
    // Not yet, as the caller must act before the write is over.
    setImmediate(() => done.abort());
    return isMet;
  }
}
