// Slows Playwright's own actions to a person's, so that neither the driver nor a story has to know that it is watched.

const TYPING_MS = 55;
const PAUSE_MS = 350;
const GLIDE_MS = 450;
const FRAME_MS = 20;

/** Returns a function that restores full speed. */
export function pace(page, stage) {
  const { mouse, keyboard } = page;
  const locators = Object.getPrototypeOf(page.locator('html'));
  const pause = (ms = PAUSE_MS) => page.waitForTimeout(ms);
  const jump = mouse.move.bind(mouse);
  const restorers = [];

  /** `slowly` gets the original method, the object on which it was called, and the arguments. */
  function replace(owner, name, slowly) {
    const original = owner[name];
    owner[name] = function (...args) {
      return slowly(original.bind(this), this, ...args);
    };
    restorers.push(() => Object.assign(owner, { [name]: original }));
  }

  let at = [page.viewportSize().width / 2, page.viewportSize().height / 2];
  async function glide(...to) {
    const start = Date.now();
    for (let done = 0; done < 1; ) {
      await pause(FRAME_MS);
      done = Math.min(1, (Date.now() - start) / GLIDE_MS);
      const eased = done * done * (3 - 2 * done);
      await jump(...at.map((from, axis) => from + (to[axis] - from) * eased));
    }
    at = to;
  }

  async function pointAt(locator, position) {
    await locator.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await locator.boundingBox();
    await glide(x + (position?.x ?? width / 2), y + (position?.y ?? height / 2));
  }

  async function thenPause(action) {
    const result = await action;
    await pause();
    return result;
  }

  replace(mouse, 'move', (_move, _mouse, x, y) => glide(x, y));
  replace(mouse, 'click', async (click, _mouse, x, y, options) => {
    await glide(x, y);
    await click(x, y, options);
  });
  replace(keyboard, 'type', (type, _keyboard, text) => type(text, { delay: TYPING_MS }));
  for (const owner of [keyboard, locators])
    replace(owner, 'press', async (press, _target, keys) => {
      await stage.showKeys(keys);
      await thenPause(press(keys));
    });
  replace(locators, 'click', async (click, locator, options) => {
    await pointAt(locator, options?.position);
    await thenPause(click(options));
  });
  for (const name of ['setChecked', 'selectOption'])
    replace(locators, name, async (act, locator, ...args) => {
      await pointAt(locator);
      return thenPause(act(...args));
    });
  replace(locators, 'fill', async (fill, locator, text) => {
    if (text === '') return fill(text);
    await pointAt(locator);
    await locator.selectText();
    await thenPause(keyboard.type(text));
  });

  return () => {
    for (const restore of restorers) restore();
  };
}
