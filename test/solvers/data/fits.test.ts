import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../server/src/algebra/random.js';
import { reportOf, traitsOfSubject } from '../../../server/src/language/models/reporting.js';
import { exportReports } from '../../../server/src/render/export/index.js';
import { markdownOf, realizationHover } from '../../../server/src/render/markdown.js';
import { previewHtml } from '../../../server/src/render/preview/index.js';
import { fixed, marks, read } from '../../language/model.js';
import { LAGGED, measured, numberOf, ORAL, resultOf } from './fits.js';

const range = (count, make = (k) => k) => Array.from({ length: count }, (_, k) => make(k));

/** Each value of `curve` with seeded noise of this share, in four digits. */
function noisy(times, curve, noise = 0.01, seed = 1) {
  const random = seededRandom(seed);
  return times.map((t) => [
    t,
    ...[curve(t)].flat().map((value) => Number((value * (1 + noise * 3.46 * (random() - 0.5))).toPrecision(4))),
  ]);
}

const HOURS = [0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24];
const BOLUS = measured(noisy(HOURS, (t) => 8 * Math.exp(-2 * t) + 2 * Math.exp(-0.1 * t)));
const TABLET = measured(noisy(HOURS, (t) => 0.06 * (Math.exp(-0.2 * t) - Math.exp(-1.2 * t))));
const STEP_TEST = measured(
  noisy(
    range(40, (k) => 5 * k),
    (t) => (t < 12 ? 0 : -2.5 * Math.expm1(-(t - 12) / 40)),
  ),
  'step',
);

/** Each planted value lies within four standard errors of its estimate, and those errors are small. */
function expectNear({ values, fit }, planted) {
  for (const [name, value] of Object.entries(planted)) {
    expect(Math.abs(values[name] - value), name).toBeLessThan(4 * fit.standardErrors[name]);
    expect(fit.standardErrors[name], name).toBeLessThan(0.1 * value);
  }
}

const kinds = ({ fit }) => fit.warnings.map(({ kind }) => kind);

