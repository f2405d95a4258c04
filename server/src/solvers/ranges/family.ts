/** A model, and perhaps a body, at every value of k. */
import * as B from '../../algebra/bivariate.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { RationalFunction } from '../../algebra/rational-function.js';
import type { Grid } from '../../algebra/symbolic/field.js';
import { haveSameMatrices, standard } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import type { Target } from '../../systems/target.js';
import type { Domain } from '../../systems/transfer.js';
import { transferOfTarget } from '../../systems/transfer-of.js';
import { NoMethod } from '../../verdicts/template.js';
import type { TemplateSource, Template } from '../../verdicts/template.js';
import { Evaluator } from '../symbolic/evaluate.js';
import type { FieldMatrices } from '../symbolic/evaluate.js';
import { contentOf, functionAt, K, numberAt } from './scalars.js';
import type { FunctionOfK } from './scalars.js';

const MISREAD = 'its formulas do not give the system as it stands';

export interface BodyFamily {
  readonly matrices: FieldMatrices<FunctionOfK>;
  /** For a polynomial, the characteristic one. */
  readonly transfer: Grid<RationalFunction>;
  readonly characteristic: RationalFunction;
  readonly initial: readonly { readonly state: string; readonly value: FunctionOfK }[];
}

export class Family {
  readonly domain: Domain;
  readonly name: string;
  readonly present: Rational;
  readonly isPolynomial: boolean;
  readonly given?: FieldMatrices<FunctionOfK>;
  readonly body?: BodyFamily;
  private readonly evaluator: Evaluator<FunctionOfK>;
  private readonly model: TemplateSource;
  private entries?: Grid<RationalFunction>;

  /** `target` is the model at the present value. With `isLet`, it is a polynomial just where its value is one. */
  constructor(
    template: Template,
    private readonly target: Target,
    private readonly isLet: boolean,
  ) {
    const { model, body, symbols } = template;
    [this.evaluator, this.model] = [new Evaluator<FunctionOfK>(K, template, () => F.W), model];
    [this.domain, this.name, this.present] = [model.domain, symbols[0].name, symbols[0].value];
    this.isPolynomial = target.kind === 'polynomial';
    this.given = model.kind === 'matrices' ? this.checked(model) : undefined;
    if (body?.kind === 'matrices') {
      const matrices = this.checked(body);
      const characteristic = this.characteristicOf(matrices);
      const initial = (template.initial ?? []).map(({ state, value }) => ({ state, value: this.evaluator.value(value)[0][0] }));
      this.body = {
        matrices,
        characteristic,
        initial,
        transfer: this.isPolynomial ? [[characteristic]] : this.evaluator.transfer(body),
      };
    }
  }

  /** A polynomial is its one entry. Given matrices may not need theirs, which can be costly. */
  get transfer(): Grid<RationalFunction> {
    return (this.entries ??= this.checkedTransfer());
  }

  /** At their roots the text has an error. The list is whole once a plan has been made. */
  get undefinedAt(): Polynomial[] {
    return this.evaluator.divisors.map(contentOf);
  }

  characteristicOf(matrices: FieldMatrices<FunctionOfK>): RationalFunction {
    const none = matrices.A.map((): FunctionOfK[] => []);
    return K.solve(this.evaluator.pencil(matrices), none)?.determinant ?? F.ZERO;
  }

  private checkedTransfer(): Grid<RationalFunction> {
    const { target, present } = this;
    const transfer = this.evaluator.transfer(this.model);
    if (this.isPolynomial && B.degreeInX(transfer[0][0].denominator) > 0)
      throw new NoMethod('this is a polynomial only at the present value');
    const own = target.kind === 'polynomial' ? [[F.ratio(target.polynomial)]] : transferOfTarget(target)?.entries;
    const isSame = (entry: RationalFunction, i: number, j: number): boolean => {
      const other = own?.[i]?.[j];
      return other !== undefined && F.isDense(other) && F.equals(functionAt(entry, present), other);
    };
    if (!M.map(transfer, isSame).flat().every(Boolean)) throw new NoMethod(MISREAD);
    return transfer;
  }

  private checked(source: TemplateSource & { kind: 'matrices' }): FieldMatrices<FunctionOfK> {
    const matrices = this.evaluator.matrices(source);
    if (!haveSameMatrices(this.systemAt(matrices, this.present), source.system)) throw new NoMethod(MISREAD);
    return matrices;
  }

  systemAt({ A, B: input, C, D, E }: FieldMatrices<FunctionOfK>, k: Rational): StateSpace {
    const at = (grid: Grid<FunctionOfK>): M.Matrix => M.map(grid, (entry) => numberAt(entry, k));
    return { ...standard(this.domain, at(A), at(input), at(C), at(D)), ...(E && { E: at(E) }) };
  }

  /** Undefined where the statement would be of another kind. */
  targetAt(k: Rational): Target | undefined {
    const { domain, target } = this;
    if (this.given) return { kind: 'matrices', system: this.systemAt(this.given, k), scale: target.scale };
    const entries = M.map(this.transfer, (entry) => functionAt(entry, k));
    const polynomial = entries.flat().length === 1 ? F.asPolynomialInX(entries[0][0]) : undefined;
    if (this.isPolynomial) return polynomial && P.degree(polynomial) > 0 ? { kind: 'polynomial', polynomial, domain } : undefined;
    if (this.isLet && (polynomial || entries.flat().every(F.asConstant))) return undefined;
    return { kind: 'transfer', transfer: { domain, entries }, scale: target.scale };
  }
}
