/** The conditions on matrices that depend on k: given ones, a written body, and those for a characteristic polynomial. */
import * as M from '../../algebra/matrix.js';
import * as F from '../../algebra/rational-function.js';
import { entriesOf } from '../../systems/transfer.js';
import type { Options, Request } from '../../verdicts/request.js';
import { NoMethod } from '../../verdicts/template.js';
import type { FieldMatrices } from '../symbolic/evaluate.js';
import { ConditionMaker } from './conditions.js';
import type { Family, BodyFamily } from './family.js';
import { Poles } from './poles.js';
import { all, any, conditionsIn } from './rules.js';
import type { Plan, Rule } from './rules.js';
import { coefficientsOf, K, partsOf } from './scalars.js';
import type { Coefficients, FunctionOfK } from './scalars.js';

/** Up to this degree, the conditions here decide every polynomial. */
const DECIDED_DEGREE = 3;

export function positiveMatrices(conditions: ConditionMaker, matrices: FieldMatrices<FunctionOfK>, prefix = ''): Rule {
  return all(
    (['A', 'B', 'C', 'D'] as const).flatMap((letter) =>
      entriesOf(matrices[letter]).flatMap(({ value, entry: { row, column } }) =>
        letter === 'A' && row === column && conditions.domain === 'continuous'
          ? []
          : conditions.sign(`${'AB'.includes(letter) ? prefix : ''}${letter}(${row + 1}, ${column + 1})`, value),
      ),
    ),
  );
}

/** Positive, and stable too where a characteristic polynomial is given. */
function positiveAndStable(
  conditions: ConditionMaker,
  positive: Rule,
  characteristic: F.RationalFunction | false | undefined,
): Rule {
  return all(
    positive,
    characteristic && conditions.stableIfPositive(new Poles(characteristic.numerator), conditionsIn(positive)),
  );
}

function meanOf({ denominator, count }: Poles): FunctionOfK {
  return count === 0 ? F.ZERO : K.div(denominator[count - 1], K.integer(-count));
}

/** A chain with the mean of the poles all along its diagonal, and feedback from its last state. */
export function ring(conditions: ConditionMaker, poles: Poles, numerator: Coefficients = []): Rule {
  const mean = meanOf(poles);
  const shifted = (a: Coefficients, count: number): FunctionOfK[] =>
    K.newton(a, new Array<FunctionOfK>(Math.max(count, 0)).fill(mean));
  const about = (part: string): string => `${part}, expanded about the mean of the roots,`;
  return all(
    conditions.domain === 'discrete' && conditions.sign('the mean of the roots', mean),
    shifted(poles.denominator, poles.count - 1).map((c, power) =>
      conditions.notPositive(conditions.coefficient(power, about('the denominator')), c),
    ),
    shifted(numerator, numerator.length).map((c, power) =>
      conditions.sign(conditions.coefficient(power, about('the numerator')), c),
    ),
  );
}

function leadingOf(polynomial: F.RationalFunction): FunctionOfK {
  return coefficientsOf(polynomial.numerator).at(-1) ?? F.ZERO;
}

/** Kaczorek's (20a) and (20b), under which a cubic has the matrix of `ring`. */
function cubic(conditions: ConditionMaker, { denominator: [a0, a1, a2] }: Poles): Rule {
  const term = (factor: number, ...parts: FunctionOfK[]): FunctionOfK => K.product([K.integer(factor), ...parts]);
  return all(
    conditions.sign('a₂² − 3a₁', K.add(term(1, a2, a2), term(-3, a1))),
    conditions.sign('−2a₂³ + 9a₁a₂ − 27a₀', K.sum([term(-2, a2, a2, a2), term(9, a1, a2), term(-27, a0)])),
  );
}

function withDiagonal(conditions: ConditionMaker, poles: Poles, diagonal: M.Vector): Rule {
  const { count, denominator } = poles;
  if (diagonal.length !== count) return conditions.constant(false, 'the degree changes');
  const nodes = diagonal.map(F.constant);
  const column = K.newton(denominator, nodes.slice(0, -1).reverse());
  return all(
    conditions.domain === 'discrete' && conditions.constant(M.isNonnegative([diagonal]), ''),
    conditions.sign("the diagonal's sum, less the roots',", K.sum([...nodes, denominator[count - 1]]), 'zero'),
    column.map((c) => conditions.sign('an entry of the last column', K.neg(c))),
  );
}

