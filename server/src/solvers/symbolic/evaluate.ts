/** The transfer and the matrices of a template, in any field that holds its symbols. */
import * as elementary from '../../algebra/elementary.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { spend } from '../../algebra/steps.js';
import type { Field, Grid } from '../../algebra/symbolic/field.js';
import { isSingle, MatrixOperators, sizeOf } from '../../expression/matrices.js';
import { Responses } from '../../expression/responses.js';
import type { Response } from '../../expression/responses.js';
import { childrenOf, fold, mapChildren } from '../../expression/tree.js';
import type { Expression, Node } from '../../expression/tree.js';
import { inputsOf, orderOf, outputsOf } from '../../systems/state-space.js';
import type { Letter } from '../../systems/state-space.js';
import { NoMethod, refuseDelay, TIME, VARIABLE } from '../../verdicts/template.js';
import type { TemplateSource, Template } from '../../verdicts/template.js';

export type FieldMatrices<T> = Readonly<Record<'A' | 'B' | 'C' | 'D', Grid<T>>> & { readonly E?: Grid<T> };

const STEPS_PER_PRODUCT = 1000;

function refuseResponse(): never {
  throw new NoMethod('the transform of the response is not rational in its lets');
}

/** The language has accepted these expressions at the present values, so their sizes fit. */
export class Evaluator<T> {
  /** All that was divided by. The model has no meaning where one of them vanishes. */
  readonly divisors: T[] = [];
  private readonly values = new Map<string, Grid<T>>();
  private readonly operators: MatrixOperators<T>;

  constructor(
    private readonly field: Field<T>,
    { symbols, definitions }: Template,
    symbol: (index: number) => T,
  ) {
    this.operators = new MatrixOperators(field, () => {
      throw new NoMethod('the sizes of its matrices do not fit');
    });
    this.values.set(VARIABLE, [[field.x]]);
    symbols.forEach(({ name }, index) => this.values.set(name, [[symbol(index)]]));
    for (const { name, source } of definitions) this.values.set(name, this.transfer(source));
  }

  private solve(a: Grid<T>, b: Grid<T>): Grid<T> {
    const solved = this.field.solve(a, b);
    if (!solved) throw new NoMethod('the equations do not determine the states');
    this.divisors.push(solved.determinant);
    return solved.solution;
  }

  private inverse(a: Grid<T>): Grid<T> {
    return this.solve(a, this.field.diagonal(a.length));
  }

  private asNumber(a: Grid<T>): Rational | undefined {
    return isSingle(a) ? this.field.asNumber(a[0][0]) : undefined;
  }

  private rounded(found: elementary.Approximation | undefined): Grid<T> {
    return [[this.field.number((found ?? refuseResponse()).value)]];
  }

  private power(base: Grid<T>, exponent: Grid<T>): Grid<T> {
    const [{ field }, number, count] = [this, this.asNumber(base), this.asNumber(exponent)];
    if (!count || !Q.isInteger(count)) {
      if (field.holdsX(base[0][0])) throw new NoMethod('the system has a fractional power');
      return this.rounded(count && number && Q.sign(number) > 0 ? elementary.realPower(number, count) : undefined);
    }
    const times = Math.abs(Number(count.n));
    spend(STEPS_PER_PRODUCT * times);
    const factors = new Array<Grid<T>>(times).fill(count.n < 0n ? this.inverse(base) : base);
    return factors.reduce((all, factor) => field.times(all, factor), field.diagonal(base.length));
  }

  /** xE − A. */
  pencil({ A, E = this.field.diagonal(A.length) }: Pick<FieldMatrices<T>, 'A' | 'E'>): Grid<T> {
    return M.map(A, (entry, i, j) => this.field.sub(this.field.mul(this.field.x, E[i][j]), entry));
  }

  private transferOf(matrices: FieldMatrices<T>): Grid<T> {
    const { B, C, D } = matrices;
    return this.field.plus(this.field.times(C, this.solve(this.pencil(matrices), B), M.width(D)), D);
  }

