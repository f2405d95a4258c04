/** The conditions that verdicts rest on, each with the polynomials in k at whose roots alone it can change. */
import * as B from '../../algebra/bivariate.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { refining } from '../../algebra/roots/ball.js';
import type { Ball, Balls } from '../../algebra/roots/ball.js';
import { dividedDifferences } from '../../algebra/roots/divided-differences.js';
import { rootsOf, signAt, vanishesAt } from '../../algebra/roots/index.js';
import type { Root } from '../../algebra/roots/index.js';
import { largestRealRoot } from '../../systems/sector.js';
import { hasStableRoots } from '../../systems/stability.js';
import { variableOf } from '../../systems/transfer.js';
import type { Domain } from '../../systems/transfer.js';
import type { Poles } from './poles.js';
import { formatScalar, K, numberAt, partsOf, polynomialAt } from './scalars.js';
import type { Coefficients, FunctionOfK } from './scalars.js';

/** Undefined is "not known". */
export type Truth = boolean | undefined;

export interface Condition {
  /**
   * It says that some functions of k have the right sign, and each root of one of those is a root here. So a failure next to
   * any other value holds at that value too, and so does a failure on both sides of a simple root.
   */
  readonly critical: readonly Polynomial[];
  /** Where it may start or cease to apply. */
  readonly limits?: readonly Polynomial[];
  holds(k: Rational): Truth;
  /** Where it can be told at an irrational value directly. */
  holdsAtRoot?(k: Root): Truth;
  /** It holds at the end of a range in which it holds, unless `holdsAtRoot` says otherwise. */
  readonly isClosed?: boolean;
  /** Which of its answers stay true where a zero cancels one simple pole. It is stated before any cancelling. */
  readonly survives?: readonly boolean[];
  /** No cancelling changes it. */
  readonly isInvariant?: boolean;
  /** What happens at a boundary. It fails at the value `beside`. */
  describe(boundary: Root, beside: Rational | undefined): string;
}

/** Beyond this a difference between two poles counts as none, which refutes nothing. */
const MOST_BITS = 512;
const BOTH = [true, false];

type Sign = 'nonnegative' | 'positive' | 'zero';

function reaches(value: FunctionOfK, boundary: Root): boolean {
  return !K.isZero(value) && vanishesAt(partsOf(value)[0], boundary);
}

/** Makes the conditions on one entry, row or column of a system. */
export class ConditionMaker {
  private readonly x: string;
  /** Where a real pole becomes unstable. */
  private readonly border: number;

  /** `place` is " in entry (2, 1)" or the like. */
  constructor(
    private readonly name: string,
    readonly domain: Domain,
    private readonly place = '',
    private readonly noun: 'pole' | 'root' | 'eigenvalue' = 'pole',
  ) {
    this.x = variableOf(domain);
    this.border = domain === 'discrete' ? 1 : 0;
  }

  private says(subject: string, value?: FunctionOfK): string {
    const formula = value && formatScalar(value, this.name);
    return `${subject}${this.place} ${formula ? `is ${formula}` : 'passes 0'}`;
  }

  private pole(value: FunctionOfK): string {
    return `${this.x} = ${formatScalar(value, this.name) ?? '…'}`;
  }

  /** Of a power of x, for a sentence. */
  coefficient(power: number, of: string): string {
    return power === 0 ? `the constant term of ${of}` : `the coefficient of ${this.x}${power > 1 ? `^${power}` : ''} in ${of}`;
  }

  constant(holds: boolean, text: string): Condition {
    return { critical: [], holds: () => holds, isInvariant: true, describe: () => text };
  }

  /** `shown` is the value that `subject` names, where that is the negative of the one tested. */
  sign(subject: string, value: FunctionOfK, wanted: Sign = 'nonnegative', shown = value): Condition {
    const [above, below] = partsOf(value);
    const isRight = (sign: number): boolean => (wanted === 'zero' ? sign === 0 : wanted === 'positive' ? sign > 0 : sign >= 0);
    return {
      critical: [above, below],
      holds: (k) => isRight(Q.sign(numberAt(value, k))),
      holdsAtRoot: (k) => isRight(signAt(above, k) * signAt(below, k)),
      describe: () => this.says(subject, shown),
    };
  }

  /** For a value that the transfer has whatever cancels in it, such as a Markov parameter. */
  invariant(subject: string, value: FunctionOfK, wanted?: Sign): Condition {
    return { ...this.sign(subject, value, wanted), isInvariant: true };
  }

  notPositive(subject: string, value: FunctionOfK): Condition {
    return this.sign(subject, K.neg(value), 'nonnegative', value);
  }

  real(poles: Poles): Condition {
    const [c, b] = poles.distinct;
    const discriminant = poles.distinct.length === 3 && formatScalar(K.sub(K.mul(b, b), K.mul(K.integer(4), c)), this.name);
    return {
      critical: [poles.discriminant],
      holds: (k) => poles.at(k).every(({ real }) => real),
      isClosed: true,
      survives: BOTH,
      describe: () =>
        `two ${this.noun}s${this.place} meet and turn complex${discriminant ? `: the discriminant is ${discriminant}` : ''}`,
    };
  }

