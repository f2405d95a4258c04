/** From the fields `A`, `B0`, … of a block to a state space. */
import * as B from '../../algebra/bivariate.js';
import { counted } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import type { Matrix } from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import { partsOf } from '../../algebra/quasi/function.js';
import * as U from '../../algebra/quasi/polynomial.js';
import { undelayed } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import { spend } from '../../algebra/steps.js';
import { sizeOf } from '../../expression/matrices.js';
import { withTerms } from '../../systems/delays/terms.js';
import type { MatrixTerm } from '../../systems/delays/terms.js';
import type { Place } from '../../systems/verifier/finding.js';
import type { AnySystem, Letter } from '../../systems/state-space.js';
import type { Domain } from '../../systems/transfer.js';
import { entriesOf } from '../../systems/transfer.js';
import { insertion, refuse } from '../diagnostic.js';
import type { Edit, Span } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import { isNumber, refuseDegree, STEPS_TO_STORE } from '../values/scalar.js';
import type { Scalar } from '../values/scalar.js';
import { inUnit, stretchFactor } from '../values/units.js';
import { asNumber, asNumbers } from '../values/value.js';
import type { Unit } from '../values/value.js';
import type { Units } from './contents.js';
import type { GivenMatrix } from './given.js';
import { packed } from './packed.js';
import type { Implied } from './ports.js';

export interface Ports {
  readonly inputs: number;
  readonly outputs: number;
}

/** An entry as the coefficient of each power of the delay that it has. In discrete time the delay is 1/z. */
export function inDelay(entry: Scalar, domain: Domain): [power: bigint, coefficient: Q.Rational][] | undefined {
  if (isNumber(entry)) return Q.isZero(entry) ? [] : [[0n, entry]];
  if (domain === 'continuous') {
    const [above, below] = partsOf(entry);
    return U.isConstant(below) && B.degreeInX(above) <= 0
      ? above.map(({ power, coefficient }) => [power, coefficient[0]])
      : undefined;
  }
  const [numerator, denominator] = [undelayed(entry.numerator), undelayed(entry.denominator)];
  const degree = P.degree(denominator);
  if (P.valuation(denominator) < degree || P.degree(numerator) > degree) return undefined;
  return M.support(numerator).map((k) => [BigInt(degree - k), numerator[k]]);
}

/** The matrix of each power of the delay, where it is not zero. */
function expand(given: GivenMatrix, domain: Domain, unit: Unit | undefined): MatrixTerm[] {
  const { name, field, span, letter, value } = given;
  const numbers = asNumbers(value);
  if (numbers) return M.isZero(numbers) ? [] : [{ power: 0n, coefficient: numbers }];
  const mayDelay = letter !== 'C' && letter !== 'E' && given.delay === 0n;
  const allowed = !mayDelay ? '' : domain === 'continuous' ? ' or polynomials in the delay' : ' or polynomials in z^-1';
  const what = field
    ? `The entries of ${name}`
    : `The factors of ${letter === 'C' ? 'the states in an output' : 'states and inputs'}`;
  const [height, width] = [value.rows.length, M.width(value.rows)];
  const matrices = new Map<bigint, Q.Rational[][]>();
  M.map(inUnit(value, unit, span), (entry, row, column) => {
    const terms = mayDelay || isNumber(entry) ? inDelay(entry, domain) : undefined;
    if (!terms)
      refuse('wrong-variable', given.locate({ row, column }) ?? span, `${what} must be numbers${allowed}, and this one is not.`);
    for (const [power, coefficient] of terms) {
      if (!matrices.has(power)) spend(STEPS_TO_STORE * height * width);
      const matrix = matrices.get(power) ?? M.zeros(height, width);
      matrices.set(power, matrix);
      matrix[row][column] = coefficient;
    }
  });
  return [...matrices].map(([power, coefficient]) => ({ power, coefficient }));
}

/** A matrix as far as its size goes. A `D` that is a single zero fits any. */
export interface SizedMatrix
  extends Pick<GivenMatrix, 'letter' | 'name' | 'span'>, Partial<Pick<GivenMatrix, 'field' | 'locate'>> {
  readonly rows: readonly (readonly unknown[])[];
  readonly isZero: boolean;
}

