import { describe, expect, it } from 'vitest';
import { exportReports } from '../../server/src/render/export/index.js';
import { markdownOf, realizationHover, systemHover } from '../../server/src/render/markdown.js';
import { previewHtml } from '../../server/src/render/preview/index.js';
import { responsesOf } from '../../server/src/render/preview/plots/responses.js';
import { model, reportsOf } from './reports.js';

const [report] = reportsOf(model('exp(-1.37s)/(s + 1 - 0.3exp(-2.913s))'));

describe('delays that lie far apart', () => {
  it('have their true lengths in hovers and in the preview', () => {
    expect(markdownOf(systemHover(report, 'exact'))).toContain('transfer = exp(-1.37s)/(s - 0.3exp(-2.913s) + 1)');
    expect(markdownOf(realizationHover(report, undefined, 'exact', true))).toContain(
      'A = [-1 + 0.3*exp(-2.913s)]\nB = [exp(-1.37s)]',
    );
    const html = previewHtml(report, 'exact');
    expect(new Set(html.match(/e\^\{-[^}]*\}/g))).toEqual(new Set(['e^{-1.37 s}', 'e^{-2.913 s}']));
    expect(html).toContain('delay 1.37');
  });

  it('are plotted', () => {
    const [{ step }] = responsesOf(report, report.target.transfer).curves;
    // Until the second return, the first pass and one more are all there is.
    const exact = (time) => {
      const [first, second] = [time - 1.37, time - 4.283].map((since) => Math.max(since, 0));
      return 1 - Math.exp(-first) + 0.3 * (1 - (1 + second) * Math.exp(-second));
    };
    const early = step.filter(([time]) => time < 7.19);
    expect(early.length).toBeGreaterThan(100);
    expect(Math.max(...early.map(([time, value]) => Math.abs(value - exact(time))))).toBeLessThan(0.025);
  });

  it('are exported', () => {
    const text = (format) => exportReports([report], format);
    const [result] = JSON.parse(text('json')).results;
    expect([result.delay, Object.keys(result.matrices)]).toEqual(['0.001', ['A0', 'A2913', 'B0', 'B1370', 'C', 'D']]);
    expect(text('matlab')).toContain('G.delayed(2).delay = 2.913;\nG.delayed(2).A = [0.3];');
    expect(text('r')).toContain('A2913 = m$delayed[[2]]$A');
    expect(text('python')).toContain('G.B1370 = G.delayed[0].B');
    expect(text('latex')).toContain('-1 + 0.3\\,e^{-2.913 s}');
  });
});