describe('built-in forms', () => {
  it('give the rate constants of two compartments, and choose that order', () => {
    const result = resultOf(`${BOLUS}realize G as mammillary with relative`);
    expect(result).toMatchObject({ status: 'fitted', order: 2, exact: false, stable: true, fit: { points: 14, relative: true } });
    expectNear(result, { V1: 0.1, k21: 0.48, k10: 0.2 / 0.48, k12: 2.1 - 0.48 - 0.2 / 0.48 });
    expect(result.fit.otherOrders[0].order).toBe(1);
  });

  it.each(['general', 'gilbert', 'compartmental', 'catenary', 'cauer'])(
    'reach in %s the sum of squares of mammillary',
    (form) => {
      const [own, other] = [form, 'mammillary'].map((name) => resultOf(`${BOLUS}realize G as ${name} with order = 2`));
      expect(own.fit.sumOfSquares / other.fit.sumOfSquares).toBeCloseTo(1, 6);
    },
  );

  it('report the sum of squares of the matrices that they give', () => {
    const rows = noisy(HOURS, (t) => 3 * Math.exp(-0.3 * t));
    const { matrices, fit } = resultOf(`${measured(rows).replace('])', '])/4')}realize G as mammillary with order = 1`);
    const [a, c] = [matrices.A, matrices.C].map(([[entry]]) => numberOf(entry));
    expect(rows.reduce((sum, [t, y]) => sum + (c * Math.exp(a * t) - y / 4) ** 2, 0) / fit.sumOfSquares).toBeCloseTo(1, 9);
  });

  it('take times in any order, and repeats', () => {
    const rows = noisy([...HOURS, ...HOURS], (t) => 3 * Math.exp(-0.3 * t));
    const [typed, sorted] = [rows, rows.toSorted((a, b) => a[0] - b[0])].map((each) =>
      resultOf(`${measured(each)}realize G as gilbert with order = 1`),
    );
    expect(typed.parameters).toEqual(sorted.parameters);
  });

  it('use a chain for a response that rises first', () => {
    const result = resultOf(`${TABLET}realize G with order = 2`);
    expect(result.matrices.B).toEqual([['1'], ['0']]);
    expectNear(result, { k1: 1.2, k2: 0.2 });
  });

  it('give equal stages one rate', () => {
    const { values, order } = resultOf(
      `${measured(HOURS.map((t) => [t, (t * t * Math.exp(-0.5 * t)).toPrecision(6)]))}realize G with order = 3`,
    );
    expect([order, values.k2, values.k3]).toEqual([3, undefined, undefined]);
    expect(values.k1).toBeCloseTo(0.5, 4);
  });

  it('let gilbert grow, unless it must be stable', () => {
    const growth = measured(noisy(range(10), (t) => 2 * Math.exp(0.3 * t)));
    expectNear(resultOf(`${growth}realize G as gilbert with order = 1, relative`), { g1: 0.3, c1: 2 });
    expect(resultOf(`${growth}realize G as gilbert with order = 1, stable`).stable).toBe(true);
  });

  it('share their rates among several outputs', () => {
    const rows = noisy(HOURS, (t) => [Math.exp(-t) + Math.exp(-0.1 * t), 5 * Math.exp(-t) + 0.2 * Math.exp(-0.1 * t)]);
    expectNear(resultOf(`${measured(rows)}realize G as gilbert with relative, order = 2`), {
      k1: 1,
      k2: 0.1,
      c1_1: 1,
      c2_1: 5,
      c2_2: 0.2,
    });
  });

  it.each([
    ['impulse = samples([3, 1, 0.5, 0.25, 0.125])', { a1: '0.5', c1: '1', d: '3' }],
    ['step = samples([0; 2; 3; 3.5; 3.75])', { a1: '0.5', c1: '2' }],
  ])('recover the discrete %s', (response, parameters) => {
    expect(resultOf(`discrete system G { ${response} }`).parameters).toEqual(parameters);
  });

  it('find the recursion of counts that alternate', () => {
    const { order, fit } = resultOf('discrete system G { impulse = samples([0 1 0 1 1 1 2 2 3 4 5 7 9 12 16]) }');
    expect(order).toBe(3);
    expect(fit.sumOfSquares).toBeLessThan(1e-12);
  });

  it('keep mass in discrete compartments', () => {
    const rows = range(12, (k) => [k + 1, (k * 0.25 * 0.5 ** (k - 1)).toPrecision(6)]);
    const text = `${measured(rows, 'impulse', 'discrete')}realize G as compartmental with order = 2`;
    expect(resultOf(text).values.K).toBeCloseTo(1, 4);
    expect(marks(fixed(text)['Generate the fitted parameters'])).toEqual([]);
  });

  it('fit compartments to counts that grow, as well as they can', () => {
    const result = resultOf(
      'discrete system G { impulse = samples([0 1.009 0.493 0.8939 0.6474 0.8597 0.7438 0.8762 0.8138 0.8904 0.8878 0.9518 0.9412 0.9878 1.024 1.04]) }\nrealize G as compartmental',
    );
    expect([result.status, result.stable]).toEqual(['fitted', true]);
  });

  it('fit a long table, which is read past the limit of other matrices', () => {
    const rows = noisy(
      range(1500, (k) => k / 100),
      (t) => 8 * Math.exp(-2 * t) + 2 * Math.exp(-0.1 * t),
    );
    for (const text of [measured(rows), measured(rows).replace('\n0.01 ', ' // a remark\n0.01 ')])
      expectNear(resultOf(`${text}realize G as gilbert with order = 2, relative`), { k1: 2, k2: 0.1 });
  });
});

