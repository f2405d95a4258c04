import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatRational, roundToDigits } from '../../../server/src/algebra/format.js';
import * as M from '../../../server/src/algebra/matrix.js';
import * as Q from '../../../server/src/algebra/rational.js';
import { isNonnegativeOnRay, Modulus } from '../../../server/src/algebra/roots/peak.js';
import { isStable } from '../../../server/src/systems/stability.js';
import { isWithin, provedError } from '../../../server/src/systems/tolerance/index.js';
import { transferOf } from '../../../server/src/systems/transfer-of.js';
import { verify } from '../../../server/src/systems/verifier/index.js';
import { positiveSystem } from '../../arbitraries.js';
import { model } from '../../verdicts.js';
import { matricesOf, sampledError, targetOf } from './questions.js';

const pair = (transfer, body) => [targetOf(model(transfer)), matricesOf(/z/.test(transfer) ? 'discrete' : 'continuous', body)];
const errorOf = (transfer, body) => {
  const error = provedError(...pair(transfer, body));
  return error && formatRational(error);
};
const findingOn = (transfer, body, tolerance?) =>
  verify(...pair(transfer, body), { tolerance: tolerance && Q.parse(tolerance) })[0];

describe('the peak of a modulus', () => {
  it('tells touching zero from crossing it', () => {
    expect(isNonnegativeOnRay([4n, 0n, -4n, 0n, 1n])).toBe(true);
    expect(isNonnegativeOnRay([4n * 10n ** 40n - 1n, 0n, -4n * 10n ** 40n, 0n, 10n ** 40n])).toBe(false);
  });

  it('finds a resonance that any grid would miss', () => {
    const modulus = new Modulus([Q.ZERO, Q.ONE], [Q.of(2), Q.parse('1e-12'), Q.ONE]);
    expect(['1e12', '0.999999e12'].map((bound) => modulus.isAtMost(Q.parse(bound)))).toEqual([true, false]);
    expect(Q.toFloat(modulus.peak().high) / 1e12).toBeCloseTo(1, 1);
  });
});

describe('the proved error', () => {
  it.each([
    ['1/(s + 1)', 'A = [-1]; B = [1]; C = [1]', '0'],
    ['1/(s + 1)', 'A = [-1]; B = [1]; C = [1.001]', '0.001'],
    ['1e-6/(z - 0.999)^2', 'A = [0.999, 0.99e-6; 1, 0.999]; B = [1e-6; 0]; C = [0, 1]', '99'],
    ['1/(s - 1)', 'A = [1.01]; B = [1]; C = [1]', '0.011'],
    ['1/(z - 1)', 'A = [1]; B = [1]; C = [1.02]', '0.02'],
    ['1/(s(s + 1))', 'A = [0, 0; 1, -1.011]; B = [1; 0]; C = [0, 1]', '0.01'],
    ['[1/(s + 1), 1e-9/(s + 2)]', 'A = diag([-1, -2]); B = eye(2); C = [1, 1.1e-9]', '0.1'],
    ['(1 + w)/(s + 1)', 'A = [-1]; B = [1.01 + 0.99w]; C = [1]', '0.01'],
    ['1/(s + 1 - 0.9w)', 'A = [0.899w - 1]; B = [1]; C = [1]', '0.01'],
    ['s + 1', 'E = [0, 0; 1, 0]; A = eye(2); B = [-1; 0]; C = [1, 1.03]', '0.03'],
  ])('of %s by %s is %s', (transfer, body, error) => {
    expect(errorOf(transfer, body)).toBe(error);
  });

  it.each([
    ['an unstable pole of no weight', '1/(s + 1)', 'A = diag([-1, 5]); B = [1; 1e-30]; C = [1, 1]'],
    ['an entry that should be zero', '[1/(s + 1), 0]', 'A = [-1]; B = [1, 1e-30]; C = [1]'],
    ['a loop that turns unstable', '1/(s + 1 - 0.999w)', 'A = [1.001w - 1]; B = [1]; C = [1]'],
    ['a derivative', '1/(s + 1) + 1', 'E = [0, 0; 1, 0]; A = eye(2); B = [-1; 0]; C = [1, 1e-30]'],
  ])('does not exist with %s', (_, transfer, body) => {
    expect(errorOf(transfer, body)).toBeUndefined();
  });

  it('passes through loops whose gains add up to more than 1', () => {
    const body = 'A = [0.8w - 1, 0; 1, 0.70001w - 1]; B = [1; 0]; C = [0, 1]';
    expect(isWithin(...pair('1/((s + 1 - 0.8w)(s + 1 - 0.7w))', body), Q.parse('1e-3'))).toBe(true);
  });

  it('is never below the error at any frequency, and is close to the largest', () => {
    const blur = (matrix) => M.map(matrix, (entry) => roundToDigits(Q.mul(entry, Q.of(1000, 997)), 4));
    const property = (system) => {
      const other = { ...system, A: system.A.map(blur), C: blur(system.C) };
      if (!isStable(system) || !isStable(other)) return;
      const error = Q.toFloat(provedError({ kind: 'matrices', system }, other));
      const sampled = sampledError(transferOf(system), transferOf(other));
      expect(error).toBeGreaterThanOrEqual(sampled * (1 - 1e-9));
      expect(error).toBeLessThanOrEqual(sampled * 1.2);
    };
    fc.assert(fc.property(positiveSystem(4, 2), property), { numRuns: 150 });
  });
});

