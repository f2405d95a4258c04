import { describe, expect, it } from 'vitest';
import { model, verdictOn } from '../../verdicts.js';

const ROUND_OFF = 'as small as round-off';

describe('witnesses', () => {
  it.each([
    ['(1 - s)/(s + 1)', 'The feedthrough D is -1.'],
    ['[1/(s + 1), -1/(s + 1)^2]', 'In entry (1, 2), the impulse response starts downwards'],
    ['(0.8125 - 2.431s)/((12.46s + 1)(0.3172s + 1))', 'starts at about -0.6151.'],
    ['(1 - s)/((3s + 1)(s + 1))', 'starts at -1/3.'],
    ['(6s + 14)/(s^2 + 8s + 15)', 'The impulse response is -0.0427 at t = 1.07.'],
    ['1/(s^2 + 2s + 2)', 'to the right of every real pole'],
    ['1/(s + 1) + 0.1/((s + 1)^2 + 1)', 'as far to the right as the real pole s = -1'],
    ['1/(s^2 - 2) + 0.01/(s^4 - 2s^2 + 9)', 'as far to the right as the real pole s ≈ 1.414'],
    ['1/(s + 1) - 4/(s + 2) + 4/(s + 3)', 'zero at t ≈ 0.6931'],
    ['2/(s + 1)^3 - 2/(s + 1)^2 + 1/(s + 1)', 'zero at t ≈ 1,'],
    ['(s^2 + 3s + 2)/((s + 3)(s^2 + 6s + 4))', 'zero at t ≈ 0.8608'],
    ['z - 1 + 1/(z - 0.5)', 'The feedthrough D is -1.'],
    ['z^2 - z', 'the coefficient -1 at z^1'],
    ['1/(z - 0.9) - 0.3/(z - 0.91)', 'the Markov parameter h'],
    ['1/(z - 1) + 0.5(z - 0.6)/(z^2 - 1.2z + 1)', 'no rational multiple of π'],
    ['1/(z^2 - 1) + z/(z^2 - 0.25) + 0.5z(z^2 - 0.15)/(z^4 - 0.3z^2 + 0.0625)', 'The samples h1, h3, h5, …'],
    ['(w - 1)/(s + 1)', 'an undelayed term that for large s is like -1 times 1/s,'],
    ['1 - w', 'The feedthrough D has a delayed term of -1.'],
    ['1/(s + 1 - w + 0.01w^3)', 'a delayed term that for large s is like -0.01 times 1/s^2,'],
    [
      '1/(s + 1) + w(6s + 14)/(s^2 + 8s + 15)',
      'the delayed term (6s + 14)/(s^2 + 8s + 15), and there the impulse response is -0.0427',
    ],
    ['(s^2 + 5s + 1)/(s + 7)', 'So the output turns negative after a step.'],
    ['s^2 - 1', 'So the output turns negative after a ramp.'],
    ['s + s/(s^2 - s + 1)', 'swing below zero'],
    ['s + (s^2 + 2s + 1)/(s^2 + 1)', 'and there the impulse response is -1 at t = 4.71'],
    ['s(1 - w)', 'Divided by s, the feedthrough D has a delayed term of -1.'],
    ['w(6s + 14)/(s^2 + 8s + 15)', 'Leaving the dead time aside, the impulse response is -0.0427'],
    ['1/(s + 1 + 0.1w)', 'a delayed term that for large s is like -0.1 times 1/s^2,'],
  ])('%s', (transfer, witness) => {
    const { status, reason } = verdictOn(model(transfer));
    expect([status, reason]).toEqual(['impossible', expect.stringContaining(witness)]);
    expect(reason).not.toContain(ROUND_OFF);
  });

  it.each([
    '(-1.776e-15s + 2)/(s^2 + 3s + 2)',
    '1/(s^3 + 3s^2 + 3s + 1.00000000000001)',
    '1/(s + 1) - 4.0000000000000000001/(s + 2) + 4/(s + 3)',
  ])('says that the fault of %s may be round-off', (transfer) =>
    expect(verdictOn(model(transfer))).toMatchObject({ status: 'impossible', reason: expect.stringContaining(ROUND_OFF) }),
  );

  it('does not blame the whole response for a negative term, and names no w', () => {
    const { status, reason } = verdictOn(model('(1 - w)/s'));
    expect([status, reason]).toEqual(['impossible', expect.stringContaining('response of that term is negative')]);
    expect(reason).not.toMatch(/negative output|\bw\b/);
  });

  it('needs stable poles for a stable result, with delays too', () => {
    expect(verdictOn(model('1/s', 'with stable')).status).toBe('impossible');
    expect(verdictOn(model('s + 1/s', 'with stable')).status).toBe('impossible');
    expect(verdictOn(model('1/(s + 1 - 2w)', 'with stable')).status).toBe('impossible');
    expect(verdictOn(model('1/(s + 1 - 2w)'))).toMatchObject({ status: 'realized', stable: false });
  });
});