describe('declared forms', () => {
  it('have both solutions of an oral dose, the faster absorption first', () => {
    const result = resultOf(`${ORAL}${TABLET}realize G as Oral`);
    expectNear(result, { ka: 1.2, ke: 0.2, V: 20 });
    expect(result.others).toHaveLength(1);
    expect(result.others[0].ka).toBeCloseTo(result.values.ke, 5);
  });

  it('need no hint of the units', () => {
    const rows = noisy(
      HOURS.map((t) => 3.6e6 * t),
      (t) => 6e-11 * (Math.exp(-t / 1.8e7) - Math.exp(-t / 3e6)),
    );
    const form = ORAL.replace('ka, ke', 'ka, CL').replace('ke*plasma', 'CL/V*plasma');
    expectNear(resultOf(`${form}${measured(rows)}realize G as Oral`), { ka: 1 / 3e6, V: 2e10, CL: 2e10 / 1.8e7 });
  });

  it('name what the data do not fix, and what they do', () => {
    const result = resultOf(`${ORAL.replace('V\n', 'V, F\n').replace('+ dose', '+ F*dose')}${TABLET}realize G as Oral`);
    expect(result).toMatchObject({ undetermined: ['V', 'F'], parameters: { F: '1' } });
    expect(Object.keys(result.fit.standardErrors)).toEqual(['ka', 'ke']);
    expect(result.fit.warnings[0].text).toMatch(/do not fix V or F, only V\/F ≈ (19|20)/);
  });

  it('end exactly at a bound', () => {
    const form = 'continuous form F { unknown k, p, c; A = diag([-k, -k/10]); B = [p; 1 - p]; C = [c, c] }\n';
    const rows = HOURS.slice(0, 9).map((t) => [t, Math.exp(-t - 0.05 * t * t).toPrecision(4)]);
    const result = resultOf(`${form}${measured(rows)}realize G as F`);
    expect([result.values, ...result.others].map(({ p }) => p).sort()).toEqual([0, 1]);
  });

  it('find a dead time, and write it as a number of its own', () => {
    const text = `${LAGGED}${STEP_TEST}realize G as Lagged`;
    const result = resultOf(text);
    expectNear(result, { K: 2.5, tau: 40, lag: 12 });
    expect([result.delay, Object.keys(result.matrices)]).toEqual([result.parameters.lag, ['A0', 'B0', 'B1', 'C', 'D']]);
    const written = fixed(text)['Generate the fitted parameters'];
    expect(written).toMatch(/let lag = 1[12][.\d]* \/\/ ± 0\.\d+\n[^]*u\(t - lag\)[^]*$/);
    expect(marks(written)).toEqual([]);
  });

  it('take a known delay, and an unknown one in a matrix', () => {
    const form = (B, more) => `continuous form F { unknown K, tau${more}; A = [-1/tau]; B = [K/tau*${B}]; C = [1] }\n`;
    expectNear(resultOf(`${form('exp(-12s)', '')}${STEP_TEST}realize G as F`), { K: 2.5, tau: 40 });
    expectNear(resultOf(`${form('exp(-lag*s)', ', lag')}${STEP_TEST}realize G as F`), { lag: 12 });
  });

  it('take delays in discrete time', () => {
    const form = 'discrete form F { unknown a, b; input u; x(k + 1) = a*x(k) + b*x(k - 1) + u(k); output y = x }\n';
    expect(resultOf(`${form}discrete system G { impulse = samples([0 1 1 2 3 5 8 13]) }\nrealize G as F`).parameters).toEqual({
      a: '1',
      b: '1',
    });
  });
});

