import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatRational } from '../../../server/src/algebra/format.js';
import * as M from '../../../server/src/algebra/matrix.js';
import * as Q from '../../../server/src/algebra/rational.js';
import { checkClaim } from '../../../server/src/engine/claim.js';
import { formNamed, FORMS } from '../../../server/src/engine/index.js';
import { OTHER_NAMES, otherName } from '../../../server/src/language/models/form-names.js';
import { solve } from '../../../server/src/engine/solve.js';
import { evaluateExpression } from '../../../server/src/expression/compute.js';
import { formatExpression } from '../../../server/src/expression/text.js';
import { isStable } from '../../../server/src/systems/stability.js';
import { namedMatrices, standard } from '../../../server/src/systems/state-space.js';
import { transferOf } from '../../../server/src/systems/transfer-of.js';
import { listOf, positiveSystem, size, tenths } from '../../arbitraries.js';
import { marks } from '../../language/model.js';
import { model, verdictOn } from '../../verdicts.js';

const DRUG = '0.2285/(s + 0.9587) + 0.00535/(s + 0.0454) + 0.00034/(s + 0.0024)';
const valuesOf = ({ parametric }, show = formatRational) =>
  Object.fromEntries(parametric.parameters.map(({ name, value }) => [name, show(value)]));
const written = ({ parametric }, name) =>
  parametric.matrices[name].map((row) => row.map((entry) => formatExpression(entry)).join(', ')).join('; ');

/** The symbolic entries must give the result's own, exactly. */
function expectConsistent(verdict) {
  const values = valuesOf(verdict, (value) => value);
  const numbers = Object.fromEntries(namedMatrices(verdict.system).map(({ name, matrix }) => [name, matrix]));
  for (const [name, matrix] of Object.entries(verdict.parametric.matrices))
    expect(M.map(matrix, (entry) => evaluateExpression(entry, (each) => values[each]))).toEqual(numbers[name]);
  expect(Object.values(values).every((value) => Q.sign(value) > 0)).toBe(true);
}

describe('forms with named parameters', () => {
  it.each([
    [
      'mammillary',
      '(25s^2/399 + 583s/159600 + 121/10640000)/(s^3 + 207s^2/625 + 97933s/10000000 + 43197/2000000000)',
      { V1: '15.96', k10: '0.119', k12: '0.112', k21: '0.055', k13: '0.0419', k31: '0.0033' },
      '-(k10 + k12 + k13), k21, k31; k12, -k21, 0; k13, 0, -k31',
    ],
    ['mammillary', '1/(30s + 6)', { V1: '30', k10: '0.2' }, '-k10'],
    [
      'catenary',
      '(s^2/2 + 4s/25 + 1/800)/(s^3 + 71s^2/50 + 309s/2000 + 3/4000)',
      { V1: '2', k10: '0.3', k12: '0.8', k21: '0.25', k23: '0.06', k32: '0.01' },
      '-(k10 + k12), k21, 0; k12, -(k21 + k23), k32; 0, k23, -k32',
    ],
    [
      'cauer',
      '1/(2s + 1/(3 + 1/(5s + 1/7)))',
      { C1: '2', R1: '3', C2: '5', R2: '7' },
      '-1/(R1*C1), 1/(R1*C1); 1/(R1*C2), -(1/(R1*C2) + 1/(R2*C2))',
    ],
  ])('%s gives back the quantities behind %s', (form, transfer, values, A) => {
    const verdict = verdictOn(model(transfer, `as ${form}`));
    expect(Object.entries(valuesOf(verdict))).toEqual(Object.entries(values));
    expect([written(verdict, 'A'), verdict.exact]).toEqual([A, true]);
  });

  it('rounds irrational rates, and builds the matrices from the rounded ones', () => {
    const verdict = verdictOn(model(DRUG, 'as mammillary'));
    const known = { V1: 4.270037149, k10: 0.470401157, k12: 0.289238434, k21: 0.066724325, k13: 0.176807978, k31: 0.003328107 };
    expect(valuesOf(verdict, (value) => Number(Q.toFloat(value).toFixed(9)))).toEqual(known);
    expect(verdict.exact).toBe(false);
    expectConsistent(verdict);
  });

  it('realizes every sum of decaying exponentials, in its own pattern', () => {
    const terms = size(5).chain((n) => fc.tuple(listOf(tenths(-40, -1), n), listOf(tenths(1, 30), n)));
    fc.assert(
      fc.property(terms, fc.constantFrom('mammillary', 'catenary', 'cauer'), fc.nat(2), ([poles, weights], form, deadTime) => {
        const system = standard('continuous', M.diagonal(poles), M.transpose([weights]), [weights], M.zeros(1, 1));
        const B = [...new Array(deadTime).fill(M.zeros(poles.length, 1)), ...system.B];
        const target = { kind: 'transfer', transfer: transferOf({ ...system, B }) };
        const verdict = solve(target, { form, options: {} });
        expectConsistent(verdict);
        expect(checkClaim(target, { form, options: { tolerance: verdict.tolerance } }, verdict.system)).toEqual([]);
      }),
    );
  });

  it('carries its symbols through a similarity', () => {
    expectConsistent(verdictOn(model(DRUG, 'as cauer with similarity = [0, 2, 0; 0, 0, 3; 5, 0, 0]')));
  });

  it('keeps the names of ten and more compartments apart', () => {
    const transfer = Array.from({ length: 11 }, (_, k) => `1/(s + ${k + 1})`).join(' + ');
    expect(Object.keys(valuesOf(verdictOn(model(transfer, 'as mammillary')))).slice(-4)).toEqual([
      'k1_10',
      'k10_1',
      'k1_11',
      'k11_1',
    ]);
  });
});