export function planForPolynomial(family: Family, { form, options }: Request): Plan {
  const { domain, name } = family;
  const [[polynomial]] = family.transfer;
  const [conditions, poles, isDiscrete] = [
    new ConditionMaker(name, domain, '', 'root'),
    new Poles(polynomial.numerator),
    domain === 'discrete',
  ];
  const { count } = poles;
  if (!['general', isDiscrete ? 'nonnegative' : 'metzler'].includes(form))
    throw new NoMethod(`the ${form} form is not for this polynomial`);
  if (count > (options.order ?? count) || count < (options.column ?? 0)) throw new NoMethod('an option does not fit the degree');
  const common = { degenerate: [partsOf(leadingOf(polynomial))[0]], cancelling: [] };
  const stable = options.stable && conditions.stable(poles);
  if (options.diagonal) {
    const rule = all(withDiagonal(conditions, poles, options.diagonal), stable);
    return { ...common, sufficient: rule, necessary: [{ rule, otherwise: 'form-fails' }] };
  }
  const real = conditions.real(poles);
  const trace = isDiscrete && conditions.sign('the sum of the roots', K.neg(poles.denominator[count - 1]));
  if (count <= DECIDED_DEGREE) {
    const rule = all(
      trace,
      any(count === DECIDED_DEGREE && cubic(conditions, poles), all(real, isDiscrete && conditions.perron(poles))),
      stable,
    );
    return { ...common, sufficient: rule, necessary: [{ rule, otherwise: 'impossible' }] };
  }
  const sufficient = all(any(ring(conditions, poles), all(real, isDiscrete && conditions.nonnegativePoles(poles))), stable);
  const rule = all(trace, isDiscrete && conditions.positiveAhead(poles), conditions.realAhead(poles), stable);
  return { ...common, sufficient, necessary: [{ rule, otherwise: 'impossible' }] };
}

/** With every state an input and an output, the transfer shows each entry and each eigenvalue of A. */
export function showsStates({ B, C, E }: FieldMatrices<FunctionOfK>): boolean {
  const isIdentity = (grid: FieldMatrices<FunctionOfK>['B']): boolean =>
    grid.every((row, i) => row.length === grid.length && row.every((entry, j) => F.equals(entry, K.integer(i === j ? 1 : 0))));
  return !E && isIdentity(B) && isIdentity(C);
}

/** For `general`, from the entries of given matrices alone. */
export function planForGiven(family: Family, given: FieldMatrices<FunctionOfK>, { stable }: Options): Plan {
  const conditions = new ConditionMaker(family.name, family.domain, '', 'eigenvalue');
  const rule = positiveAndStable(conditions, positiveMatrices(conditions, given), stable && family.characteristicOf(given));
  return {
    sufficient: rule,
    necessary: showsStates(given) ? [{ rule, otherwise: 'impossible' }] : [],
    degenerate: [],
    cancelling: [],
  };
}

export function planForBody(family: Family, { matrices, transfer, characteristic, initial }: BodyFamily, options: Options): Plan {
  const conditions = new ConditionMaker(family.name, family.domain, '', 'eigenvalue');
  const { A, B, E } = matrices;
  const solved = K.solve(
    E ?? K.diagonal(A.length),
    A.map((row, i) => [...row, ...B[i]]),
  );
  if (!solved) throw new NoMethod('the body has a singular E');
  const explicit = {
    A: solved.solution.map((row) => row.slice(0, A.length)),
    B: solved.solution.map((row) => row.slice(A.length)),
  };
  const [[polynomial]] = family.transfer;
  const wanted = family.isPolynomial
    ? [[K.div(polynomial, K.fraction(polynomial).numerator.at(-1) as FunctionOfK)]]
    : family.transfer;
  const differences = M.map(transfer, (entry, i, j) => coefficientsOf(K.sub(entry, wanted[i][j]).numerator)).flat(2);
  const same = all(
    differences.map((c) => ({
      ...conditions.sign('', c, 'zero'),
      describe: () => 'the body matches the system only at single values',
    })),
  );
  const own = all(
    conditions.constant(A.length <= (options.order ?? Infinity), ''),
    initial.map(({ state, value }) => conditions.sign(`${state}(0)`, value)),
    positiveAndStable(
      conditions,
      positiveMatrices(conditions, { ...matrices, ...explicit }, E ? 'E⁻¹' : ''),
      options.stable && characteristic,
    ),
  );
  return {
    sufficient: all(own, same),
    necessary: [{ rule: all(own, !options.tolerance && same), otherwise: 'form-fails' }],
    degenerate: [solved.determinant, ...(family.isPolynomial ? [leadingOf(polynomial)] : [])].map((each) => partsOf(each)[0]),
    cancelling: [],
  };
}
