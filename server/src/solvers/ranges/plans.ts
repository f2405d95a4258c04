/** The conditions of each form, for a system that depends on k. */
import * as B from '../../algebra/bivariate.js';
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import * as F from '../../algebra/rational-function.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import type { Grid } from '../../algebra/symbolic/field.js';
import { entriesOf, inEntry } from '../../systems/transfer.js';
import type { Options, Request } from '../../verdicts/request.js';
import { NoMethod } from '../../verdicts/template.js';
import { ConditionMaker } from './conditions.js';
import type { Family } from './family.js';
import { positiveMatrices, ring } from './matrices.js';
import { Poles } from './poles.js';
import { all, any, asProof } from './rules.js';
import type { Plan, Rule } from './rules.js';
import { coefficientsOf, K, partsOf } from './scalars.js';
import type { Coefficients, FunctionOfK } from './scalars.js';

/** An entry, or a row or a column over its common denominator. */
interface Fractions {
  readonly conditions: ConditionMaker;
  readonly poles: Poles;
  readonly numerators: readonly Coefficients[];
  /** The numerators without their polynomial parts. */
  readonly remainders: readonly Coefficients[];
}

interface EntryFraction extends Fractions {
  readonly polynomialPart: Coefficients;
  readonly cancelling: Polynomial;
}

/** Markov parameters that are tested beyond the first n. Each further one moves a boundary a little, at a growing cost. */
const FURTHER_SAMPLES = 2;

/** The coefficients of 1/x, 1/x², … */
function markovOf({ poles, remainders: [remainder] }: Fractions, count: number): FunctionOfK[] {
  return K.divide([...new Array<FunctionOfK>(count).fill(F.ZERO), ...remainder], poles.denominator).quotient.reverse();
}

class Planner {
  readonly degenerate: Polynomial[] = [];
  readonly entries: readonly EntryFraction[];
  private readonly isDiscrete: boolean;
  private readonly isProper: boolean;

  /** Without `isThorough`, a search's conditions on several poles at once are left out. */
  constructor(
    private readonly family: Family,
    private readonly isThorough: boolean,
  ) {
    const { transfer, domain } = family;
    this.isDiscrete = domain === 'discrete';
    this.entries = entriesOf(transfer).map(({ value, entry }) => {
      const block = this.fractionsOf([value], inEntry(transfer, entry));
      const { quotient } = K.divide(block.numerators[0], block.poles.denominator);
      if (quotient.length > 1) this.degenerate.push(partsOf(quotient[quotient.length - 1])[0]);
      return { ...block, polynomialPart: quotient, cancelling: block.poles.zeroOf(block.remainders[0]) };
    });
    this.isProper = this.entries.every(({ polynomialPart }) => polynomialPart.length <= 1);
  }

  private fractionsOf(values: readonly RationalFunction[], place: string): Fractions {
    const common = values.map(({ denominator }) => denominator).reduce(B.lcm);
    const [poles, leading] = [new Poles(common), coefficientsOf(common).at(-1) as FunctionOfK];
    const cofactors = values.map(({ denominator }) => B.quotient(common, denominator));
    this.degenerate.push(partsOf(leading)[0]);
    // Where the poles of two values meet, the common denominator loses a factor.
    if (cofactors.some((cofactor) => B.degreeInX(cofactor) > 0)) this.degenerate.push(poles.discriminant);
    const numerators = values.map(({ numerator }, k) =>
      coefficientsOf(B.mul(numerator, cofactors[k])).map((c) => K.div(c, leading)),
    );
    const remainders = numerators.map((numerator) => K.divide(numerator, poles.denominator).remainder);
    return { conditions: new ConditionMaker(this.family.name, this.family.domain, place), poles, numerators, remainders };
  }

  blocks(byColumns: boolean): readonly Fractions[] {
    const blocks: Grid<RationalFunction> = byColumns ? M.transpose(this.family.transfer) : this.family.transfer;
    if (blocks[0].length === 1) return this.entries;
    return blocks.map((block, k) =>
      this.fractionsOf(block, blocks.length === 1 ? '' : ` of ${byColumns ? 'column' : 'row'} ${k + 1}`),
    );
  }