describe('the search', () => {
  it.each([
    ['irrational poles', '(s + 1)/(s^3 + 5s^2 + 6s + 1)', 3],
    ['a complex pair', '1/(s^3 + 9s^2 + 25s + 17)', 3],
    ['a pair that needs a ring of 32', '1/((s + 1)((s + 1.1)^2 + 1))', 32],
    ['a repeated irrational pole', '1/(s^2 + 3s + 1)^2', 4],
    ['an integrator and an unstable pole', '1/(s - 1) + 1/s^2', 3],
    ['time scales far apart', '1/((s + 1e-6)(s + 1e6)(s^2 + 2s + 0.5))', 4],
    ['negative poles close together', '2/(z - 1) + 0.5/(z + 0.99) + 0.5/(z + 0.98)', 4],
    ['period 6', '1/(z - 1) + 0.5(z - 0.5)/(z^2 - z + 1)', 6],
    ['shared poles', '[4/(5s + 6), 4/((5s + 6)(2s + 3)); 0, 7/(8s + 9); 0, 10/((11s + 12)(2s + 3)); 1, 1/(2s + 3)]', 4],
    ['a polynomial part in one input', '[s + 1, 1/(s + 1); 1/(s + 2), 2]', 4],
    ['dead times', '[2.6w/(1 + 62s), 1.5w^2/((1 + 23s)(1 + 62s)); 1.4w^3/((1 + 30s)(1 + 90s)), 2.8w^4/(1 + 90s)]', 4],
    ['recycle loops in parallel', 'w/(s + 1 - 0.5w) + 1/(s + 2 - w^2)', 2],
    ['recycle loops in series', 'w(s + 3)/((s + 1)(s + 2) - w^3) * 2w/(s + 0.5 - 0.1w)^2', 4],
    ['a recycle loop beside a complex pair', 'w/(s + 1 - 0.5w) + w^2/(s^3 + 9s^2 + 25s + 17)', 4],
    ['a loop with a feedthrough before another', '(w + 1/(s + 1 - 0.5w)) * 1/(s + 3 - w^2)^2', 3],
    ['a recycle that every entry shares', '[s + 2, 0.5w; 1, s + 1] * (1/((s + 1)(s + 2) - 0.5w))', 2],
    ['two recycles that every entry shares', '[s + 2 - w^3, 0.5w; 1, s + 1] * (1/((s + 1)(s + 2 - w^3) - 0.5w))', 2],
    ['a row of unlike loops', '[w/(s^2 + 3s + 2 - w), w^4/(s + 1)]', 3],
    ['a delayed node', '(1 + w + (s + 1 - 0.5w)(2 + 3w))/((s + 1 - 0.5w)(s + 2) - 0.3)', 2],
    ['a cycle beside a pole', '1/(z^7 - 0.5) + 0.3/(z - 0.4)', 8],
    ['no dynamics', '[2, 0; 0, 3]', 0],
  ])('proves its result minimal with %s', { tags: 'long' }, (_, transfer, order) => {
    expect(verdictOn(model(transfer))).toMatchObject({ status: 'realized', exact: true, order, lowerBound: order });
  });

  it.each([
    ['1/(z - 1) - 25/(z - 0.4) + 75/(z - 0.2)', 4],
    ['1/(z - 1) - 25/0.4^8/(z - 0.4) + 75/0.2^8/(z - 0.2)', 12],
    ['1/(s + 1) - 3.6/(s + 2) + 4/(s + 3)', 6],
    ['(3s^2 + 14.4s + 13)/(s^3 + 7s^2 + 19s + 13)', 27],
    ['1/(1/(1/(s + 1) - 3.6/(s + 2) + 4/(s + 3)) - 0.1w - 0.1w^2 - 0.1w^3)', 6],
  ])('realizes %s with more states than poles, and at most %i', { tags: 'long' }, (transfer, most) => {
    const { order, lowerBound, stable } = verdictOn(model(transfer));
    expect(order).toBeLessThanOrEqual(most);
    expect(lowerBound).toBeLessThanOrEqual(order);
    expect(stable).toBe(!transfer.startsWith('1/(z - 1)'));
  });

  it('tells an order that is ruled out from one that was not found', { tags: 'long' }, () => {
    const transfer = '1/(s + 1) - 3.6/(s + 2) + 4/(s + 3)';
    const statuses = [2, 3, 6].map((order) => verdictOn(model(transfer, `with order = ${order}`)).status);
    expect(statuses).toEqual(['form-fails', 'undecided', 'realized']);
  });

  it('says undecided, and nothing worse, where the budget is small or floats overflow', () => {
    expect(verdictOn(model('1/(s^3 + 9s^2 + 25s + 17)'), 0.01)).toMatchObject({
      status: 'undecided',
      reason: expect.stringContaining('--budget'),
    });
    expect(verdictOn(model('1/(s + 1e400) - 3/(s + 2e400) + 3/(s + 3e400)'), 200).status).toBe('undecided');
  });

  it('keeps given positive matrices, less the states that play no part', () => {
    const text =
      'continuous system G { A = [-1, 0.5, 0; 0.25, -2, 0; 0, 0, 3]; B = [1; 0; 0]; C = [0, 1, 1] }\nrealize G with stable';
    expect(verdictOn(text)).toMatchObject({ A: '-1 0.5; 0.25 -2', stable: true });
  });
});