describe('compartmental', () => {
  it.each([
    ['6/((s + 2)(s + 3))', { A: '-2 0; 2 -3', B: '1; 0', C: '0 3' }],
    ['1/(s(s + 2))', { A: '-2 0; 2 0', B: '1; 0', C: '0 0.5' }],
    ['[3/(s + 1), 0; 0, 5/(s + 2)]', { B: '1 0; 0 1' }],
    ['(1 + 3w)/(s(s + 2))', { A0: '-2 0; 2 0', B0: '0.25; 0', B1: '0.75; 0' }],
    ['[1/(s(s + 0.5)); 1/(s(s + 0.2))]', { order: 4, notes: [expect.stringContaining('no material leaves')] }],
    ['2w/(s + 1 - 0.5w)', { A1: '0.5', B1: '1', C: '2' }],
  ])('of %s', (transfer, expected) => {
    expect(verdictOn(model(transfer, 'as compartmental'))).toMatchObject(expected);
  });

  it('rescales any stable positive matrices into its pattern', () => {
    fc.assert(
      fc.property(positiveSystem(3, 2).filter(isStable), (system) => {
        const [target, request] = [
          { kind: 'matrices', system },
          { form: 'compartmental', options: {} },
        ];
        expect(checkClaim(target, request, solve(target, request).system)).toEqual([]);
      }),
      { numRuns: 40 },
    );
  });
});

describe('a physical form that fails', () => {
  it.each([
    ['1/((s + 1)(s + 2))', 'mammillary', /starts at 0.*The compartmental form works\.$/],
    ['2/(s + 1) - 1/(s + 2)', 'catenary', /s = -2 has the weight -1/],
    ['(s + 2)/(s + 1)^2', 'cauer', /s = -1 is repeated/],
    ['1/s + 1/(s + 1)', 'cauer', /s = 0 is not negative/],
    ['(s + 2)/(s + 1)', 'cauer', /tends to 1 at infinity/],
    ['1/(s + 1) + 0.1/((s + 3)^2 + 1)', 'mammillary', /complex/],
    ['(1 + w)/(s + 1)', 'mammillary', /not such a dead time/],
    ['[1, 2]/(s + 1)', 'catenary', /2 inputs and 1 output\./],
    ['1/(z - 0.5)', 'cauer', /discrete/],
    ['0', 'cauer', /zero/],
    ['1/(s - 1)', 'compartmental', /pole s = 1 makes.*grow/],
    ['1/(z - 1)^2', 'compartmental', /repeated pole z = 1/],
    ['1/(s + 1 - 2w)', 'compartmental', /With the delays taken out/],
    ['s', 'compartmental', /improper/],
  ])('%s as %s', (transfer, form, reason) => {
    expect(verdictOn(model(transfer, `as ${form}`))).toMatchObject({
      status: 'form-fails',
      reason: expect.stringMatching(reason),
    });
  });

  it('warns of right matrices in another pattern', () => {
    const body = '{ A = diag([-1, -2]); B = [1; 1]; C = [1, 1] }';
    for (const { name } of FORMS.filter(({ physical }) => physical))
      expect(marks(model('1/(s + 1) + 1/(s + 2)', `as ${name} ${body}`))).toEqual([`pattern: ${name}`]);
  });

  it('is offered after the others where one of those fails', () => {
    const { alternatives } = verdictOn(model('1/(s + 1) + 1/(s + 2)', 'as companion'));
    expect(alternatives.map(({ form }) => form).join(' ')).toBe(
      'gilbert bidiagonal general compartmental mammillary catenary cauer',
    );
  });
});

it('leads each other name to a form', () => {
  for (const { names, form, sentence } of OTHER_NAMES) {
    expect(sentence).toContain(formNamed(form).name);
    expect(names.filter(formNamed)).toEqual([]);
  }
  expect(['tridiagonal', 'Foster', 'phase_type', 'constructor'].map((name) => otherName(name)?.form)).toEqual([
    'catenary',
    'gilbert',
    'compartmental',
    undefined,
  ]);
});