  private each(rule: (entry: EntryFraction) => Rule | readonly Rule[]): Rule {
    return all(...this.entries.map(rule));
  }

  private fact(holds: boolean): Rule {
    return this.entries[0].conditions.constant(holds, 'the shape of the transfer changes');
  }

  private get polynomialParts(): Rule {
    return this.each(({ conditions, polynomialPart }) =>
      polynomialPart.map((c, power) =>
        conditions.invariant(this.isProper ? 'the feedthrough D' : conditions.coefficient(power, 'the polynomial part'), c),
      ),
    );
  }

  get stable(): Rule {
    return this.each(({ conditions, poles }) => conditions.stable(poles));
  }

  private coefficients({ conditions, poles }: Fractions, numerators: readonly Coefficients[]): Rule {
    // In continuous time the second coefficient lands on the diagonal.
    const feedback = poles.denominator.slice(0, this.isDiscrete ? -1 : -2);
    return all(
      feedback.map((c, power) => conditions.notPositive(conditions.coefficient(power, 'the denominator'), c)),
      numerators.flatMap((numerator) =>
        numerator.map((c, power) => conditions.sign(conditions.coefficient(power, 'the numerator'), c)),
      ),
    );
  }

  private onDiagonal({ conditions, poles }: Fractions): Rule {
    return all(conditions.real(poles), this.isDiscrete && conditions.nonnegativePoles(poles));
  }

  private chain(block: Fractions): Rule {
    const { conditions, poles, remainders } = block;
    const stages = remainders.flatMap((remainder) => indices(poles.count).map((k) => conditions.stage(poles, remainder, k + 1)));
    return all(this.onDiagonal(block), stages);
  }

  private modes(entry: EntryFraction): Rule {
    const { conditions, poles, remainders, cancelling } = entry;
    return all(this.onDiagonal(entry), conditions.simple(poles), conditions.residues(poles, remainders[0], cancelling));
  }

  private exponentials(): Rule {
    const [entry, other] = this.entries;
    if (other || this.isDiscrete || !this.isProper) return this.fact(false);
    const { conditions, poles, polynomialPart } = entry;
    return all(
      polynomialPart.map((D) => conditions.invariant('the feedthrough D', D, 'zero')),
      this.modes(entry),
      conditions.invariant('the start of the impulse response', markovOf(entry, 1)[0], 'positive'),
      conditions.stable(poles),
    );
  }

  /** Just where a form takes the strictly proper part. */
  private inner(form: string, { dual = false, diagonal }: Options): Rule {
    if (diagonal) throw new NoMethod('the poles move, and a diagonal names them at one value');
    if (form === 'companion') return all(this.blocks(!dual).map((block) => this.coefficients(block, block.remainders)));
    if (form === 'gilbert') return this.each((entry) => this.modes(entry));
    if (form === 'bidiagonal') return all(this.blocks(dual).map((block) => this.chain(block)));
    throw new NoMethod(`the ${form} form has no conditions that they could be read from`);
  }

  /** Just where a form with exact conditions works. */
  exact(form: string, options: Options): Rule {
    if (['mammillary', 'catenary', 'cauer'].includes(form)) return this.exponentials();
    if (form === 'descriptor') return all(this.polynomialParts, this.inner(options.inner ?? '', options));
    if (form !== 'singular') return all(this.fact(this.isProper), this.polynomialParts, this.inner(form, options));
    const hasRoom = this.entries.every(({ polynomialPart }) => polynomialPart.length - 1 <= (options.delays ?? Infinity));
    const rows = this.blocks(false).map((block) => this.coefficients(block, block.numerators));
    return all(this.fact(this.isDiscrete && hasRoom), rows);
  }

