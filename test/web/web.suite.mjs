/* global describe, it, before, beforeEach, self */
import assert from 'node:assert/strict';
import { eventually } from '../vscode/eventually.mjs';

const PLANT = 'continuous system Plant { transfer = (s + 3)/((s + 1)(s + 2)) }\nrealize Plant as bidiagonal';
const ENDLESS = 'let gain = 3\ncontinuous system G { transfer = 1/(s + 1) - 3.99/(s + 2) + 4/(s + 3) }\nrealize G\n';
const SEARCHING = /searching|still improving/;

describe('in the web worker host, the extension', () => {
  let screen, page, browser;

  const copy = (text) => page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  const line = (text) => page.locator('.view-line', { hasText: text }).first();

  async function write(text) {
    await copy(text);
    await page.locator('.view-lines').first().click();
    for (const key of ['Control+A', 'Control+V']) await page.keyboard.press(key);
    await eventually(async () => assert.equal(await screen.savedText(), text));
  }

  function expectHover(where, pattern) {
    return eventually(async () => {
      await page.keyboard.press('Escape');
      await line(where).click({ position: { x: 45, y: 8 } });
      for (const key of ['Control+K', 'Control+I']) await page.keyboard.press(key);
      await page.locator('.monaco-hover:visible', { hasText: pattern }).first().waitFor({ timeout: 3000 });
    });
  }

  /** The browser's own list, which a busy worker cannot delay. */
  async function threads(name) {
    const { targetInfos } = await browser.send('Target.getTargets');
    return targetInfos.filter(({ type, title }) => type === 'worker' && title.endsWith(name)).map(({ targetId }) => targetId);
  }

  before(async function () {
    ({ screen } = this);
    ({ page } = screen);
    browser = await page.context().browser().newBrowserCDPSession();
  });

  beforeEach(async () => {
    await page.keyboard.press('Escape');
    await page.locator('.tab', { hasText: 'model.preal' }).click();
    await screen.run('View: Close Editors in Other Groups');
  });

  it('runs its server in a worker of that host, with no Node', async () => {
    await write(PLANT);
    await screen.lens('order 2');
    const found = await Promise.all(
      page.workers().map((worker) => worker.evaluate(() => [self.name, typeof process, typeof require, typeof Buffer].join())),
    );
    assert.ok(found.includes('ExtensionHostWorker -> Preal server,undefined,undefined,undefined'), found.join('\n'));
  });

  it('marks an error', async () => {
    await write('let a=leak + 1');
    await page.locator('.squiggly-error').first().waitFor();
    await expectHover('leak', /leak is not defined/);
  });

  it("opens the manual from a message's code", async () => {
    await write('let a=leak + 1');
    await expectHover('leak', /leak is not defined/);
    await page.locator('.monaco-hover:visible .code-link').click();
    await screen.expectSection('reference/diagnostics/unknown-name');
    await screen.expectNoFileLoaded();
  });

  it('goes on checking after brackets that are too deep for the stack of a worker', async () => {
    await write(`let deep = ${'['.repeat(199)}1 2${']'.repeat(199)}\nlet a=seep + 1`);
    await expectHover('seep', /seep is not defined/);
  });

  it('shows the matrices in a hover, and writes them with a quick fix', async () => {
    await write(PLANT);
    await expectHover('realize', /B\s=\s\[2;\s1\]/);
    await screen.quickFix('Generate the matrices');
    await eventually(async () => assert.match(await screen.savedText(), /as bidiagonal \{[^]*B = \[2; 1\]/));
  });

  it('answers during a long search, and an edit ends its thread', async () => {
    await write(ENDLESS);
    await screen.lens(SEARCHING);
    const searching = await eventually(async () => {
      const found = await threads('Preal worker');
      assert.notDeepEqual(found, []);
      return found;
    });
    await expectHover('let gain', /gain\s=\s3/);
    await line('realize').click();
    await page.keyboard.press('Control+End');
    await screen.type('let a = leak');
    await page.locator('.squiggly-error').first().waitFor();
    const ended = async () => {
      const left = await threads('Preal worker');
      return searching.filter((thread) => !left.includes(thread));
    };
    await screen.lens(SEARCHING);
    assert.deepEqual(await ended(), []);
    await write(PLANT);
    await screen.lens('order 2');
    await eventually(async () => assert.notDeepEqual(await ended(), []));
    // A thread that still searched would never get to a timer.
    const rest = () => new Promise((resolve) => setTimeout(resolve));
    await Promise.allSettled(page.workers().map((worker) => worker.evaluate(rest)));
  });

  it('draws the preview, with its fonts and styles', async () => {
    await write(PLANT);
    await screen.lens('order 2');
    await page.getByRole('button', { name: 'Open Preview' }).click();
    await screen.preview.locator('.verdict.good').first().waitFor();
    await screen.preview.locator('main svg').first().waitFor();
    const loadedFonts = (main) =>
      [...main.ownerDocument.fonts].filter(({ status }) => status === 'loaded').map(({ family }) => family);
    await eventually(async () => assert.match(String(await screen.preview.locator('main').evaluate(loadedFonts)), /KaTeX_Main/));
    await screen.expectNoFileLoaded();
  });

  it('imports and exports', async () => {
    await write('// Pasted\n');
    await copy('Tank = tf(3, [1 7])');
    await screen.run('Preal: Paste as Preal');
    await screen.lens('order 1');
    await screen.run('Preal: Copy as');
    await screen.pick('Python');
    await eventually(async () => assert.match(await page.evaluate(() => navigator.clipboard.readText()), /numpy[^]*Tank[^]*-7/));
  });

  it('answers again after a restart, from a new worker', async function () {
    // Chromium has been seen to go on listing a worker that was terminated. A client that ends none fails every try.
    this.retries(2);
    const before = await threads('Preal server');
    await screen.run('Preal: Restart Server');
    await eventually(async () => {
      const after = await threads('Preal server');
      const [ended, started] = [before.filter((each) => !after.includes(each)), after.filter((each) => !before.includes(each))];
      assert.deepEqual([ended.length, started.length], [1, 1]);
    });
    await write(PLANT.replace('bidiagonal', 'gilbert'));
    await expectHover('realize', /residue/);
  });

  it('finds the symbols of a closed file', async () => {
    await page.keyboard.press('F1');
    await page.locator('.quick-input-box input').fill('#Reactor');
    await screen.pick('closed.preal');
    await line('Reactor').waitFor();
  });

  it('opens an example from the walkthrough', async () => {
    await screen.run('Welcome: Open Walkthrough');
    await screen.pick('Get Started with Preal');
    await page.locator('.getting-started-step .monaco-button', { hasText: 'New Model from Example' }).click();
    await screen.pick('first-steps');
    await screen.lens('order 3');
  });
});
