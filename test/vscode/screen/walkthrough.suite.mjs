/* global describe, it */
import assert from 'node:assert/strict';
import { eventually } from '../eventually.mjs';

const ticked = ({ page }) =>
  page
    .locator('.getting-started-step:has(.codicon.complete)')
    .evaluateAll((steps) => steps.map((step) => step.dataset.stepId.split('#').at(-1)));
const expectTicked = (screen, ...steps) => eventually(async () => assert.deepEqual(await ticked(screen), steps));

async function press({ page }, step, button) {
  const box = page.locator(`.getting-started-step[data-step-id$="#${step}"]`);
  await box.locator('.step-title').click();
  await box.locator('.monaco-button', { hasText: button }).click();
}

/** Leaves the list that a button has opened, and gives a wrong tick the time to appear. */
async function cancel({ page }, label) {
  await page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first().waitFor();
  await page.keyboard.press('Escape');
  await page.waitForTimeout(1500);
}

function fromWalkthrough(check) {
  return function () {
    return this.onScreen(async (screen) => {
      await screen.start();
      await screen.run('Welcome: Open Walkthrough');
      await screen.pick('Get Started with Preal');
      await check(screen);
    });
  };
}

describe('the walkthrough, with no model open,', () => {
  it(
    'opens an example, and ticks the step only then',
    fromWalkthrough(async (screen) => {
      await press(screen, 'model', 'New Model from Example');
      await cancel(screen, 'first-steps');
      await expectTicked(screen);
      await press(screen, 'model', 'New Model from Example');
      await screen.pick('first-steps');
      await screen.lens('order 3');
      await expectTicked(screen, 'model');
    }),
  );

  it(
    'generates matrices',
    fromWalkthrough(async (screen) => {
      await press(screen, 'generate', 'Generate');
      await screen.page.locator('.view-line', { hasText: /B\s=\s\[5;\s1;\s3\]/ }).waitFor();
      await expectTicked(screen, 'model', 'generate');
    }),
  );

  it(
    'opens the preview',
    fromWalkthrough(async (screen) => {
      await press(screen, 'preview', 'Open Preview');
      await screen.page.locator('.tab', { hasText: 'Preview Plant' }).waitFor();
      await expectTicked(screen, 'model', 'preview');
    }),
  );

  it(
    'copies matrices, and ticks the step only then',
    fromWalkthrough(async (screen) => {
      await press(screen, 'export', 'Copy as');
      await cancel(screen, 'MATLAB');
      await expectTicked(screen, 'model');
      await press(screen, 'export', 'Copy as');
      await screen.pick('MATLAB');
      await expectTicked(screen, 'model', 'export');
      assert.match(await screen.page.evaluate(() => navigator.clipboard.readText()), /Plant = ss\(/);
    }),
  );

  it(
    'opens the manual, whose links lead to a page, back, and to an example',
    fromWalkthrough(async (screen) => {
      const heading = (text) => screen.page.locator('.tab', { hasText: `Manual: ${text}` }).waitFor();
      // The walkthrough's own text is in a webview too.
      const manual = screen.page.frameLocator('iframe.webview.ready[src*=".preal"]').frameLocator('#active-frame');
      await press(screen, 'manual', 'Open Manual');
      await manual.locator('a[href="#reference/forms"]').first().click();
      await heading('Forms');
      await manual.getByRole('button', { name: 'Back' }).click();
      await heading('The Preal manual');
      await expectTicked(screen, 'manual');
      await manual.locator('a[href^="command:"]', { hasText: 'printed-slips' }).first().click();
      await screen.page.locator('.tab', { hasText: 'Untitled-1' }).waitFor();
    }),
  );
});

describe("a message's code", () => {
  it('opens its section of the manual', function () {
    return this.onScreen(async (screen) => {
      await screen.startWith('let a = leak');
      await screen.page.locator('.squiggly-error').first().waitFor();
      await screen.run('Problems: Focus on Problems View');
      await screen.page.locator('.markers-panel a', { hasText: 'unknown-name' }).click();
      await screen.expectSection('reference/diagnostics/unknown-name');
    });
  });
});

describe("the extension's page", () => {
  it('shows its images', function () {
    return this.onScreen(async (screen) => {
      await screen.start();
      await screen.page.keyboard.press('Control+Shift+X');
      await screen.page.locator('.extension-list-item', { hasText: 'Preal' }).first().click();
      await eventually(async () => {
        const widths = await screen.preview.locator('img').evaluateAll((images) => images.map((image) => image.naturalWidth));
        assert.ok(widths.length > 0 && !widths.includes(0), `widths: ${widths}`);
      });
    });
  });
});