  /** Where any of a few forms takes an entry. A matrix has a realization just when each entry has one. */
  private realizable(entry: EntryFraction): Rule {
    const { conditions, poles, remainders } = entry;
    const shifted = ring(conditions, poles, remainders[0]);
    const samples = (): Rule[] =>
      markovOf(entry, poles.count).map((h, k) => conditions.sign(`the Markov parameter h${k + 1}`, h));
    return any(
      this.isThorough ? this.chain(entry) : this.modes(entry),
      all(this.coefficients(entry, this.isDiscrete ? [] : remainders), this.isDiscrete && samples()),
      shifted,
    );
  }

  /** Where no algebraic witness holds against the strictly proper part of an entry. */
  private unrefuted(entry: EntryFraction): Rule {
    const { conditions, poles, remainders, cancelling } = entry;
    if (poles.count === 0) return all();
    const markov = markovOf(entry, poles.count + (this.isDiscrete ? FURTHER_SAMPLES : 0));
    const first = markov.findIndex((h) => !K.isZero(h));
    const start = this.isDiscrete
      ? markov.map((h, k) => conditions.invariant(`the Markov parameter h${k + 1}`, h))
      : markov.slice(first).map((h, k) => {
          const subject =
            first + k === 0
              ? 'the start of the impulse response'
              : `the impulse response's derivative of order ${first + k} at t = 0`;
          // A derivative counts only where all before it are zero.
          const earlier = markov
            .slice(first, first + k)
            .map((before) => conditions.invariant('', K.mul(before, before), 'positive'));
          return any(...earlier, conditions.invariant(subject, h));
        });
    return all(
      start,
      conditions.lastingWeight(poles, remainders[0], cancelling),
      this.isThorough && conditions.realAhead(poles),
      this.isThorough && this.isDiscrete && conditions.positiveAhead(poles),
    );
  }

  searched(form: string, { stable }: Options): Pick<Plan, 'necessary' | 'sufficient'> {
    const { given, name, domain } = this.family;
    const [isStable, parts] = [all(stable && this.stable), this.polynomialParts];
    const own = form !== 'descriptor' && given && !given.E && positiveMatrices(new ConditionMaker(name, domain), given);
    const found = asProof(
      any(
        own,
        all(
          parts,
          this.each((entry) => this.realizable(entry)),
        ),
      ),
    );
    const witnesses = all(
      parts,
      this.each((entry) => this.unrefuted(entry)),
      isStable,
    );
    if (form === 'descriptor')
      return { sufficient: all(found, isStable), necessary: [{ rule: witnesses, otherwise: 'form-fails' }] };
    // Derivatives of the input can make up for a negative response.
    const necessary = [{ rule: this.isProper || this.isDiscrete ? witnesses : isStable, otherwise: 'impossible' as const }];
    if (form === 'general') return { sufficient: all(found, isStable), necessary };
    const conserves = all(
      this.fact(this.isProper),
      this.each(({ conditions, poles }) => conditions.bounded(poles)),
    );
    return {
      sufficient: all(conserves, found, isStable),
      necessary: [{ rule: conserves, otherwise: 'form-fails' }, ...necessary],
    };
  }
}

export function planForTransfer(family: Family, { form, options }: Request, isThorough: boolean): Plan {
  const planner = new Planner(family, isThorough);
  const { entries, degenerate } = planner;
  const [{ poles, polynomialPart }, other] = entries;
  const { order = Infinity, inner = 'general' } = options;
  const isSearched = form === 'general' || form === 'compartmental' || (form === 'descriptor' && inner === 'general');
  const isPlain = !other && polynomialPart.length <= 1 && form !== 'descriptor' && form !== 'singular';
  if (order < Infinity && !(isPlain && poles.count <= order))
    throw new NoMethod('the number of states would have to be followed too');
  const cancelling = entries.map((entry) => entry.cancelling);
  if (isSearched) return { ...planner.searched(form, options), degenerate, cancelling };
  const rule = all(planner.exact(form, options), options.stable && planner.stable);
  return { sufficient: rule, necessary: [{ rule, otherwise: 'form-fails' }], degenerate, cancelling };
}
