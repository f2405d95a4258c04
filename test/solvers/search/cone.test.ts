import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../server/src/algebra/random.js';
import { nearest } from '../../../server/src/engine/solve.js';
import { analyse } from '../../../server/src/language/analysis.js';
import { readDocument } from '../../../server/src/language/services.js';
import { conjugateGradients } from '../../../server/src/numeric/conjugate-gradients.js';
import { dot } from '../../../server/src/numeric/vectors.js';
import { ConeProblem } from '../../../server/src/solvers/search/cone/conditions.js';
import { coneAt } from '../../../server/src/solvers/search/cone/cone.js';
import { ExactCones } from '../../../server/src/solvers/search/cone/exact.js';
import { evenPrices } from '../../../server/src/solvers/search/cone/fit.js';
import { withUnitRows } from '../../../server/src/numeric/flat.js';
import { balanced, distance, spectrumOf, sumOf } from '../../../server/src/solvers/search/cone/float-system.js';
import { LinearModel } from '../../../server/src/solvers/search/cone/step.js';
import { MinimalRealization } from '../../../server/src/solvers/search/fit/families/minimal.js';
import { statesToBeat } from '../../../server/src/solvers/tolerance/nearest.js';
import { orderOf } from '../../../server/src/systems/state-space.js';
import { transferOfTarget } from '../../../server/src/systems/transfer-of.js';
import { verify } from '../../../server/src/systems/verifier/index.js';
import * as Q from '../../../server/src/algebra/rational.js';
import { checkRing, ringSource } from './rings.js';

const system = (A, B, C) => ({ A: new Matrix(A), B: new Matrix(B), C: new Matrix(C) });

describe('the numerical parts', () => {
  it('solves a small system by conjugate gradients', () => {
    const times = ([x, y]) => Float64Array.of(4 * x + y, x + 3 * y);
    const [x, y] = conjugateGradients(times, (r) => r.slice(), Float64Array.of(1, 2), 10);
    expect(x).toBeCloseTo(1 / 11, 12);
    expect(y).toBeCloseTo(7 / 11, 12);
  });

  it.each([
    ['continuous', -2, 2, 6 / 4],
    ['discrete', 0.5, 0.5, 6 / 0.75],
  ])('finds the Hankel singular value of a %s pole that is given twice', (domain, pole, margin, value) => {
    const half = system([[pole]], [[1]], [[3]]);
    const twice = sumOf([half, half]);
    const spectrum = spectrumOf(domain, twice.A);
    const { values } = balanced(twice, spectrum, margin);
    expect(values).toEqual([expect.closeTo(value, 9)]);
    expect(distance(twice, half, spectrum, margin)).toBeCloseTo(value / 2, 9);
  });

  it.each(['continuous', 'discrete'])('has the gradient of the %s cost, and a step that lowers it', (domain) => {
    const random = seededRandom(3);
    const draw = (rows, columns) => Matrix.rand(rows, columns, { random });
    const { conditions } = new ConeProblem(domain, { A: draw(3, 3), B: draw(3, 2), C: draw(2, 3) });
    const barrier = { strength: 1e-2, prices: evenPrices(conditions, 4) };
    const [start, direction] = [0, 1].map(() => new Float64Array(12).map(() => random() - 0.5));
    const generators = withUnitRows(start, 3);
    // Each further solution from the last brings the weights nearer to their optimum.
    const settled = (at) => [1, 2].reduce((near) => coneAt(conditions, at, barrier, near), coneAt(conditions, at, barrier));
    const costAlong = (step, length) =>
      settled(
        withUnitRows(
          generators.map((entry, k) => entry + length * step[k]),
          3,
        ),
      ).cost;
    const model = new LinearModel(conditions, settled(generators));
    const slope = (costAlong(direction, 1e-5) - costAlong(direction, -1e-5)) / 2e-5;
    expect(slope / (-2 * dot(model.descent, direction))).toBeCloseTo(1, 4);
    expect(costAlong(model.step(10), 1)).toBeLessThan(costAlong(direction, 0));
  });
});

describe('a ring with two inputs and outputs, under a tolerance', () => {
  it.each(['dead time', 'discrete'])('gets its order from a cone: %s', (feature) => {
    expect(checkRing(1, feature).title).toBe('An invariant cone');
  });
});

describe('a model that is exact but for round-off', () => {
  const { target } = analyse(readDocument(ringSource(1, 'continuous').source), 1000).subjects.at(-1).model;
  const request = { form: 'general', options: {} };
  const exactWith = (order) => ({ status: 'realized', exact: true, lowerBound: 7, system: { A: [Array(order).fill([])] } });

  it('is offered beside an exact result with one state more', () => {
    const found = nearest(target, request, statesToBeat(target, exactWith(8)), 1000);
    expect([orderOf(found.system), found.tolerance]).toEqual([7, Q.parse('1e-9')]);
  });

  it('is not looked for beside a minimal one', () => {
    expect(statesToBeat(target, exactWith(7))).toBeUndefined();
  });
});

describe('an exact system from a rounded cone', () => {
  // The first input feeds states that no output reads, so C·B has zeros that rounding alone would lose.
  const flows = 'B = [1, 0; 0.5, 0; 0, 1; 0, 0.3; 0, 0.2]\nC = [0, 0, 1, 0.4, 0.1; 0, 0, 0, 1, 0.6]';
  const A = (d) =>
    `A = [${d}, 0.1, 0.2, 0.1, 0.5; 0.6, ${d}, 0.1, 0.3, 0.1; 0, 0.7, ${d}, 0.1, 0.2; 0, 0.1, 0.4, ${d}, 0.1; 0, 0.2, 0.1, 0.8, ${d}]`;

  it.each([
    ['continuous', -2],
    ['discrete', 0.1],
  ])('keeps the zeros that a %s transfer forces', (domain, diagonal) => {
    const { target } = analyse(readDocument(`${domain} system G {\n${A(diagonal)}\n${flows}\n}\n`), 1000).subjects.at(-1).model;
    const transfer = transferOfTarget(target);
    const cones = new ExactCones(new MinimalRealization(transfer, 5));
    const exact = cones.rounded(cones.next(seededRandom(1)));
    expect(verify({ kind: 'transfer', transfer }, exact, {})).toEqual([]);
    expect(orderOf(exact)).toBe(5);
  });
});
