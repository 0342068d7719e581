import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const ELSEWHERE = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];
const SOFTWARE_WEBGL = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];

/** The Chromium that comes inside an npm package, with the system libraries that a bare Linux lacks. */
async function packagedBrowser() {
  const { default: packaged, inflate } = await import('@sparticuz/chromium');
  const archives = join(dirname(fileURLToPath(import.meta.resolve('@sparticuz/chromium'))), '../../bin');
  const executablePath = await packaged.executablePath();
  const libraries = join(await inflate(join(archives, 'al2023.tar.br')), 'lib');
  const env = {
    ...process.env,
    LD_LIBRARY_PATH: libraries,
    ...(!existsSync('/etc/fonts') && { FONTCONFIG_PATH: join(tmpdir(), 'fonts') }),
  };
  return { executablePath, args: SOFTWARE_WEBGL, env };
}

/** Launch options for the first Chromium to be had without root: PIM_BROWSER, Playwright's, the system's, a new one. */
export async function findBrowser() {
  if (process.env.PIM_BROWSER === 'packaged') return packagedBrowser();
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const found = process.env.PIM_BROWSER ?? [chromium.executablePath(), ...onPath, ...ELSEWHERE].find(existsSync);
  if (found) return { executablePath: found, args: SOFTWARE_WEBGL };
  if (process.platform === 'linux' && process.arch === 'x64') return packagedBrowser();
  spawnSync('npx playwright install chromium', { stdio: 'inherit', shell: true });
  return { args: SOFTWARE_WEBGL };
}
