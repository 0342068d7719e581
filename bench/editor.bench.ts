// The model editor, in the browser.
import { gzipSync } from 'node:zlib';
import type { Response } from '@playwright/test';
import { MapDriver } from '../e2e/support/map.ts';
import type { Studio } from '../e2e/support/studio.ts';
import { expect, test } from '../e2e/support/test.ts';
import { median, medians, percentile, RUNS, recordAlone, recordBeside, recordWithin } from './support/figures.ts';
import { cancelling, GRID, longestStandstill, longestTask, openFile, untilPainted } from './support/frames.ts';
import * as inputs from './support/inputs.ts';

const PRESSES = 40;
/** Without the map beside it, which waits for the user to pause. */
const PAGE = 'main > .split > .column.grow';

/** By kind of work, the time from each key press to its frame. */
async function keyTimes(app: Studio): Promise<Record<string, number[]>> {
  const { page } = app;
  const presses = async (selector: string, keyOf: (index: number) => Promise<string> | string): Promise<number[]> => {
    const times: number[] = [];
    for (let index = 0; index < PRESSES; index++) {
      const key = await keyOf(index);
      // About the pace of a quick typist.
      await page.waitForTimeout(120);
      times.push(await untilPainted(page, selector, () => page.keyboard.press(key)));
    }
    return times;
  };
  await app.section('Feature types');
  await page.getByRole('treeitem').nth(2).click();
  await app.saved();
  // What happens once, on opening, is over first.
  await new MapDriver(app).settled();
  await app.button(/^Problems \d/).waitFor();
  const selecting = await presses(PAGE, (index) => (index % 4 < 2 ? 'Alt+J' : 'Alt+K'));
  await page
    .getByRole('grid')
    .getByRole('gridcell')
    .first()
    .click({ position: { x: 5, y: 5 } });
  const editing = await presses(GRID, async (index) => {
    if (index > 0) await page.keyboard.press('ArrowUp');
    await page.keyboard.type(`renamed${index}`);
    return 'Enter';
  });
  const undoing = await presses(GRID, () => 'ControlOrMeta+Z');
  await page.keyboard.press('ControlOrMeta+K');
  await app.dialog.getByRole('combobox').fill('r');
  const searching = await presses('[cmdk-list]', (index) => (index % 2 ? 'Backspace' : 'o'));
  await page.close();
  return { 'A cell edit': editing, 'An undo': undoing, 'A search': searching, 'Selecting a feature type': selecting };
}

test('key presses', async ({ cleanProfile }) => {
  const paths = [undefined, inputs.largeModel(), inputs.tenTimesLargeModel()];
  const results = paths.map((): Record<string, number[]>[] => []);
  for (let run = 0; run < RUNS; run++) {
    for (const [index, path] of paths.entries()) {
      const app = await cleanProfile();
      await (path ? openFile(app, path) : app.openExample());
      results[index].push(await keyTimes(app));
    }
  }
  for (const work of Object.keys(results[0][0])) {
    const [example, large, larger] = results.map((runs) => median(runs.map((times) => percentile(times[work], 0.95))));
    recordWithin(`${work} in Large, p95`, large, 50);
    recordBeside('The same', large, ['the example', example], 1.5);
    recordBeside('The same in ten times Large', larger, ['Large', large], 1.5);
  }
});

test('opening and switching', async ({ app, cleanProfile }) => {
  const model = inputs.largeModel();
  const [opening] = await medians(async () => {
    const other = await cleanProfile();
    const time = await openFile(other, model);
    await other.page.close();
    return time;
  });
  recordWithin('Open Large', opening, 1000);

  await openFile(app, model);
  await app.command('New profile or extension');
  await app.submit({ Name: 'Trial' }, 'Create profile');
  const times: number[] = [];
  for (const name of ['Gold', 'Trial', 'Gold', 'Trial', 'Gold', 'Trial'])
    times.push(await untilPainted(app.page, PAGE, () => app.menu(/^Configuration:/, new RegExp(`^${name} `))));
  recordWithin('Switch configuration in Large', median(times), 100);
});

test('the main thread in an import', async ({ cleanProfile }) => {
  const dictionary = inputs.largeDictionary();
  const read = (app: Studio): Promise<void> => app.choose(() => app.button(/^Open a/).click(), ...dictionary);
  const importAll = async (app: Studio): Promise<void> => {
    await read(app);
    await app.submit({}, 'Import');
    await app.saved();
  };
  const afresh = (measure: typeof longestTask, act: typeof read) => async (): Promise<number> => {
    const app = await cleanProfile();
    return measure(app.page, () => act(app)).finally(() => app.page.close());
  };
  const [longest, still, cancelled] = await medians(
    afresh(longestTask, importAll),
    afresh(longestStandstill, importAll),
    afresh(cancelling, read),
  );
  recordWithin('Longest task while Large is imported and saved', longest, 100);
  recordAlone('Longest standstill of its progress', still);
  recordWithin('Cancel an import', cancelled, 500);
});

test('the first screen', async ({ page, origin }) => {
  const scripts: Response[] = [];
  page.on('response', (response) => response.request().resourceType() === 'script' && scripts.push(response));
  await page.goto(origin);
  await expect(page.getByRole('button', { name: /^Open the example/ })).toBeVisible();
  await page.waitForLoadState('networkidle');
  const paintedAt = await page.evaluate(
    () => performance.timeOrigin + performance.getEntriesByName('first-contentful-paint')[0].startTime,
  );
  // The Worker is started before the paint, though its request may go out after it.
  const workers = page.workers().map((worker) => worker.url());
  const before = scripts.filter(
    (response) => workers.includes(response.url()) || response.request().timing().startTime < paintedAt,
  );
  const sizes = await Promise.all(before.map(async (response) => gzipSync(await response.body()).length / 1000));
  recordWithin(
    'JavaScript before the first screen, gzipped',
    sizes.reduce((sum, size) => sum + size),
    200,
    'kB',
  );
});
