import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { previewHtml } from '../../server/src/render/preview/index.js';
import { model, reportsOf } from './reports.js';

const preview = (text, style = 'exact') => previewHtml(reportsOf(text, 100)[0], style);
const gainsIn = (html) => [...html.matchAll(/class="gain"[^]*?<text>([^<]*)/g)].map(([, gain]) => gain).sort();

function expectSound(html) {
  expect(html).toContain('class="verdict');
  expect(html).not.toMatch(/NaN|Infinity|undefined|\[object/);
  expect(html.length).toBeLessThan(1_500_000);
}

describe('the preview', () => {
  it.each(readdirSync('examples'))('shows every statement of %s', (file) => {
    for (const report of reportsOf(readFileSync(`examples/${file}`, 'utf8'), 200)) expectSound(previewHtml(report, 'exact'));
  });

  it('shows the verdict, the matrices, the gains, three plots and the derivation', () => {
    const html = preview(model('(s + 3)/((s + 1)(s + 2))', 'as bidiagonal'));
    expect(html).toMatch(/A positive realization exists.*order 2.*minimal.*stable/);
    expect(html).toContain('T(s) = \\dfrac{s + 3}{s^{2} + 3 s + 2}');
    expect(gainsIn(html)).toEqual(['1', '1', '1', '2']);
    expect(html.match(/<figure>/g)).toHaveLength(3);
    expect(html).toMatch(/<li class="holds"><h3>Newton coefficients <cite>Kaczorek 2018/);
  });

  it('puts delays on the arrows, and solves a descriptor system for positive gains', () => {
    expect(gainsIn(preview(model('3exp(-2s)/(s + 1) + 5exp(-1s)', 'as delayed')))).toEqual(['1', '3 w²', '5 w']);
    expect(gainsIn(preview(model('4s + 7', 'as descriptor')))).toEqual(['1', '4', '7', 's']);
  });

  it('marks the witness', () => {
    expect(preview(model('(6s + 14)/(s^2 + 8s + 15)'))).toMatch(
      /Impulse response[^]*class="witness"[^]*>−[\d.]+ at [^]*Step response/,
    );
    expect(preview(model('exp(-2s)(6s + 14)/(s^2 + 8s + 15)'))).toMatch(/class="witness"[^]*>−0.0427\d at 3.07/);
    expect(preview(model('1/(s^2 + 2s + 5)'))).toContain('class="witness"');
    expect(preview(model('1/(s + 1)'))).not.toContain('class="witness"');
  });

  it('never calls a wrong body verified', () => {
    const body = (gain) => model('2/(s + 1)', `{\n A = [-1]\n B = [${gain}]\n C = [1]\n}`);
    expect(preview(body(2))).toContain('as written are verified');
    expect(preview(body(3))).toContain('as written are wrong');
  });

  it('shows a comment as text', () => {
    const html = preview(`// <script>alert("x")</script> & $x$\n${model('1/(s + 1)')}`);
    expect(html).toContain('&#60;script&#62;alert(&#34;x&#34;)&#60;/script&#62; &#38; $x$');
    expect(html).not.toContain('<script');
  });

  it('follows the number style, and says when it rounds', () => {
    const text = model('1/(s + 1/3) + 1/(s + 0.25)', 'as gilbert');
    expect(preview(text, 'fractions')).toContain('-\\frac{1}{4}');
    expect(preview(text)).not.toContain('are rounded');
    expect(preview(text, 'decimals')).toMatch(/-0\.333333[^]*are rounded/);
  });

  it('elides a large matrix, with its size', () => {
    const html = preview('continuous system G {\n A = -eye(60)\n B = eye(60)\n C = eye(60)\n}');
    expect(html).toContain('60 × 60, shown in part');
    expectSound(html);
  });

  it('says that the search is running', () => {
    const [report] = reportsOf(model('1/(s + 1)'));
    expect(previewHtml({ ...report, verdict: undefined, summary: undefined }, 'exact')).toContain('Searching');
  });

  it.each([
    '0',
    '2',
    '1/s^3',
    '1/(s^2 + 1)',
    '1/(s - 1e300)',
    '1e400/(s + 1)',
    '1/(s + 1e-400)',
    '1/(s + 1e400)',
    '1/((s + 1e-200)(s + 1e200))',
    '1/(s + 1)^300',
    '1/(z - 1e30)^4',
    'z^250 + z^-250',
    'exp(-400s)/(s + 1) + exp(-1s)',
    'exp(-1e-400s)/(s + 1)',
    'exp(-1e400s)/(s + 1)',
    '1/(s - s exp(-1s)/2 + 1)',
    '1/(1 - 0.5exp(-1s))',
    'eye(40)/(s + 1)',
  ])('stays sound on %s', (transfer) => expectSound(preview(model(transfer))));
});