  simple(poles: Poles): Condition {
    const isSimple = poles.distinct.length === poles.denominator.length;
    return {
      critical: [poles.discriminant],
      holds: (k) => poles.at(k).length === poles.count,
      holdsAtRoot: (k) => isSimple && !vanishesAt(poles.discriminant, k),
      survives: [true],
      describe: () => `two poles${this.place} meet`,
    };
  }

  /** A condition that applies where all poles are real. `test` gets them with the largest first. */
  private whereReal(poles: Poles, test: (roots: Root[], k: Rational) => Truth): Pick<Condition, 'limits' | 'holds'> {
    return {
      limits: [poles.discriminant],
      holds: (k) => (poles.at(k).every(({ real }) => real) ? test(poles.at(k), k) : undefined),
    };
  }

  private crossing(poles: Poles, border: number, boundary: Root): string | undefined {
    const pole = poles.rational.find((each) => reaches(K.sub(each, K.integer(border)), boundary));
    if (pole) return `the ${this.noun} ${this.pole(pole)}${this.place} passes ${border}`;
    const value = K.evaluate(poles.denominator, K.integer(border));
    return reaches(value, boundary)
      ? `one ${this.noun} passes ${this.x} = ${border}, where ${this.says(this.noun === 'pole' ? 'the denominator' : 'the characteristic polynomial', value)}`
      : undefined;
  }

  /** As the diagonal of a discrete system needs them. */
  nonnegativePoles(poles: Poles): Condition {
    return {
      ...this.whereReal(poles, (roots) => roots.every((root) => signAt(P.X, root) >= 0)),
      critical: [poles.passing(0)],
      isClosed: true,
      survives: [true],
      describe: (boundary) => this.crossing(poles, 0, boundary) ?? `a pole${this.place} passes 0`,
    };
  }

  stable(poles: Poles): Condition {
    const isDiscrete = this.domain === 'discrete';
    const critical = isDiscrete
      ? [poles.passing(1), poles.passing(-1), poles.reciprocal()]
      : [poles.passing(0), poles.opposite()];
    return {
      critical,
      holds: (k) => hasStableRoots(this.domain, B.inX(polynomialAt(poles.denominator, k))),
      // Each of those roots has a pole on or beyond the border.
      holdsAtRoot: (k) => (critical.some((each) => vanishesAt(each, k)) ? false : undefined),
      survives: [true],
      describe: (boundary) =>
        `stability is lost, as ${this.crossing(poles, this.border, boundary) ?? `${this.noun}s${this.place} cross the ${isDiscrete ? 'unit circle' : 'imaginary axis'}`}`,
    };
  }

  /** The same for a matrix that is positive where `positive` holds. Its dominant eigenvalue is then real, which saves much work. */
  stableIfPositive(poles: Poles, positive: readonly Condition[]): Condition {
    const { border } = this;
    const critical = [poles.passing(border)];
    const isPositive = (k: Rational): boolean => positive.every((condition) => condition.holds(k));
    return {
      critical,
      limits: positive.flatMap((condition) => condition.critical),
      holds: (k) => (isPositive(k) ? hasStableRoots(this.domain, B.inX(polynomialAt(poles.denominator, k))) : undefined),
      holdsAtRoot: (k) => (vanishesAt(critical[0], k) ? false : undefined),
      isClosed: true,
      describe: (boundary) =>
        `stability is lost, as ${this.crossing(poles, border, boundary) ?? `one ${this.noun} passes ${border}`}`,
    };
  }

  /** No real pole lies beyond the border of stability, and none is repeated on it. */
  bounded(poles: Poles): Condition {
    const { border } = this;
    const beyond = P.linear(Q.of(border));
    return {
      critical: [poles.passing(border), poles.discriminant],
      holds: (k) => !poles.at(k).some((root) => root.real && signAt(beyond, root) >= (root.multiplicity > 1 ? 0 : 1)),
      describe: (boundary) => this.crossing(poles, border, boundary) ?? `two growing poles${this.place} meet`,
    };
  }

  /** The one residue that is zero at a boundary, where its pole is rational in k. */
  private residue(poles: Poles, numerator: Coefficients, boundary: Root, fallback: string): string {
    const slope = K.derivative(poles.denominator);
    const pole = poles.rational.find((each) => reaches(K.evaluate(numerator, each), boundary));
    if (!pole) return `${fallback}${this.place} passes 0, as a zero crosses that pole`;
    const [above, below] = [numerator, slope].map((polynomial) => K.evaluate(polynomial, pole));
    return K.isZero(below)
      ? this.says(`the numerator at the pole ${this.pole(pole)}`, above)
      : this.says(`the residue at ${this.pole(pole)}`, K.div(above, below));
  }