describe('an unknown dead time for a transfer', () => {
  const lagged = (transfer, form = LAGGED) => `${form}continuous system G { ${transfer} }\nrealize G as Lagged`;

  it.each([
    ['2.5exp(-1.37s)/(14s + 1)', { K: '2.5', tau: '14', lag: '1.37' }],
    ['2/(3s + 1)', { K: '2', tau: '3', lag: '0' }],
  ])('is exact for %s', (transfer, parameters) => {
    const text = lagged(`transfer = ${transfer}`);
    expect(resultOf(text)).toMatchObject({ status: 'realized', exact: true, complete: true, parameters });
    const written = fixed(text)['Generate the parameters'];
    expect(marks(written)).toEqual([]);
    const stale = written.replace(/let lag = \S+/, 'let lag = 5');
    expect(marks(stale)[0]).toBe('mismatch: realize G as Lagged');
    expect(marks(fixed(stale)['Regenerate the parameters'])).toEqual([]);
  });

  it('may delay a share of the input', () => {
    const form = LAGGED.replace('K, tau', 'p, tau').replace('K*u(t - lag)', 'p*u + (1 - p)*u(t - lag)');
    expect(resultOf(lagged('transfer = (0.3 + 0.7exp(-2.5s))/(4s + 1)', form)).parameters).toEqual({
      p: '0.3',
      tau: '4',
      lag: '2.5',
    });
    expect(resultOf(lagged('transfer = 1/(4s + 1)', form))).toMatchObject({ status: 'realized', complete: false });
  });

  it('fails only where every length is ruled out', () => {
    const text = lagged('transfer = exp(-s)/((s + 1)(s + 2))');
    expect(resultOf(text)).toMatchObject({ status: 'form-fails', reason: expect.stringContaining('No length of lag') });
    expect(resultOf(`${text} with tolerance = 0.01`).status).toBe('undecided');
    expect(resultOf(lagged('delay w; transfer = w/(s + 1)')).reason).toContain('no length');
  });

  it.each([
    ['u(t - 2lag)', '2lag'],
    ['u(t - lag - 1)', 'lag'],
    ['x(t - lag)', 'lag'],
  ])('is refused as %s', (term, text) => {
    expect(marks(LAGGED.replace('u(t - lag)', term))).toEqual([`not-rational: ${text}`]);
  });
});

describe('doubts', () => {
  it('are about long runs, wide spans, large errors, missing states and dates', () => {
    const long = measured(
      noisy(
        range(40, (k) => k / 2),
        (t) => 8 * Math.exp(-2 * t) + 2 * Math.exp(-0.1 * t),
      ),
    );
    expect(kinds(resultOf(`${long}realize G as mammillary with order = 1`))).toEqual(['runs']);
    expect(kinds(resultOf(`${long}realize G as mammillary with order = 2`))).toEqual([]);
    expect(kinds(resultOf(`${measured(noisy(range(9), (t) => Math.exp(-t)))}realize G as gilbert with order = 1`))).toEqual([
      'decades',
    ]);
    expect(
      kinds(resultOf(`${ORAL}${measured(noisy(HOURS.slice(0, 5), (t) => t * (1 - 0.05 * t), 0.02))}realize G as Oral`)),
    ).toContain('uncertain');
    expect(kinds(resultOf(`${TABLET}realize G as mammillary with order = 3`))).toContain('fewer-states');
    expect(
      kinds(
        resultOf(
          `${measured(
            noisy(
              range(6, (k) => 1990 + k),
              (t) => 0.8 ** (t - 1990),
            ),
          )}realize G as gilbert`,
        ),
      ),
    ).toContain('late-start');
  });
});

