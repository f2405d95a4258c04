import { describe, expect, it } from 'vitest';
import * as Q from '../../server/src/algebra/rational.js';
import { markdownOf, realizationHover, systemHover } from '../../server/src/render/markdown.js';
import { model, reportsOf } from './reports.js';
import { drug, fractional, withVerdict } from './samples.js';

const hover = (report) => markdownOf(realizationHover(report, { order: 1 }, 'exact', false));
const reportOn = (transfer, request) => reportsOf(model(transfer, request))[0];

describe('hovers', () => {
  it('state the parameters, the matrices in terms of them, and the names', () => {
    expect(hover(drug)).toMatch(
      /let k10 = 0.44 +\/\/ rate of elimination[^]*A = \[-\(k10 \+ k12 \+ k13\)[^]*C = \[1\/V1, 0, 0\]/,
    );
    expect(hover(drug)).toContain('States: plasma, muscle, fat · Input: dose · Output: level');
  });

  it('call wrong matrices wrong, and unchecked ones unchecked', () => {
    const report = reportOn('2/(s + 1)', '{\n A = [-1]\n B = [3]\n C = [1]\n}');
    expect(hover(report)).toContain('as written are wrong');
    const findings = [{ code: 'undecided', message: 'The check has not finished.' }];
    expect(hover({ ...report, body: { ...report.body, findings } })).toContain('not fully checked');
  });

  it('show errors in place of computed matrices', () => {
    expect(hover({ ...reportOn('1/(s + 1)'), errors: ['B has 2 rows.'] })).toBe(
      '**This statement has an error**\n\n- B has 2 rows.',
    );
  });

  it('write a dead time as it is typed, inside one B', () => {
    const report = reportOn('3exp(-2.5s)/(s + 1) + exp(-1s)/(s + 1)', 'as delayed');
    expect(hover(report)).toContain('B = [exp(-s) + 3*exp(-2.5s)]');
    expect(markdownOf(systemHover(report, 'exact'))).toContain('lowest terms:\ntransfer = (3exp(-2.5s) + exp(-s))/(s + 1)');
  });

  it('say what is improper or rounded', () => {
    expect(hover(withVerdict(reportOn('z + 1'), { improper: 1 }))).toContain('reads the input 1 sample ahead');
    const rounded = { exact: false, tolerance: Q.parse('0.01'), error: Q.parse('0.004') };
    expect(hover(withVerdict(reportOn('1/(s + 1)'), rounded))).toContain('at most 0.004');
  });

  it('do not call a fractional system unstable for poles that its order can make stable', () => {
    const facts = (transfer) => markdownOf(systemHover(fractional(transfer, '0.5'), 'exact'));
    expect(facts('1/(s^2 - 0.2s + 1)')).toContain('1/(λ^2 - 0.2λ + 1)');
    expect(facts('1/(s^2 - 0.2s + 1)')).not.toContain('stable');
    expect(facts('1/(s - 1)')).toContain('not stable');
  });
});
