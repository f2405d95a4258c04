import fc from 'fast-check';
import { evaluate } from 'mathjs';
import { describe, expect, test } from 'vitest';
import * as Q from '../../server/src/algebra/rational.js';
import { resultText } from '../../server/src/cli/results.js';
import { formatExpression } from '../../server/src/expression/text.js';
import { exportReports } from '../../server/src/render/export/index.js';
import { markdownOf, realizationHover, systemHover } from '../../server/src/render/markdown.js';
import { previewHtml } from '../../server/src/render/preview/index.js';
import { deadTimesOf, resultOf } from '../../server/src/render/shown.js';
import { fixed, marks, read } from '../language/model.js';
import { model, reportsOf } from './reports.js';

const DRUG = `let CL = 4.2; let V = 31; let lag = 0.25; let halfLife = 1.5; let ka = ln(2)/halfLife
continuous system G {
  input dose
  dose -> gut = 0.8exp(-lag*s)
  gut -> plasma = ka
  plasma -> urine = CL/V
  output level = plasma/V
}
realize G
`;

const report = (text) => reportsOf(text).at(-1)!;
const hover = (text, style = 'short') => markdownOf(realizationHover(report(text), undefined, style, false));
const exported = (text, format) => exportReports(reportsOf(text), format);
const written = (text) => Object.values(fixed(text)).find((after) => /realize G.*\{/.test(after))!;

function printed(text) {
  const { analysis, lookup } = read(text);
  const subject = analysis.subjects.at(-1)!;
  return resultText('', subject, lookup(subject.solve), lookup);
}

describe('a model keeps its formulas and names', () => {
  test('in a hover, with the values beside them', () => {
    const text = hover(DRUG);
    expect(text).toMatch(/let ka = ln\(2\)\/halfLife +\/\/ ≈ 0\.4621/);
    expect(text).toMatch(/ka, +-CL\/V\] +\/\/ ≈ 0\.4621, -0\.1355/);
    expect(text).toContain('0.8*exp(-lag*s)');
    expect(text).toContain('The state urine is dropped: no output depends on it.');
    expect(text).toContain('States: gut, plasma');
  });

  test('in the text of the command, and in a body that follows its lets', () => {
    expect(printed(DRUG)).toContain('// CL/V ≈ 0.1355');
    expect(printed(DRUG)).toContain('// The state urine is dropped');
    const after = written(DRUG);
    expect(after).toContain("gut' = -ka*gut + 0.8dose(t - lag)\n  plasma' = ka*gut - CL/V*plasma\n  output level = plasma/V");
    expect(marks(after.replace('4.2', '5.1').replace('0.25', '0.37'))).toEqual([]);
  });

  test('on the arrows of the diagram', () => {
    const text = `let CL = 4.2; let Q = 2.5; let V = 31\ncontinuous system G { input u
      c' = -(CL + Q)/V*c + 0.1p + u; p' = Q/V*c - 0.1p; output y = c/V }`;
    const labels = previewHtml(report(text), 'short');
    for (const label of ['CL/V ≈ 0.1355', 'Q/V ≈ 0.08065', '1/V ≈ 0.03226']) expect(labels).toContain(`>${label}<`);
  });

  test('but not in a body where a name would mean something else', () => {
    const hidden = 'let c = 1/7; let M = [-c/3]\ncontinuous system G { let c = 5; A = M; B = c; C = 1 }\nrealize G';
    expect(written(hidden)).toContain('A = [-1/21]');
    const shadowed = 'let c = 2\ncontinuous system G { A = -c; B = 1; C = 1 }\nrealize G { let c = 3; A = -c; B = 1; C = 1 }';
    expect(marks(fixed(shadowed)['Regenerate the matrices'])).toEqual([]);
  });

  test('in ss(A, B, C), where those are positive', () => {
    const call = (b) => `let k = 0.3; let A0 = [-k, 0.1; k, -0.7]\n${model(`ss(A0, [1; ${b}], [1, 2])`)}`;
    expect(written(call(0))).toMatch(/A = \[-k, 0.1;\s+k, +-0.7\]/);
    expect(report(call(-0.1)).target.kind).toBe('transfer');
  });

  test('as a transfer, with its lowest terms only where they differ', () => {
    const shown = (transfer) => markdownOf(systemHover(report(model(transfer)), 'short')).split('```')[1];
    expect(shown('12.83/(16.72s + 1)')).toBe('preal\ntransfer = 12.83/(16.72s + 1)\n');
    expect(shown('(s + 1)/((s + 1)(3s + 1))')).toContain('// In lowest terms:\ntransfer = 1/(3s + 1)');
  });

  test.each([
    ["a' = u - a - k*b; b' = a - b", "The factor of b in a' is -0.3, from -k*b, but"],
    ['u -> a = 1; a -> b = 0.1 - k; b -> out = 1', 'The flow from a to b is -0.2, from 0.1 - k, but'],
  ])('in a message about %s', (members, message) => {
    const { diagnostics } = read(`let k = 0.3\ncontinuous system G { input u; ${members}; output y = b }`);
    expect(diagnostics.find(({ code }) => code === 'not-positive')!.message).toContain(message);
  });

  test('in a message about a body', () => {
    const text = `${model('2/(s + 1)', "{ input u; x' = -2x + u; output y = 2x }")}`;
    expect(read(text).diagnostics[0].message).toContain("Changing the factor of x in x' to -1 mends this.");
  });
});