  private call(callee: string, [first, second, third, fourth]: readonly Grid<T>[]): Grid<T> {
    const { field, operators } = this;
    const quotient = (polynomial: (list: T[]) => T): Grid<T> =>
      operators.multiply([[polynomial(first.flat())]], this.inverse([[polynomial(second.flat())]]));
    switch (callee) {
      case 'tf':
        return quotient((list) => field.evaluate(list.reverse(), field.x));
      case 'zpk':
        return operators.multiply(
          third,
          quotient((roots) => field.product(roots.map((root) => field.sub(field.x, root)))),
        );
      case 'ss': {
        const isAbsent = !fourth || (isSingle(fourth) && field.isZero(fourth[0][0]));
        const D = isAbsent ? M.build(third.length, M.width(second), () => field.integer(0)) : fourth;
        if (D.length !== third.length || M.width(D) !== M.width(second))
          throw new NoMethod('D is one number for several entries');
        return this.transferOf({ A: first, B: second, C: third, D });
      }
      case 'feedback': {
        if (third && !this.asNumber(third)) throw new NoMethod('the sign of a feedback is a let');
        const loop = field.scale(operators.multiply(first, second), third ? field.neg(third[0][0]) : field.integer(1));
        return this.solve(operators.sum([field.diagonal(first.length), loop]), first);
      }
      case 'inv':
        return this.inverse(first);
      case 'diag':
        return first.slice(0, M.width(first)).map((row, i) => [row[i]]);
      default: {
        // Only a delay or a part of a response gets here, since the template has numbers or symbols for the other calls.
        if (field.holdsX(first[0][0])) refuseDelay();
        const number = this.asNumber(first);
        return this.rounded(number && elementary.FUNCTIONS[callee](number));
      }
    }
  }

  private apply(node: Node<Grid<T>>): Grid<T> {
    switch (node.kind) {
      case 'number':
        return [[this.field.number(node.value)]];
      case 'table':
        return M.map(node.values, (value) => this.field.number(value));
      case 'name':
      case 'constant':
        return this.values.get(node.name) as Grid<T>;
      case 'quotient':
        return this.operators.multiply(node.above, this.inverse(node.below));
      case 'power':
        return this.power(node.base, node.exponent);
      case 'call':
        return this.operators.apply(node) ?? this.call(node.callee, node.parts);
      default:
        return this.operators.apply(node) as Grid<T>;
    }
  }

  value(a: Expression): Grid<T> {
    return fold<Grid<T>>(a, (node) => this.apply(node));
  }

  matrices({ fields, terms, system }: TemplateSource & { kind: 'matrices' }): FieldMatrices<T> {
    const { field } = this;
    const [n, inputs, outputs] = [orderOf(system), inputsOf(system), outputsOf(system)];
    const read = (letter: Letter, present: M.Matrix, rows: number, columns: number): T[][] => {
      const [expression, own] = [fields[letter], terms.filter((term) => term.letter === letter)];
      if (!expression && own.length === 0) return M.map(present, (value) => field.number(value));
      const typed = expression ? this.value(expression) : [];
      const grid = M.build(rows, columns, (i, j) => typed[i]?.[j] ?? field.integer(0));
      // A single 0 stands for a D of any size, but at other values of its let it would not.
      const isFitting = sizeOf(typed) === sizeOf(grid) || typed.flat().every((entry) => field.isZero(entry));
      if (!isFitting) throw new NoMethod(`${letter} was not typed in its own shape`);
      for (const { row, column, coefficient } of own)
        grid[row][column] = field.add(grid[row][column], this.value(coefficient)[0][0]);
      if (grid.flat().some((entry) => field.holdsX(entry))) refuseDelay();
      return grid;
    };
    const [A, B] = [read('A', system.A[0], n, n), read('B', system.B[0], n, inputs)];
    const [C, D] = [read('C', system.C, outputs, n), read('D', system.D[0], outputs, inputs)];
    const E = system.E || fields.E ? read('E', system.E ?? [], n, n) : undefined;
    return { A, B, C, D, E };
  }

  transfer(source: TemplateSource): Grid<T> {
    if (source.kind === 'matrices') return this.transferOf(this.matrices(source));
    const { kind, domain, expression } = source;
    if (kind === 'transfer') return this.value(expression);
    const responses = new Responses<Grid<T>>({
      isDiscrete: domain === 'discrete',
      apply: (node) => this.apply(node),
      asNumber: (a) => this.asNumber(a),
      isConstant: (a) => isSingle(a) && !this.field.holdsX(a[0][0]),
      refuse: refuseResponse,
    });
    const response = fold<Response<Grid<T>>>(expression, (node) =>
      (node.kind === 'name' && node.name === TIME) || childrenOf(node).some((part) => 'modes' in part)
        ? { modes: responses.visit(node) }
        : { value: this.apply(mapChildren(node, (part) => (part as { value: Grid<T> }).value)) },
    );
    return responses.transfer(response, kind);
  }
}
