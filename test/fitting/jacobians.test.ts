import { describe, expect, it } from 'vitest';
import * as M from '../../server/src/algebra/matrix.js';
import * as Q from '../../server/src/algebra/rational.js';
import { seededRandom } from '../../server/src/algebra/random.js';
import { objectiveOf } from '../../server/src/fitting/fitter.js';
import { sampleFrequencies } from '../../server/src/fitting/frequencies.js';
import { errorsOf, inFrequency } from '../../server/src/fitting/frequency-response.js';
import { largest, levelErrors } from '../../server/src/fitting/minimax.js';
import { balanceOf } from '../../server/src/solvers/declared/equations/balance.js';
import { modalObjective } from '../../server/src/solvers/declared/fit/modes.js';
import { parametrizationOf } from '../../server/src/solvers/declared/fit/parametrization.js';
import { algebraicFormOf, withDefined } from '../../server/src/solvers/declared/form/algebraic-form.js';
import { expectJacobian } from '../numeric/jacobian.js';
import { form, planted } from '../solvers/declared/structures.js';

const UNKNOWNS = 'a b c p V';
const VALUES = [1.3, 0.4, 0.25, 0.7, 2];
const FORMS = {
  'two inputs and outputs, and a divisor that is a sum': form('continuous', UNKNOWNS, {
    A: '-a-c, b; a, -b',
    B: 'p, 0; 1-p, 1',
    C: '1/V, 0; 1, a/(b+c)',
    D: '0, c; 0, 0',
  }),
  'delayed flows and inputs': form('continuous', UNKNOWNS, {
    A: ['-a-c, 0; a, -b', '0, 0; 0, 0', '0, p*b; 0, 0'],
    B: ['1; 0', '0; c'],
    C: '0, 1/V',
  }),
  'discrete time with a delay': form('discrete', UNKNOWNS, {
    A: ['0, b; p, c', '0, 0; 0, c*b/a'],
    B: ['1; 0', '0; 1'],
    C: 'V, 1',
  }),
};

function setUp(structure) {
  const model = algebraicFormOf(structure, true);
  const { transfer } = planted(structure, VALUES);
  const contour = { domain: structure.domain, margin: Q.ZERO };
  const references = M.map(transfer.entries, (value) => ({ value, contour, size: 2 }));
  const values = withDefined(
    model,
    VALUES.map((value) => Q.parse(String(value))),
  );
  const logs = Float64Array.from(values, (value) => Math.log(Q.toFloat(value)));
  const random = seededRandom(3);
  const { points } = sampleFrequencies(references, { order: 2, phases: 2 });
  return { model, transfer, points, logs, near: logs.map((log) => log + 0.2 * (random() - 0.5)) };
}

describe.each(Object.entries(FORMS))('a form with %s', (_, structure) => {
  const { model, points, logs, near } = setUp(structure);
  const parametrization = parametrizationOf(model);

  it('has no residuals at the values that gave the transfer, and some beside them', () => {
    const errorAt = (x) => largest(errorsOf(objectiveOf(parametrization, inFrequency(points))(x, false).residuals.slice(0, 40)));
    expect(errorAt(logs)).toBeLessThan(1e-13);
    expect(errorAt(near)).toBeGreaterThan(1e-3);
  });

  it('has the Jacobian of its frequency response, by entries and by parameters', () => {
    const weights = Float64Array.from(points.flatMap(({ wanted }) => wanted).keys(), (k) => 1 + (k % 3));
    for (const measure of [{}, { weights }, { isLogarithmic: true }]) {
      expectJacobian(inFrequency(points, measure)(parametrization.layout), parametrization.entriesAt(near).values);
      expectJacobian(objectiveOf(parametrization, inFrequency(points, measure)), near);
    }
  });
});

it('the equations of a form, and its poles and residues, have their Jacobians', () => {
  const { model, transfer, near } = setUp(Object.values(FORMS)[0]);
  expectJacobian(balanceOf(model.constraints.polynomials), near);
  expectJacobian(modalObjective(model, transfer), near);
});

it('an unstable model is rejected only on request', () => {
  const { model, points } = setUp(Object.values(FORMS)[0]);
  const { layout } = parametrizationOf(model);
  const growing = new Float64Array(layout.positions.length).fill(1).with(0, 3);
  const isFinite = (mustBeStable) =>
    inFrequency(points, { mustBeStable })(layout)(growing, false).residuals.every(Number.isFinite);
  expect([isFinite(false), isFinite(true)]).toEqual([true, false]);
});

it('reweighting moves a mean towards the midrange', () => {
  const data = Float64Array.of(0, 0, 0, 0, 1);
  const errorsAt = ([x]) => data.map((value) => Math.abs(x - value));
  const mean = (_, weights) => Float64Array.of(weights[4] ** 2 / weights.reduce((sum, weight) => sum + weight ** 2, 0));
  expect(levelErrors(Float64Array.of(0.2), 0.5, errorsAt, mean).error).toBeCloseTo(0.5, 2);
  // The root mean square of the errors is 0.4, so no largest error is below that.
  expect(levelErrors(Float64Array.of(0.2), 0.39, errorsAt, mean).error).toBe(0.8);
  expect(levelErrors(Float64Array.of(0.2), 0.39, errorsAt, mean, 1).error).toBeCloseTo(0.5, 2);
});
