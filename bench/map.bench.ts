// Parcels on the map, beside the same GeoJSON in a plain MapLibre source.
import type { Page } from '@playwright/test';
import { MapDriver } from '../e2e/support/map.ts';
import type { Studio } from '../e2e/support/studio.ts';
import { expect, test } from '../e2e/support/test.ts';
import { median, medians, RUNS, recordBeside, timed } from './support/figures.ts';
import { untilPainted } from './support/frames.ts';
import * as inputs from './support/inputs.ts';

const MAP = '[aria-label=Map][aria-busy]';

interface View {
  readonly width: number;
  readonly height: number;
  readonly center: [number, number];
  readonly zoom: number;
}

/** Gives the time to the first picture, and then those of edits. */
async function plainMap(page: Page, origin: string, view: View): Promise<number[]> {
  await page.route(`${origin}/plain/*`, (route) => {
    const name = new URL(route.request().url()).pathname.split('/').at(-1);
    if (name === 'page') return route.fulfill({ contentType: 'text/html', body: '<input type="file"><div id="map">' });
    return route.fulfill({ contentType: 'text/javascript', path: `node_modules/maplibre-gl/dist/${name}` });
  });
  await page.goto(`${origin}/plain/page`);
  await page.locator('input').setInputFiles(inputs.parcelsGeoJson());
  return page.evaluate(
    async ([library, { width, height, ...camera }, edits]) => {
      const { Map: MapLibre } = await import(library);
      const container = document.querySelector('div') as HTMLElement;
      Object.assign(container.style, { width: `${width}px`, height: `${height}px` });
      const map = new MapLibre({
        container,
        ...camera,
        fadeDuration: 0,
        style: { version: 8, sources: {}, layers: [] },
      });
      await map.once('load');
      const untilIdle = async (act: () => unknown): Promise<number> => {
        const start = performance.now();
        await act();
        await map.once('idle');
        return performance.now() - start;
      };
      const data = URL.createObjectURL(document.querySelector('input')?.files?.[0] as File);
      const times = [
        await untilIdle(() => {
          map.addSource('parcels', { type: 'geojson', data, promoteId: 'number' });
          map.addLayer({ id: 'fill', type: 'fill', source: 'parcels', paint: { 'fill-opacity': 0.3 } });
          map.addLayer({ id: 'line', type: 'line', source: 'parcels' });
        }),
      ];
      if (map.queryRenderedFeatures().length === 0) throw new Error('The plain map drew nothing.');
      for (let edit = 0; edit < edits; edit++) {
        const update = [{ id: 'P-0000000', addOrUpdateProperties: [{ key: 'owner', value: `owner ${edit}` }] }];
        times.push(await untilIdle(() => map.getSource('parcels').updateData({ update })));
      }
      return times;
    },
    [`${origin}/plain/maplibre-gl.mjs`, view, RUNS] as const,
  );
}

/** Gives the time from choosing the file until the map has drawn it. */
async function openParcels(app: Studio): Promise<number> {
  const [map, path] = [new MapDriver(app), inputs.parcelsGeoJson()];
  await app.newModel('Parcels');
  await map.open();
  const time = await timed(async () => {
    await map.openDataset(path);
    await app.page.waitForFunction(
      (selector) => document.querySelector('[role=grid]') && document.querySelector(selector)?.ariaBusy === 'false',
      MAP,
    );
  });
  expect(await map.ask((shown) => shown.queryRenderedFeatures().length)).toBeGreaterThan(1000);
  return time;
}

test('first picture, and edits', async ({ app, page, origin, browser, cleanProfile }) => {
  const map = new MapDriver(app);
  await openParcels(app);
  await app.screenshot('parcels');
  const view: View = await map.ask((shown) => {
    const { clientWidth: width, clientHeight: height } = shown.getContainer();
    return { width, height, center: shown.getCenter().toArray(), zoom: shown.getZoom() };
  });
  const settling = (act: () => Promise<unknown>): Promise<number> =>
    untilPainted(page, MAP, act, { isRepainted: true });
  const table = app.grid('Parcel features');
  const edit = async (text: string): Promise<number> => {
    await table.element.getByRole('gridcell').nth(1).click();
    await page.keyboard.type(text);
    await map.settled();
    return settling(() => page.keyboard.press('Enter'));
  };
  await app.saved();
  let edits = 0;
  const [editing, undoing, committing] = await medians(
    () => edit(`owner${++edits}`),
    () => settling(() => page.keyboard.press('ControlOrMeta+Z')),
    () => edit(`owner${++edits}`).then(() => settling(() => app.button('Commit').click())),
  );
  await page.close();

  const updates: number[] = [];
  const [ours, theirs] = await medians(
    async () => {
      const other = await cleanProfile();
      return openParcels(other).finally(() => other.page.close());
    },
    async () => {
      const plain = await browser.newPage();
      const [first, ...later] = await plainMap(plain, origin, view).finally(() => plain.close());
      updates.push(...later);
      return first;
    },
  );
  recordBeside('Parcels to the first picture', ours, ['plain MapLibre', theirs], 0.5);
  for (const [work, time] of Object.entries({ Edit: editing, Undo: undoing, Commit: committing }))
    recordBeside(`${work} one of Parcels, until the map settles`, time, ['`updateData`', median(updates)], 0.2);
});
