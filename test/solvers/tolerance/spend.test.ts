import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatRational, roundToDigits } from '../../../server/src/algebra/format.js';
import * as M from '../../../server/src/algebra/matrix.js';
import * as P from '../../../server/src/algebra/polynomial.js';
import * as Q from '../../../server/src/algebra/rational.js';
import * as F from '../../../server/src/algebra/rational-function.js';
import { checkClaim } from '../../../server/src/engine/claim.js';
import { solve } from '../../../server/src/engine/solve.js';
import { dosesOf, lossesOf } from '../../../server/src/systems/scaling/index.js';
import { isStable } from '../../../server/src/systems/stability.js';
import { orderOf } from '../../../server/src/systems/state-space.js';
import { provedError } from '../../../server/src/systems/tolerance/index.js';
import { transferOf } from '../../../server/src/systems/transfer-of.js';
import { positiveSystem } from '../../arbitraries.js';
import { model, verdictOn } from '../../verdicts.js';
import { sampledError, targetOf } from './questions.js';

const DRUG = '(s + 0.055)(s + 0.0033)/(s^3 + 0.3312s^2 + 0.010145s + 0.0000216)';
const MATRIX = '[0.31s^2 + 0.2195s + 0.0286, 0.02582s + 0.01384; 0.5369s + 0.0924, 0.04472]/(s^3 + 1.121s^2 + 0.3533s + 0.01859)';
const within = (transfer, tolerance, form = 'general', more = '') =>
  verdictOn(model(transfer, `as ${form} with tolerance = ${tolerance}${more}`));
const longest = ({ system }) =>
  Math.max(...[...system.A, ...system.B, system.C].flat(2).map((entry) => formatRational(entry).length));

describe('a typed tolerance', () => {
  it.each([
    ['a start below zero', '0.373/(s + 0.26) - 0.3735/(s + 0.9)', '1e-2', 'general', 2],
    ['noise before a dead time', 'w(1 - 0.00001s)/((s + 1)(s + 2))', '1e-3', 'general', 2],
    ['noise in a delayed loop', '(1 - 1e-6s)/((s + 1.23456)(s + 2.34567) - 0.777777w)', '1e-3', 'general', 2],
    ['a split double pole', '1/(s^2 + 0.666s + 0.1109)', '1e-3', 'bidiagonal', 2],
    ['a coefficient of the wrong sign', '1/(z^3 - 0.5z^2 + 0.00001z - 0.2)', '1e-3', 'companion', 3],
    ['a small negative residue', '1.5/(s + 1) + 0.5/(s + 7) - 0.0001/(s + 3)', '1e-3', 'mammillary', 2],
    ['a near cancellation', '(s + 2.0001)/((s + 1)(s + 2))', '1e-3', 'gilbert', 1],
    ['a matrix printed to four digits', MATRIX, '1e-3', 'general', 3],
    ['a zero entry', '[1/(s + 1), 0; 1/((s + 1.00001)(s + 2)), 1/(s + 2.00001)]', '1e-3', 'general', 2],
    ['a fast lag in a delayed loop', '1/((s + 1.23456)(s + 2000.34567) - 777.777w)', '1e-2', 'general', 1],
  ])('is spent on %s', (_, transfer, tolerance, form, order) => {
    const [verdict, target] = [within(transfer, tolerance, form), targetOf(model(transfer))];
    expect(verdict).toMatchObject({ status: 'realized', exact: false, stable: true, order, lowerBound: order });
    expect(checkClaim(target, { form, options: { tolerance: verdict.error } }, verdict.system)).toEqual([]);
    expect(sampledError(target.transfer, transferOf(verdict.system))).toBeLessThanOrEqual(Q.toFloat(verdict.error) * 1.000001);
    expect(Q.toFloat(verdict.error)).toBeLessThanOrEqual(Number(tolerance));
    expect(longest(verdict)).toBeLessThan(9);
  });

  it('rounds the parameters of a form that has them', () => {
    const { parametric, A } = within(DRUG, '1e-3', 'mammillary');
    expect(parametric.parameters.map(({ value }) => formatRational(value)).join(' ')).toBe('1 0.119 0.105 0.055 0.0487 0.0033');
    expect(A).toMatch(/^-0.2727 /);
  });

  it.each([DRUG, '(z^2 + 0.571z + 0.3649)/(z^3 - 0.2358z - 0.3346)'])('keeps the balances of %s exact', (transfer) => {
    expect(lossesOf(within(transfer, '1e-3').system).some(Q.isNegative)).toBe(false);
    const { system, exact } = within(transfer, '1e-3', 'compartmental');
    const [losses, [seen]] = [lossesOf(system), system.C];
    expect([exact, dosesOf(system, [0, 1, 2])]).toEqual([false, [Q.ONE]]);
    expect(losses.map((loss) => Q.mul(loss, Q.sum(seen)))).toEqual(seen.map((c) => Q.mul(c, Q.sum(losses))));
  });

  it('leaves a short exact result alone', () => {
    expect(within('1/(s + 1.25)', '0.1')).toMatchObject({ exact: true, A: '-1.25', tolerance: undefined });
  });

  it('keeps an integrator, and says where the error is measured', () => {
    const { A, stable, notes } = within('(1 - 1e-5s)/(s(s + 1.2345678))', '1e-3');
    expect([A.endsWith(' 0'), stable]).toEqual([true, false]);
    expect(notes.join()).toContain('the line Re s = 0.1');
  });

  it('shortens improper systems and polynomials', { tags: 'long' }, () => {
    expect(within('1.234567z + (z - 0.20001)/((z - 0.5)(z - 0.2))', '1e-3', 'descriptor')).toMatchObject({
      order: 3,
      improper: 1,
    });
    expect(verdictOn('let p = s^2 + 0.666s + 0.1109\nrealize p as metzler with tolerance = 1e-3').A).toBe('-0.333 1; 0 -0.333');
  });

  it('meets a tolerance finer than floats', { tags: 'long' }, () => {
    const verdict = within(DRUG, '1e-30', 'gilbert');
    expect([Q.toFloat(verdict.error) <= 1e-30, verdict.lowerBound]).toEqual([true, 3]);
  });

  it('is not needed for a rounded result to state its error', () => {
    expect(Q.toFloat(verdictOn(model(DRUG, 'as gilbert')).error)).toBeLessThan(1e-18);
  });
});

