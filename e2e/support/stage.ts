// What a demo adds to the page: a caption below the app, a pointer, and the name of a key that is pressed.

export const CAPTION_HEIGHT = 56;

const STYLE = `
  html { height: calc(100% - ${CAPTION_HEIGHT}px) !important }
  /* This keeps what is fixed, such as dialogs and messages, above the caption. */
  body { contain: layout }
  #stage, #stage * { pointer-events: none }
  #stage {
    position: fixed; inset: auto 0 0; z-index: 2147483647; height: ${CAPTION_HEIGHT}px;
    display: grid; place-items: center; background: #14181d; color: white; font: 19px system-ui, sans-serif;
  }
  #stage kbd {
    position: absolute; bottom: calc(100% + 12px); padding: 6px 16px; border: 0; border-radius: 8px;
    background: #14181d; color: white; font: inherit; opacity: 0;
  }
  #stage svg { position: fixed; top: -20px; left: -20px; width: 48px; height: 48px; translate: 50vw 50vh }
`;

const MARKUP = `
  <p></p>
  <kbd></kbd>
  <svg viewBox="-20 -20 48 48">
    <circle r="18" fill="#f5a623" opacity="0" />
    <path d="M0 0v21l5-5 4 9 4-2-4-8h7z" fill="#14181d" stroke="white" stroke-width="1.5" />
  </svg>
`;

function install([style, markup]) {
  // The app's content security policy forbids a style element, but not this.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(style);
  document.adoptedStyleSheets.push(sheet);

  // The closed root hides a caption's words from locators that look for the app's.
  const host = document.documentElement.appendChild(document.createElement('div'));
  const root = host.attachShadow({ mode: 'closed' });
  root.adoptedStyleSheets.push(sheet);
  const stage = root.appendChild(Object.assign(document.createElement('div'), { id: 'stage', innerHTML: markup }));
  const [caption, key, pointer] = stage.children;

  const follow = ({ x, y }) => Object.assign(pointer.style, { translate: `${x}px ${y}px`, opacity: 1 });
  addEventListener('pointermove', follow, true);
  // It would cover what is typed.
  addEventListener('keydown', () => Object.assign(pointer.style, { opacity: 0.2 }), true);
  addEventListener('pointerdown', () => pointer.firstElementChild.animate({ opacity: [0.8, 0] }, 600), true);
  window.demoStage = { caption, key };
}

export class Stage {
  constructor(page) {
    this.page = page;
  }

  static async build(page) {
    await page.evaluate(install, [STYLE, MARKUP]);
    return new Stage(page);
  }

  async caption(text) {
    await this.page.evaluate((words) => window.demoStage.caption.replaceChildren(words), text);
  }

  /** `keys` is in Playwright's spelling. */
  showKeys(keys) {
    const modifier = process.platform === 'darwin' ? '⌘' : 'Ctrl';
    const name = keys.replace('ControlOrMeta', modifier).replace('Control', 'Ctrl').replace('Arrow', '');
    return this.page.evaluate((text) => {
      const { key } = window.demoStage;
      key.replaceChildren(text);
      key.animate({ opacity: [1, 1, 1, 0] }, 900);
    }, name);
  }
}
