// Times are taken in the page, so that they leave out the driver's own delays.
import type { Page } from '@playwright/test';
import type { Studio } from '../../e2e/support/studio.ts';

/** How long a user looks at the first screen, at the least. */
const READING_MS = 1500;

export const GRID = 'main [role=grid]';

/**
 * From the key press or click in `act` to the frame after the text of `selector` has changed and nothing in it is busy.
 * With `isRepainted`, it is to the frame after the element has been busy and is no longer.
 */
export async function untilPainted(
  page: Page,
  selector: string,
  act: () => Promise<unknown>,
  { isRepainted = false } = {},
): Promise<number> {
  const watch = await page.evaluateHandle(
    ([watched, byBusy]) => {
      const text = (): string | undefined => document.querySelector(watched)?.textContent;
      const isBusy = (): boolean => !!document.querySelector(`${watched}[aria-busy=true], ${watched} [aria-busy=true]`);
      const before = text();
      let [start, hasChanged] = [0, false];
      const begin = (event: Event): void => {
        start = event.timeStamp;
      };
      const events = ['keydown', 'pointerdown', 'change'];
      for (const type of events) addEventListener(type, begin, true);
      const elapsed = new Promise<number>((resolve) =>
        new MutationObserver((_, observer) => {
          hasChanged ||= start > 0 && (byBusy ? isBusy() : text() !== before);
          if (!hasChanged || isBusy() || text() === undefined) return;
          observer.disconnect();
          for (const type of events) removeEventListener(type, begin, true);
          requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
        }).observe(document.body, { subtree: true, childList: true, characterData: true, attributes: true }),
      );
      return { elapsed };
    },
    [selector, isRepainted] as const,
  );
  await act();
  return watch.evaluate(({ elapsed }) => elapsed);
}

/** Opens a .pim file from the first screen, and gives the time until its grid is drawn. */
export async function openFile(app: Studio, path: string): Promise<number> {
  await app.page.waitForTimeout(READING_MS);
  return untilPainted(app.page, GRID, () => app.choose(() => app.button(/^Open a file/).click(), path));
}

/** The longest task on the main thread during `act`, or 0 where none reaches the 50 ms that the browser reports. */
export async function longestTask(page: Page, act: () => Promise<unknown>): Promise<number> {
  const durations = await page.evaluateHandle(() => {
    const seen = [0];
    new PerformanceObserver((list) => seen.push(...list.getEntries().map(({ duration }) => duration))).observe({
      type: 'longtask',
    });
    return seen;
  });
  await act();
  await page.waitForTimeout(200);
  return durations.evaluate((seen) => Math.max(...seen));
}

/** Presses Cancel once the job that `start` begins is well under way, and gives the time until the bar has gone. */
export async function cancelling(page: Page, start: () => Promise<unknown>): Promise<number> {
  const watch = await page.evaluateHandle(() => ({
    elapsed: new Promise<number>((resolve) => {
      let pressed = 0;
      new MutationObserver((_, observer) => {
        const bar = document.querySelector('progress');
        if (pressed && !bar) {
          observer.disconnect();
          resolve(performance.now() - pressed);
        }
        if (pressed || !bar || bar.value < 0.15) return;
        pressed = performance.now();
        bar.parentElement?.querySelector('button')?.click();
      }).observe(document.body, { subtree: true, childList: true, attributes: true });
    }),
  }));
  await start();
  return watch.evaluate(({ elapsed }) => elapsed);
}

/** The longest time for which a progress bar stands still during `act`. */
export async function longestStandstill(page: Page, act: () => Promise<unknown>): Promise<number> {
  const pauses = await page.evaluateHandle(() => {
    const seen: number[] = [];
    let [shown, since]: [number | undefined, number] = [undefined, 0];
    new MutationObserver(() => {
      const value = document.querySelector('progress')?.value;
      if (value === shown) return;
      if (shown !== undefined) seen.push(performance.now() - since);
      [shown, since] = [value, performance.now()];
    }).observe(document.body, { subtree: true, childList: true, attributes: true });
    return seen;
  });
  await act();
  const seen = await pauses.jsonValue();
  if (seen.length < 2) throw new Error('No progress was shown.');
  return Math.max(...seen);
}