describe('a mismatch', () => {
  const LAGS = '1/((s + 1)(s + 2))';

  it.each([
    [LAGS, 'A = [-1, 0; 1, -3]; B = [1; 0]; C = [0, 1]', 'a pole at s = -3 in place of s = -2', 'A(2, 2) to -2'],
    [LAGS, 'A = [-1, 0; 1, -2]; B = [1; 0]; C = [0, 1]; D = [0.5]', "D is 0.5, and the system's is 0", 'D(1, 1) to 0'],
    ['(s + 3)/((s + 1)(s + 2))', 'A = [-1, 0; 1, -2]; B = [1; 0]; C = [1, 2]', 'gain is 2', 'C(1, 2) to 1'],
    ['1/(z^2 - 0.5)', 'A = [0, 0.5; 1, 0.1]; B = [1; 0]; C = [0, 1]', 'a pole', 'A(2, 2) to 0'],
    ['1/(s + 1 - 0.5w)', 'A = [0.4w - 1]; B = [1]; C = [1]', 'steady-state gain', 'A1(1, 1) to 0.5'],
    ['[1/(s + 1), 2/(s + 1)]', 'A = [-1]; B = [1, 6]; C = [1]', 'entry (1, 2): their gain is 3 times', 'B(1, 2) to 2'],
  ])('with %s by %s names the difference and the repair', (transfer, body, difference, repair) => {
    const { message, place } = findingOn(transfer, body);
    expect(message).toContain(difference);
    expect(message).toContain(repair);
    expect(repair).toContain(`(${place.entry.row + 1}, ${place.entry.column + 1})`);
  });

  it.each([
    ['A = [-1]; B = [1]; C = [1 + 1e-49]', 'their gain is 1 + 1e-49 times'],
    ['A = [-1]; B = [1]; C = [1 - 1e-49]', 'their gain is 1 - 1e-49 times'],
    ['A = [-1]; B = [1]; C = [1 + 1e-12]', 'their gain is 1.000000000001 times'],
  ])('tells apart numbers that are nearly equal, in %s', (body, difference) => {
    expect(findingOn('1/(s + 1)', body).message).toContain(difference);
  });

  it('offers no repair where two entries are wrong', () => {
    const finding = findingOn(LAGS, 'A = [-4, 0; 1, -3]; B = [1; 0]; C = [0, 1]');
    expect([finding.code, finding.repair, finding.meets]).toEqual(['mismatch', undefined, undefined]);
  });

  it('gives a rounded body a tolerance that it meets, and finds a slip among rounded numbers', () => {
    const [transfer, body] = ['(s + 2)/(s^2 + 3s + 1)', 'A = diag([-2.618, -0.382]); B = [1; 1]; C = [0.2764, 0.7236]'];
    const { meets } = findingOn(transfer, body);
    expect(formatRational(meets)).toBe('0.0001');
    expect(findingOn(transfer, body, '1e-4')).toBeUndefined();
    expect(findingOn(transfer, body.replace('0.382', '0.832'), '1e-3').repair).toEqual(Q.parse('-0.382'));
  });

  it('prefers the repair that keeps the matrices positive', () => {
    const { repair, place } = findingOn('1/(s + 1)', 'A = -eye(2); B = [1; 1]; C = [3, 0.5]');
    expect([place.entry, repair]).toEqual([{ row: 0, column: 0 }, Q.of(1, 2)]);
  });

  it('names the coefficient of a polynomial', () => {
    const { A } = matricesOf('continuous', 'A = [-1, 2; 1, -3]; B = [1; 1]; C = [1, 1]');
    const body = { domain: 'continuous', A, B: [[[], []]], C: [], D: [[]] };
    const [{ message }] = verify({ kind: 'polynomial', polynomial: [Q.of(2), Q.of(4), Q.ONE] }, body, {});
    expect(message).toMatch(/constant term is 1, not 2\. Changing A\(1, 2\) to 1 /);
  });
});
