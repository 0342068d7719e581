// The browser is killed at seeded moments. Each time, the project reopens sound, with every edit that was shown as saved.
import { appendFileSync, writeFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import fc from 'fast-check';
import { spareCopies } from './support/storage-dump.ts';
import { expect, test } from './support/test.ts';

const KILLS = 10;
/** Enough changed rows to bring on a snapshot, which follows a pause of three seconds. */
const FIELDS = 1100;

const dictionary = (type) => ({
  name: `${type}.csv`,
  content: [
    'Feature Class,Field Name,Type',
    ...Array.from({ length: FIELDS }, (_, index) => `${type},${type}_${index},Text`),
  ].join('\n'),
});

async function startImport(app, name) {
  await app.drop(dictionary(name));
  await app.fill({ Merged: true });
  await app.button('Import', app.dialog).click();
}

async function untilSaved(app, name, saved) {
  await expect(app.grid('Feature types').row(name)).toBeAttached();
  await app.saved();
  saved.push(name);
}

/** Each starts some work, and returns the rest of it and the moment of the kill, which `share` picks from 0 to 1. */
const ACTIVITIES = {
  async edits({ app, round, saved, share }) {
    const add = async (name) => {
      await app.grid('Feature types').add(name);
      await untilSaved(app, name, saved);
    };
    // A slow machine may finish no edit before any of the kills.
    if (round === 0) await add('First');
    const work = async () => {
      for (let edit = 0; ; edit++) await add(`Edit${round}_${edit}`);
    };
    return { rest: work(), moment: pause(100 + 1200 * share) };
  },
  async 'an import'({ app, round, saved, share }) {
    await startImport(app, `Import${round}`);
    return { rest: untilSaved(app, `Import${round}`, saved), moment: pause(600 * share) };
  },
  async 'a snapshot'({ app, profile, round, saved, share }) {
    await startImport(app, `Import${round}`);
    await untilSaved(app, `Import${round}`, saved);
    // A snapshot is written in some milliseconds, so the kill is aimed at its writes, once the import's are over.
    const write = 1 + Math.floor(4 * share);
    return { moment: pause(1500).then(() => profile.writes(write, 2500)) };
  },
};

async function startProject(profile, origin) {
  const app = await profile.launch(origin);
  await app.newModel('Durable');
  await app.saved();
  return { app, url: app.page.url() };
}

async function reopen(profile, url, when) {
  const app = await profile.launch(url);
  // By its text, so that a failure says what was shown instead.
  await expect(app.page.locator('body'), when).toContainText(/Durable.*Feature types/);
  await expect(app.button('Model: Durable')).toBeVisible();
  await expect(app.page.locator('body'), when).not.toContainText('spare copy');
  return app;
}

for (const [seed, [during, activity]] of Object.entries(ACTIVITIES).entries()) {
  test(`killed ${KILLS} times during ${during}`, async ({ origin, profile }) => {
    test.slow();
    const saved = [];
    const moments = [];
    let { app, url } = await startProject(profile, origin);

    for (const [round, thousandths] of fc.sample(fc.noBias(fc.nat(999)), { seed, numRuns: KILLS }).entries()) {
      const { rest, moment } = await activity({ app, profile, round, saved, share: thousandths / 1000 });
      moments.push(moment);
      // What is still under way fails when the browser goes.
      await Promise.all([rest?.catch(() => {}), moment.then(() => profile.kill())]);

      app = await reopen(profile, url, `after kill ${round + 1}`);
      const file = await app.savedDatabase();
      expect([file.rows('PRAGMA integrity_check'), file.rows('PRAGMA foreign_key_check')]).toEqual([[['ok']], []]);
      const types = file.rows(
        'SELECT featureName, (SELECT count(*) FROM pimFeatureAttribute u WHERE u.featureID = f.featureID) FROM pimFeatureType f',
      );
      expect(types.map(([name]) => name)).toEqual(expect.arrayContaining(saved));
      // An import is there whole or not at all.
      expect(types.filter(([name, uses]) => name.startsWith('Import') && uses !== FIELDS)).toEqual([]);
      file.close();
    }
    if (during !== 'an import') expect(saved.length).toBeGreaterThan(0);
    if (during === 'a snapshot') expect(await Promise.all(moments), 'kills that met a write').toContain(true);
  });
}

test('a write that a kill cut in half does not cost the project on the visit after next', async ({
  origin,
  profile,
}) => {
  let { app, url } = await startProject(profile, origin);
  await profile.quit();
  const log = profile.logs().at(-1);
  // The header of a record of 198 bytes, without them.
  appendFileSync(log, Buffer.from([1, 2, 3, 4, 198, 0, 1]));

  app = await reopen(profile, url, 'on the next visit');
  await app.grid('Feature types').add('Later');
  await untilSaved(app, 'Later', []);
  await expect.poll(() => profile.logs()).not.toContain(log);
  await profile.kill();

  app = await reopen(profile, url, 'on the visit after');
  await expect(app.grid('Feature types').names).toHaveText(['Later']);
});

test('when the browser erases its damaged storage, each project comes back from its spare copy', async ({
  origin,
  profile,
}) => {
  let { app, url } = await startProject(profile, origin);
  await app.grid('Feature types').add('Well');
  await app.command('Close the model');
  await app.newModel('Unwanted');
  await app.command('Close the model');
  await app.menu('Actions for Unwanted', 'Delete');
  await app.submit({}, 'Delete');
  await app.newModel('Other');
  await expect.poll(async () => (await spareCopies(app.page)).length).toBe(2);
  await profile.quit();
  for (const manifest of profile.files(/MANIFEST/)) writeFileSync(manifest, 'rubbish');

  app = await profile.launch(url);
  await expect(app.page.getByRole('alert')).toContainText('The browser has lost this model');
  await expect(app.grid('Feature types').names).toHaveText(['Well']);
  await app.screenshot('recovered');
  await app.grid('Feature types').add('Pump');
  await untilSaved(app, 'Pump', []);
  await app.reload();
  await expect(app.grid('Feature types').names).toHaveText(['Pump', 'Well']);
  await expect(app.page.getByRole('alert')).toBeHidden();

  await app.command('Close the model');
  const recent = app.page.getByRole('region', { name: 'Recent models' }).getByRole('link');
  await expect(recent).toContainText([/^Durable.*not saved to a file/, /^Other.*Only its spare copy/]);
  await expect(recent).toHaveCount(2);
  await app.screenshot('lost');
  await recent.last().click();
  await expect(app.button('Model: Other')).toBeVisible();
});