describe('a refusal under a tolerance', () => {
  it.each([
    ['(1 - s)/(s + 1)^2', 'general', '', 'impossible'],
    ['1/(z + 0.5)', 'general', '', 'impossible'],
    ['1/(s - 1)', 'general', ', stable', 'undecided'],
    ['w/(s + 1)', 'gilbert', '', 'form-fails'],
    ['1/((s + 1)(s + 2))', 'cauer', '', 'form-fails'],
    ['1/((s + 1)(s + 2)(s + 3))', 'companion', '', 'undecided'],
    [DRUG, 'general', ', order = 2', 'form-fails'],
  ])('of %s as %s%s is %s', (transfer, form, more, status) => {
    expect(within(transfer, '1e-3', form, more).status).toBe(status);
  });

  it('never contradicts a positive system that is within it', { tags: 'long' }, () => {
    const blur = (a) => a.map((term) => P.of(term.map((c, k) => roundToDigits(Q.mul(c, Q.of(9999 + 2 * (k % 2), 10000)), 5))));
    const property = (system) => {
      if (!isStable(system)) return;
      const { domain, entries } = transferOf(system);
      const blurred = M.map(entries, (entry) => F.of(blur(entry.numerator), blur(entry.denominator)));
      const target = { kind: 'transfer', transfer: { domain, entries: blurred } };
      const tolerance = provedError(target, system);
      if (!tolerance || Q.isZero(tolerance) || Q.toFloat(tolerance) > 0.5) return;
      const verdict = solve(target, { form: 'general', options: { tolerance } }, 200);
      expect(['realized', 'undecided']).toContain(verdict.status);
      expect(verdict.lowerBound ?? 0).toBeLessThanOrEqual(orderOf(system));
    };
    fc.assert(fc.property(positiveSystem(4, 2), property), { numRuns: 80 });
  });
});

it('keeps the four tanks of a quadruple tank whose time constants were measured twice', () => {
  const rows = '2.613/(62.14s+1), 1.507/((23.08s+1)(62.31s+1)); 1.412/((30.55s+1)(90.12s+1)), 2.845/(90.47s+1)';
  const { order, A, B, C } = verdictOn(`continuous system G { transfer = [${rows}] }\nrealize G with tolerance = 0.01`);
  const nonzeros = (matrix) => matrix.split(/;? /).filter((entry) => entry !== '0').length;
  expect([order, ...[A, B, C].map(nonzeros)]).toEqual([4, 6, 4, 2]);
});