  residues(poles: Poles, numerator: Coefficients, cancelling: Polynomial): Condition {
    // The slope of the denominator is positive at the largest pole, and alternates from there.
    const test = (roots: Root[], k: Rational): Truth =>
      roots.length < poles.count
        ? undefined
        : roots.every((root, i) => signAt(polynomialAt(numerator, k), root) * (-1) ** i >= 0);
    return {
      ...this.whereReal(poles, test),
      critical: [cancelling],
      isClosed: true,
      survives: BOTH,
      describe: (boundary) => this.residue(poles, numerator, boundary, 'a residue'),
    };
  }

  /** The entry at one stage of the bidiagonal chain, with the largest pole first. */
  stage(poles: Poles, numerator: Coefficients, stage: number): Condition {
    const nodesOf = (roots: Root[]): Root[] =>
      roots.flatMap((root) => new Array<Root>(root.multiplicity).fill(root)).slice(0, stage);
    const test = (roots: Root[], k: Rational): boolean =>
      !Q.isNegative(dividedDifferences(polynomialAt(numerator, k), nodesOf(roots), 1)[stage - 1]);
    const formula = (k: Rational): FunctionOfK | undefined => {
      const nodes = nodesOf(poles.at(k)).map(({ exact }) =>
        poles.rational.find((each) => exact && Q.equals(numberAt(each, k), exact)),
      );
      return nodes.every((node) => node !== undefined) ? K.newton(numerator, nodes).at(-1) : undefined;
    };
    return {
      ...this.whereReal(poles, test),
      critical: [poles.difference(numerator, stage)],
      isClosed: true,
      // A pole that cancels can help a chain, unless at most two are left: those have a chain if they have anything.
      survives: poles.count <= 3 ? BOTH : [false],
      describe: (_, beside) => this.says(`the entry at stage ${stage} of the bidiagonal chain`, beside && formula(beside)),
    };
  }

  /** The weight of the largest real pole is not negative. A monic denominator is positive beyond it. */
  lastingWeight(poles: Poles, numerator: Coefficients, cancelling: Polynomial): Condition {
    const isDiscrete = this.domain === 'discrete';
    return {
      critical: [cancelling, poles.discriminant, ...(isDiscrete ? [poles.passing(0)] : [])],
      holds(k) {
        const [largest] = poles.at(k);
        return !largest?.real || (isDiscrete && signAt(P.X, largest) <= 0) || signAt(polynomialAt(numerator, k), largest) >= 0;
      },
      survives: [false],
      describe: (boundary) =>
        vanishesAt(cancelling, boundary)
          ? this.residue(poles, numerator, boundary, 'the residue at the dominant pole')
          : `another pole${this.place} becomes the dominant one`,
    };
  }

  /** No complex pole is proved to be ahead of every real one. */
  realAhead(poles: Poles): Condition {
    const isDiscrete = this.domain === 'discrete';
    const reach = (root: Root, balls: Balls): Ball =>
      isDiscrete ? balls.mul(root.enclose(balls), balls.conjugate(root.enclose(balls))) : root.enclose(balls);
    const isAhead = (root: Root, other: Root): boolean =>
      refining(
        (balls) => balls.sign(balls.sub(reach(root, balls), reach(other, balls))) ?? (balls.bits >= MOST_BITS ? 0 : undefined),
      ) > 0;
    return {
      critical: [poles.discriminant, poles.overtaking(isDiscrete), ...(isDiscrete ? [poles.passing(0), poles.opposite()] : [])],
      holds(k) {
        const [largest] = poles.at(k);
        const isRival = largest?.real && (!isDiscrete || signAt(P.X, largest) > 0);
        return !poles.at(k).some((root) => root.lower && (!isRival || isAhead(root, largest)));
      },
      survives: [false],
      describe: (boundary) =>
        vanishesAt(poles.discriminant, boundary)
          ? this.real(poles).describe(boundary, undefined)
          : `a complex pair${this.place} overtakes the dominant real ${this.noun}`,
    };
  }

  /** The condition of Perron and Frobenius, for real roots. */
  perron(poles: Poles): Condition {
    const own = this.positiveAhead(poles);
    return { ...own, ...this.whereReal(poles, (_, k) => own.holds(k)), isClosed: true };
  }

  /** In discrete time: no negative pole is larger in size than every positive one. */
  positiveAhead(poles: Poles): Condition {
    return {
      critical: [poles.opposite(), poles.passing(0), poles.discriminant],
      holds(k) {
        const own = polynomialAt(poles.denominator, k);
        const largest = largestRealRoot(rootsOf(P.mul(own, P.scaleArgument(own, Q.MINUS_ONE))));
        return !largest || vanishesAt(own, largest);
      },
      describe: () => `a negative ${this.noun}${this.place} becomes the largest in size`,
    };
  }
}
