// Records a page with the system's ffmpeg, or else with the one that Playwright downloads.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const FFMPEG = process.env.PIM_FFMPEG ?? 'ffmpeg';

const NO_FFMPEG = `Recording needs ffmpeg, but "${FFMPEG}" does not run and Playwright lacks its own. Do one of these:
  install it, as with "apt-get install ffmpeg" or "brew install ffmpeg"
  set PIM_FFMPEG to its path
  run "npx playwright install ffmpeg"`;

/** Frames come only when the page changes. They are encoded afterwards, which leaves the processor to the app. */
async function withSystemFfmpeg(page, path) {
  const frames = [];
  await page.screencast.start({
    size: page.viewportSize(),
    onFrame: ({ data }) => void frames.push({ data, time: Date.now() }),
  });
  return async () => {
    await page.screencast.stop();
    frames.push({ ...frames.at(-1), time: Date.now() });
    const folder = mkdtempSync(join(tmpdir(), 'pim-demo-'));
    try {
      const list = frames.map(({ data, time }, index) => {
        writeFileSync(join(folder, `${index}.jpg`), data);
        return `file ${index}.jpg\nduration ${((frames[index + 1]?.time ?? time) - time) / 1000}\n`;
      });
      writeFileSync(join(folder, 'frames.txt'), list.join(''));
      const input = ['-f', 'concat', '-i', join(folder, 'frames.txt')];
      const output = ['-vf', 'fps=25,format=yuv420p', '-preset', 'veryfast', '-movflags', '+faststart', path];
      const { status, stderr } = spawnSync(FFMPEG, ['-y', '-loglevel', 'error', ...input, ...output]);
      if (status !== 0) throw new Error(`ffmpeg could not write ${path}: ${stderr}`);
    } finally {
      rmSync(folder, { recursive: true });
    }
    return path;
  };
}

async function withPlaywrightFfmpeg(page, path) {
  await page.screencast.start({ path, size: page.viewportSize() }).catch((error) => {
    throw /ffmpeg/.test(error.message) ? new Error(NO_FFMPEG) : error;
  });
  return () => page.screencast.stop().then(() => path);
}

/** Starts recording. Returns a function that finishes the video and gives its path, which is `stem` and an extension. */
export function record(page, stem) {
  mkdirSync(dirname(stem), { recursive: true });
  const hasOwn = spawnSync(FFMPEG, ['-version']).status === 0;
  return hasOwn ? withSystemFfmpeg(page, `${stem}.mp4`) : withPlaywrightFfmpeg(page, `${stem}.webm`);
}