type Size = readonly [rows: number, columns: number, reason?: string];

function hasSize({ rows: actual }: SizedMatrix, [rows, columns]: Size): boolean {
  return rows * columns === 0 ? actual.length === 0 : actual.length === rows && M.width(actual) === columns;
}

/** A typed row or column gets other separators, and anything else a prime. */
function transposition({ rows, span, field, locate }: SizedMatrix): Edit[] {
  const text = field?.value.$cstNode?.text ?? '';
  const isVector = rows.length === 1 || M.width(rows) === 1;
  const entries =
    isVector && /^\[[^[\]%#]*\]$/.test(text) && !/\/[/*]|---|─/.test(text)
      ? entriesOf(rows).flatMap(({ entry }) => locate?.(entry) ?? [])
      : [];
  const gaps = entries
    .slice(1)
    .map(({ start }, k) => ({ start: entries[k].end, end: start, text: rows.length === 1 ? '; ' : ', ' }));
  if (entries.length === rows.flat().length && gaps.every(({ start, end }) => start < end)) return gaps;
  return [insertion(span.start, '('), insertion(span.end, ")'")];
}

/** The fix is for all matrices that lie the wrong way, since B and C often do together. */
function checkSizes(matrices: readonly SizedMatrix[], sizeFor: (given: SizedMatrix) => Size): void {
  const wrong = matrices.filter((given) => !(given.letter === 'D' && given.isZero) && !hasSize(given, sizeFor(given)));
  if (wrong.length === 0) return;
  const turned = wrong.filter((given) => given.field && hasSize(given, [sizeFor(given)[1], sizeFor(given)[0]]));
  const [[first], [rows, columns, reason]] = [wrong, sizeFor(wrong[0])];
  const advice = hasSize(first, [columns, rows]) ? ' Commas separate columns, and semicolons separate rows.' : '';
  const title = `Transpose ${turned.map(({ name }) => name).join(' and ')}`;
  refuse(
    'dimension',
    first.span,
    `${first.name} is ${sizeOf(first.rows)}, but it must be ${rows}×${columns}: ${reason}.${advice}`,
    {
      fixes: turned.includes(first) ? [{ title, edits: turned.flatMap(transposition), preferred: true }] : [],
    },
  );
}

/** Checks that the sizes agree with each other, and with the `ports` of the system that a body is for. */
export function measure(
  matrices: readonly SizedMatrix[],
  owner: Span,
  implied: Implied,
  ports?: Ports,
): Ports & { order: number } {
  const first = (letter: Letter): SizedMatrix['rows'] | undefined => matrices.find((given) => given.letter === letter)?.rows;
  const order = (first('A') ?? first('E') ?? first('B') ?? []).length;
  const isImplied = (side: keyof Ports): boolean => implied[side] && order > 0 && (ports?.[side] ?? order) === order;
  const lacks = (letter: Letter): boolean => !first(letter) && !isImplied(letter === 'B' ? 'inputs' : 'outputs');
  const missing = order === 0 ? (ports || first('D') ? [] : ['D']) : (['B', 'C'] as const).filter(lacks);
  if (missing.length > 0 && ports?.outputs !== 0) {
    refuse(
      'dimension',
      owner,
      `${missing.join(' and ')} ${missing.length > 1 ? 'are' : 'is'} missing. Give A, B and C, or D alone.`,
    );
  }
  const [B = [], C = []] = order > 0 ? [first('B'), first('C')] : [first('D'), first('D')];
  // One row of B, or one column of C, with an entry for each state was surely meant the other way round.
  const isTurned = (across: number, along: number): boolean => order > 1 && across === 1 && along === order;
  const inputs = ports?.inputs ?? (isImplied('inputs') ? order : isTurned(B.length, M.width(B)) ? 1 : M.width(B));
  const outputs = ports?.outputs ?? (isImplied('outputs') ? order : isTurned(M.width(C), C.length) ? 1 : C.length);
  const [states, ins, outs] = [counted(order, 'state'), counted(inputs, 'input'), counted(outputs, 'output')];
  const square: Size = [order, order, 'it has a row and a column for each state'];
  const sizes: Record<Letter, Size> = {
    A: square,
    E: square,
    B: [order, inputs, `the system has ${states} and ${ins}`],
    C: [outputs, order, `the system has ${outs} and ${states}`],
    D: [outputs, inputs, `the system has ${outs} and ${ins}`],
  };
  checkSizes(matrices, ({ letter }) => sizes[letter]);
  if (!ports && inputs * outputs === 0) refuse('dimension', owner, 'A system needs at least one input and one output.');
  return { order, inputs, outputs };
}

/** `owner` is where an error of the whole goes. */
export function stateSpaceOf(
  matrices: readonly GivenMatrix[],
  { domain, unit, counted, owner, implied, ports }: Units & { domain: Domain; owner: Span; implied: Implied; ports?: Ports },
): AnySystem {
  const shapes = matrices.map((given) => ({ ...given, rows: given.value.rows, isZero: asNumber(given.value)?.n === 0n }));
  const { order, inputs, outputs } = measure(shapes, owner, implied, ports);
  const family = (letter: Letter): MatrixTerm[] => {
    if (
      (letter === 'B' ? implied.inputs : letter === 'C' && implied.outputs) &&
      !matrices.some((given) => given.letter === letter)
    )
      return [{ power: 0n, coefficient: M.identity(order) }];
    const found = new Map<bigint, Matrix>();
    const step = stretchFactor(counted, unit);
    for (const given of matrices.filter((candidate) => candidate.letter === letter)) {
      // Each step of a discrete delay is a state in all but name.
      if (domain === 'discrete' && given.delay > LIMITS.degree) refuseDegree(given.nameSpan, given.delay);
      for (const term of expand(given, domain, unit)) {
        const power = given.delay * step + term.power;
        if (found.has(power))
          refuse(
            'duplicate',
            given.nameSpan,
            `${letter}${power / step} is given twice: by its number, and by a delay in ${letter}.`,
          );
        found.set(power, term.coefficient);
      }
    }
    return [...found].map(([power, coefficient]) => ({ power, coefficient }));
  };
  const E = matrices.some((given) => given.letter === 'E') ? (family('E')[0]?.coefficient ?? M.zeros(order, order)) : undefined;
  const isIdentity = E?.every((row, i) => row.every((entry, j) => Q.equals(entry, i === j ? Q.ONE : Q.ZERO)));
  const [A, B, [C], D] = (['A', 'B', 'C', 'D'] as const).map(family);
  const shape = (terms: readonly MatrixTerm[], rows: number, columns: number): Matrix[] => [
    terms[0]?.coefficient ?? M.zeros(rows, columns),
  ];
  const frame = {
    A: shape(A, order, order),
    B: shape(B, order, inputs),
    C: C?.coefficient ?? M.zeros(outputs, order),
    D: shape(D, outputs, inputs),
  };
  const system = withTerms({ domain, ...(E && !isIdentity && { E }), ...frame }, { A, B, D });
  return packed(system, (order + outputs) * (order + inputs));
}

/** A system with the matrices that it was written as. One count in their names is `step` of its powers. */
export interface Written {
  readonly matrices: readonly GivenMatrix[];
  readonly system: AnySystem;
  readonly step: bigint;
}

/** Whether a matrix has the number of this place in its name. */
export function isNumberedAs(given: GivenMatrix, { step }: Written, place: Place): boolean {
  return given.delay * step === place.power;
}

/** Undefined for a matrix that was left out. */
export function matrixAt(written: Written, place: Place): GivenMatrix | undefined {
  const family = written.matrices.filter((given) => given.letter === place.letter);
  return family.find((given) => isNumberedAs(given, written, place)) ?? family.find(({ delay }) => delay === 0n);
}

/** Where a finding is: its entry, else the name of its matrix. */
export function locatePlace(written: Written, place: Place): Span | undefined {
  const given = matrixAt(written, place);
  return given && (place.entry ? (given.locate(place.entry) ?? given.span) : given.nameSpan);
}
