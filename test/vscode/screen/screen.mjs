// What a user does and sees in the window.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { eventually } from '../eventually.mjs';

export const SETTINGS = { 'files.hotExit': 'off', 'editor.minimap.enabled': false, 'workbench.reduceMotion': 'on' };
/** A user's own key for VS Code's quick fix command, which Preal does not take over. */
export const KEYBINDINGS = [{ key: 'ctrl+alt+q', command: 'editor.action.quickFix' }];
export const VIEW = { viewport: { width: 1600, height: 900 } };

export class Screen {
  constructor(page, open, workspace) {
    Object.assign(this, { page, open, file: path.join(workspace, 'model.preal') });
    this.preview = page.frameLocator('iframe.webview.ready:visible').frameLocator('#active-frame');
  }

  /** Opens the window with no file. */
  async start() {
    await this.open({});
    await this.page.locator('.explorer-folders-view').waitFor();
  }

  /** Opens the window with one model, and the cursor at its end. */
  async startWith(text) {
    writeFileSync(this.file, text);
    await this.open({ openFile: this.file });
    await this.page.locator('.statusbar-item', { hasText: 'Preal' }).first().waitFor();
    await this.page.locator('.view-lines').click();
    await this.page.keyboard.press('Control+End');
  }

  /** Chooses from the list that is open. */
  async pick(label) {
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first().click();
  }

  /** Runs a command from the palette, which lists an extension's commands only once it has found the extension. */
  run(title) {
    return eventually(async () => {
      await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('F1');
      await this.page.locator('.quick-input-box input').fill(`>${title}`, { timeout: 5000 });
      await this.page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first().click({ timeout: 5000 });
    });
  }

  type(text) {
    return this.page.keyboard.type(text, { delay: 40 });
  }

  suggestion(label) {
    return this.page.locator('.suggest-widget.visible .monaco-list-row', { hasText: label }).first().waitFor();
  }

  lens(text) {
    return this.page.locator('.codelens-decoration', { hasText: text }).first().waitFor();
  }

  /** Waits for a heading of the manual to stand at the top of its panel. */
  expectSection(id) {
    return eventually(async () => {
      const top = await this.preview.locator(`[id="${id}"]`).evaluate((heading) => heading.getBoundingClientRect().top);
      assert.ok(top >= 0 && top < 100, `${id} is ${top} pixels from the top`);
    });
  }

  /** A panel that loads a file stays blank now and then, so it must load none. */
  async expectNoFileLoaded() {
    const files = () => performance.getEntriesByType('resource').map(({ name }) => name);
    assert.deepEqual(await this.preview.locator('main').evaluate(files), []);
  }

  async savedText() {
    await this.page.keyboard.press('Control+S');
    return readFileSync(this.file, 'utf8');
  }

  /** An empty file gives no sign that the server has started, and keys that come before it get no suggestions. */
  async startEmpty() {
    await this.startWith('continuous system Ready {\n  transfer = 1/(s + 1)\n}');
    await this.lens('order 1');
    for (const key of ['Control+A', 'Delete']) await this.page.keyboard.press(key);
  }

  async quickFix(title) {
    const action = this.page.locator('.action-widget .monaco-list-row.action', { hasText: title }).first();
    await eventually(async () => {
      await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('Control+.');
      await action.waitFor({ timeout: 3000 });
    });
    // The menu ignores clicks until the mouse has moved over it.
    await action.hover({ force: true });
    await action.click();
  }
}