describe('an export', () => {
  test('works out derived lets, and lists dead times as they were typed', () => {
    expect(exported(DRUG, 'matlab')).toMatch(/halfLife = 1.5;\nka = log\(2\)\/halfLife;[^]*G.delayed\(1\).delay = lag;/);
    expect(exported(DRUG, 'python')).toMatch(/ka = np.log\(2\)\/halfLife\n[^]*delay=lag,[^]*G.B1 = G.delayed\[0\].B/);
    expect(exported(DRUG, 'r')).toMatch(/halfLife = 1.5\n[^]*ka <- log\(2\)\/halfLife/);
    expect(JSON.parse(exported(DRUG, 'json')).results[0]).toMatchObject({
      states: ['gut', 'plasma'],
      definitions: { ka: 'ln(2)/halfLife' },
      delay: '0.25',
      delayed: [{ delay: '0.25', formula: 'lag', B: [['0.8'], ['0']] }],
    });
  });

  test('defines a let of the file once', () => {
    const text = 'let k = 2\ncontinuous system G { A = -k; B = 1; C = 1 }\ncontinuous system H { A = -2k; B = 1; C = 1 }';
    expect(exported(text, 'matlab').match(/^k.*/gm)).toEqual(['k = 2;']);
    expect(exported(text, 'matlab')).toContain('H_A = [-2*k];');
  });

  test('warns of a let that some numbers do not follow', () => {
    const text = 'let k = 2\ncontinuous system G { A = -inv([k, 0; 0, 1]); B = [k; 1]; C = [1, 1] }';
    expect(exported(text, 'python')).toMatch(/k = 2 +# some numbers here were worked out from it/);
  });
});

test('a long number is rounded and marked, unless the style is exact', () => {
  const text = model('1234567/7654321/(s + 1)', 'as companion');
  expect(hover(text)).toContain('C ≈ [0.16129]');
  expect(hover(text, 'exact')).toContain('C = [1234567/7654321]');
});

describe('the formulas that are shown have the verified values', () => {
  const rate = fc.constantFrom(
    'k',
    '0.0047',
    'CL/V',
    'ln(2)/half',
    'ke',
    '(CL + k)/V',
    '2k',
    'k^2',
    '1/20',
    'exp(-k)/7',
    'sqrt(V)/90',
  );
  const rates = fc.array(rate, { minLength: 4, maxLength: 4 });
  const lag = fc.constantFrom('lag', '1.37', '2lag', '(lag + 0.013)');
  const lets = ([k, CL, lagged]) =>
    `let k = ${k}; let CL = ${CL}; let V = 31.7; let half = 90; let ke = CL/V; let lag = ${lagged}\n`;
  const kinds = {
    flows: ([a, b, c, d], wait) => `continuous system G { input u; u -> x = (${a})*exp(-${wait}*s); x -> y = ${b}; y -> x = ${c}
      y -> sink = ${d}; x -> out = 0.1; output c = y/V }\nrealize G`,
    fractional: ([a, b, c], wait) => `continuous system G { alpha = 0.7; input u; x' = -(${a})*(x - u(t - ${wait})) - (${b})*x
      output c = (${c})*x }`,
    discrete: ([a, b, c]) => `discrete system G { input u; u -> x = (${a})*z^-2; x -> y = ${b}; y -> out = ${c}; output c = y }`,
    descriptor: ([a, b, c, d]) =>
      `continuous system G { E = diag([V, ${a}]); A = [-(${b}), 0; ${b}, -(${c})]; B = (${d})*[1, 0]'; C = [0, 1]/V }`,
    numbered: ([a, b, c], wait) => `continuous system G { delay w = ${wait}; A0 = -1 - ${a}; A2 = ${b}; B = (${c})*w; C = 1 }`,
    tolerance: ([a, b]) => `continuous system G { input u; x' = -(${a})*x + u; output c = (${b})*x }
      realize G with tolerance = 0.01 { input u; x' = -(${a})*x + 1.001u; output c = (${b})*x }`,
    declared: ([a, b]) => `continuous form F { unknown p, q; input u; x' = -p*x + u; output c = x/q }
      continuous system G { transfer = (${b})/(s + ${a}) }
      realize G as F { let p = ${a}; let q = 1/(${b}); input u; x' = -p*x + u; output c = x/q }`,
  };

  /** By another evaluator, and with the values of the plain lets replaced by those of `others`. */
  function expectToGive(own, others) {
    const [shown, wanted] = [resultOf(own)!, resultOf(others)!];
    const scope = { ln: Math.log };
    for (const { name, formula } of shown.parameters) {
      const { value } = wanted.parameters.find((each) => each.name === name)!;
      scope[name] = formula ? evaluate(formatExpression(formula), scope) : Q.toFloat(value);
    }
    const expectSame = (formula, value) => expect(evaluate(formatExpression(formula), scope)).toBeCloseTo(Q.toFloat(value), 11);
    shown.tables.forEach(({ cells }, k) =>
      cells.flat().forEach((cell, j) => expectSame(cell, wanted.tables[k].values.flat()[j])),
    );
    deadTimesOf(own, shown).forEach(({ length }, k) => expectSame(length, deadTimesOf(others, wanted)[k].value));
  }

  test.each(Object.entries(kinds))('also at other values of the lets: %s', { tags: 'long' }, (_, kind) => {
    const property = fc.property(rates, lag, (own, wait) => {
      const [before, after] = [
        [0.3, 4.2, 0.25],
        [0.17, 5.93, 0.41],
      ].map((values) => report(lets(values) + kind(own, wait)));
      expectToGive(before, before);
      expectToGive(before, after);
    });
    fc.assert(property, { seed: 21, numRuns: 6 });
  });

  test('in a generated body, which is verified', () => {
    const property = fc.property(
      rates,
      lag,
      fc.constantFrom('flows', 'fractional', 'discrete', 'numbered'),
      (own, wait, kind) => {
        const text = lets([0.3, 4.2, 0.25]) + kinds[kind](own, wait).replace('\nrealize G', '');
        expect(marks(`${text}\n${printed(text)}`)).toEqual([]);
      },
    );
    fc.assert(property, { seed: 21, numRuns: 16 });
  });
});
