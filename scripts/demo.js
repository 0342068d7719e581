// `npm run demo`: plays the stories in e2e/demos/ through Playwright.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Command, Option } from 'commander';

const files = readdirSync('e2e/demos').filter((file) => file.endsWith('.spec.ts'));
const stories = new Map(files.sort().map((file) => [file.replace(/^\d+-|\.spec\.ts$/g, ''), file]));
const names = [...stories.keys()].join(', ');

const program = new Command('npm run demo --')
  .description('Plays captioned stories in a browser window, or records them where there is no display.')
  .argument('[story...]', `${names} (default: all)`)
  .option('--record', 'write videos to videos/ instead of opening a window')
  .addOption(new Option('--pictures', 'rewrite the pictures in docs/images/').conflicts('record'))
  .parse();

const chosen = program.args.map(
  (name) => stories.get(name) ?? program.error(`There is no story "${name}". There are: ${names}.`),
);

function chooseMode({ record, pictures }) {
  if (pictures) return 'pictures';
  if (record) return 'record';
  if (process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY) return 'watch';
  console.log('There is no display, so the stories are recorded to videos/.');
  return 'record';
}

const mode = chooseMode(program.opts());
const { status } = spawnSync(
  process.execPath,
  [
    createRequire(import.meta.url).resolve('@playwright/test/cli'),
    'test',
    ...(chosen.length > 0 ? chosen : files).map((file) => `e2e/demos/${file}`),
    ...['--workers=1', '--max-failures=1', '--timeout=0'],
    ...(mode === 'watch' ? ['--headed'] : []),
  ],
  { stdio: 'inherit', env: { ...process.env, PIM_DEMO: mode } },
);
process.exit(status ?? 1);