describe('a written body', () => {
  const text = `${BOLUS}realize G as mammillary with order = 2`;
  const written = fixed(text)['Generate the fitted parameters'];
  const exported = (source) => {
    const { analysis, lookup } = read(source);
    return JSON.parse(exportReports([reportOf(analysis, analysis.subjects[0], lookup, true)], 'json')).results[0];
  };

  it('has few digits that cost under 1%, and each standard error', () => {
    expect(written.match(/let \w+ = \d\.\d{1,4} \/\/ ± 0\.\d+, \w/g)).toHaveLength(4);
    expect(marks(written)).toEqual([]);
    const [short, full] = [written, text].map(exported);
    expect([short.status, full.status]).toEqual(['fitted', 'fitted']);
    expect(short.fit.sumOfSquares / full.fit.sumOfSquares).toBeLessThan(1.01);
  });

  it('gets one warning when the data change, and new errors beside the remarks of the user', () => {
    const stale = written.replace(/\n4 \S+/, '\n4 1.9').replace('volume of compartment 1', 'litres');
    expect(marks(stale)).toEqual(['stale-fit: realize G as mammillary with order = 2']);
    const mended = fixed(stale)['Regenerate the fitted parameters'];
    expect(marks(mended)).toEqual([]);
    const [before, after] = [stale, mended].map((each) => /let V1 = \S+ \/\/ (± [\d.]+), litres\n/.exec(each)[1]);
    expect(after).not.toBe(before);
  });

  it('has the digits that are asked for, and is not stale for that', () => {
    const short = fixed(`${text}, digits = 1`)['Generate the fitted parameters'];
    expect(short.match(/let \w+ = (0\.)?\d \/\/ ± /g)).toHaveLength(4);
    expect(marks(short)).toEqual([]);
  });

  it('is checked for signs, pattern and a tolerance', () => {
    const claim = (header, body) => marks(`${BOLUS}realize G ${header} { ${body} }`).map((mark) => mark.split(':')[0]);
    const body = 'A = [-2, 0; 0, -0.1]; B = [1; 1]; C = [8, 2]';
    expect(claim('', body.replace('[8, 2]', '[8, -2]'))).toEqual(['not-positive']);
    expect(claim('as mammillary', body)).toEqual(['pattern']);
    expect(claim('with tolerance = 0.05', body.replace('[8, 2]', '[9, 2]'))).toEqual(['mismatch']);
    expect(claim('', 'A = [-2 + 0.1exp(-s)]; B = [1]; C = [8]')).toEqual(['undecided']);
    expect(resultOf(`${text}, tolerance = 1e-6`).reason).toContain('misses the tolerance');
  });

  it('stays at the solution that it was nearest to', () => {
    const fixes = fixed(`${ORAL}${TABLET}realize G as Oral`);
    const other = fixes[Object.keys(fixes).find((title) => title.startsWith('Use the solution ka = 0.'))];
    expect(fixed(other.replace(/let V = \S+/, 'let V = 5'))['Regenerate the fitted parameters']).toBe(other);
  });

  it('comes from every quick fix without a fault', { tags: 'long' }, () => {
    const fixes = fixed(measured(noisy(HOURS.slice(0, 9), (t) => 800 * Math.exp(-3 * t) + 2 * Math.exp(-0.1 * t), 1e-4)));
    const titles = Object.keys(fixes).join('\n');
    for (const title of [
      /^Add a positive fit to G$/m,
      /^Fit as mammillary: V1 = /m,
      /^Fit \d states? instead/m,
      /^Fit relative residuals/m,
    ])
      expect(titles).toMatch(title);
    expect(Object.values(fixes).flatMap((each) => marks(each))).toEqual([]);
  });

  it.each([
    ['computed', text],
    ['written', written],
  ])('is shown as %s with its points and errors, and never called verified or minimal', (_, source) => {
    const { analysis, lookup, diagnostics } = read(source);
    const [subject] = analysis.subjects;
    const report = reportOf(analysis, subject, lookup);
    const [hover, page] = [
      markdownOf(realizationHover(report, traitsOfSubject(subject, analysis.budget, lookup), 'exact', true)),
      previewHtml(report, 'exact'),
    ];
    expect(hover).toMatch(/let k10 = [\d.]+ +\/\/ ± /);
    // The points on a linear and on a logarithmic axis, and the residuals.
    expect([...page.matchAll(/class="heads[^>]+/g)].map(([path]) => path.match(/h0/g).length)).toEqual([14, 14, 14]);
    const scripts = ['matlab', 'python', 'r', 'latex', 'json'].map((format) => exportReports([report], format));
    expect(
      [hover, page, ...scripts, ...diagnostics.map(({ message }) => message)]
        .join()
        .match(/.{0,40}(verifi|minimal|impossible|realiza).{0,20}/gi),
    ).toBeNull();
  });
});

describe('faults', () => {
  const system = (response, domain = 'continuous') => `${domain} system G { ${response} }\n`;
  const TABLE = 'samples([1 4; 2 2; 3 1.1; 4 0.5])';

  it.each([
    [system('impulse = samples([1 4; -2 2; 3 1])'), 'wrong-variable: -2'],
    [system(`impulse = samples([${range(30, (k) => `${k === 20 ? -7 : k} 1`).join('; ')}])`), 'wrong-variable: -7'],
    [system('impulse = samples([1 4; 2.5 2; 3 1])', 'discrete'), 'wrong-variable: 2.5'],
    [system('impulse = samples([1 4; 2; 3 1])'), 'dimension: 2'],
    [system('impulse = samples([4 2 1])'), 'dimension: [4 2 1]'],
    [system('impulse = samples([])'), 'dimension: []'],
    [system('impulse = samples([1 4; 2 1e300])'), 'limit: 1e300'],
    [system('impulse = samples([1 s; 2 1])'), 'wrong-variable: [1 s; 2 1]'],
    [system(`impulse = ${TABLE} + 1`), `wrong-variable: ${TABLE} + 1`],
    [system(`impulse = 1/${TABLE}`), `wrong-variable: 1/${TABLE}`],
    [system(`impulse = ${TABLE}*exp(-s)`), 'wrong-variable: exp(-s)'],
    [system(`impulse = ${TABLE}*t`), 'wrong-variable: t'],
    [system(`impulse = ${TABLE}/0`), 'division-by-zero: 0'],
    [system(`transfer = ${TABLE}`), `wrong-variable: ${TABLE}`],
    [system(`alpha = 0.5; impulse = ${TABLE}`), 'bad-option: alpha'],
    [`${system(`impulse = ${TABLE}`)}let twice = 2G`, 'wrong-variable: G'],
    [`${system('impulse = samples([0 0; 1 4; 2 2; 3 1])')}realize G with relative`, 'bad-option: relative'],
    [`${system('transfer = 1/(s + 1)')}realize G with relative`, 'bad-option: relative'],
    [`${system(`impulse = ${TABLE}`)}realize G with similarity = [2]`, 'bad-option: similarity = [2]'],
  ])('%s', (text, mark) => expect(marks(text)).toEqual([mark]));

  it('a table past the limit', () => {
    expect(read(measured(range(20_001, (k) => [k, 1]))).diagnostics.map(({ message }) => message)).toEqual([
      'This table has 20,001 measurements, and the limit is 20,000.',
    ]);
  });

  it.each([
    [`${system(`impulse = ${TABLE}`)}realize G as mammillary with order = 2`, 'form-fails', 'at least 5 measured values'],
    [
      `${ORAL}${system('impulse = samples([1 4; 1 4.1; 2 2; 2 2.1])')}realize G as Oral`,
      'form-fails',
      'at least 3 different times',
    ],
    [`${system(`impulse = ${TABLE}`)}realize G as companion`, 'form-fails', 'cannot be fitted'],
    [`${system(`impulse = ${TABLE}`, 'discrete')}realize G as cauer`, 'form-fails', 'for continuous systems'],
    [
      `${ORAL.replace('- ke*plasma', '- ke*plasma + plasma(t - 1)')}${TABLET}realize G as Oral`,
      'form-fails',
      'a delay between states',
    ],
    [system(`impulse = -${TABLE}`), 'undecided', 'than a response of zero'],
  ])('%s is %s', (text, status, reason) =>
    expect(resultOf(text)).toMatchObject({ status, reason: expect.stringContaining(reason) }),
  );

  it('a file keeps its own samples and relative', () => {
    expect(
      resultOf('let samples = 2; let relative = 3\ncontinuous system G { impulse = samples(exp(-relative*t)) }').status,
    ).toBe('realized');
  });
});