describe('improper transfers', () => {
  it.each([
    ['s + 2 + 1/(s + 1)', 3, true],
    ['s + 1 + s/(s + 1)', 3, true],
    ['s^2 + s^2/(s + 1)^2 + s + 1', 5, true],
    ['s + s/(s + 1)^2', 4, true],
    ['s + 3 - 1/(s + 1)^2', 4, true],
    ['s + 1/(s^2 + 2s + 2)', 7, false],
    ['[s, s/(s + 1)]', 5, true],
    ['s*w + w/(s + 1 - 0.5w)', 4, undefined],
    ['s + w*s/(s + 1)', 3, undefined],
    ['z^2 + 1/(z - 0.5)', 4, true],
  ])('realizes %s with at most %i states', (transfer, most, stable) => {
    const verdict = verdictOn(model(transfer));
    expect(verdict).toMatchObject({ status: 'realized', ...(stable !== undefined && { stable }) });
    expect(verdict.order).toBeLessThanOrEqual(most);
    expect(verdict.lowerBound).toBeLessThanOrEqual(verdict.order);
  });

  it('counts the states of the polynomial part in the bound', () => {
    expect(verdictOn(model('s^2 + 1/(s + 1)'))).toMatchObject({ order: 4, lowerBound: 4 });
  });

  it('advises no budget where no method applies', () => {
    // The step response 1 − cos t is never negative, and has no positive realization.
    const { status, reason } = verdictOn(model('s + 1/(s^2 + 1)'));
    expect([status, reason]).toEqual(['undecided', expect.stringContaining('No method applies')]);
    expect(reason).not.toContain('budget');
  });
});
