/** Expressions in which some names stay symbols: the unknowns of a form, or the parameters of a body. */
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import { spend } from '../../algebra/steps.js';
import type { Grid } from '../../algebra/symbolic/field.js';
import { named, numberOf, ONE } from '../../expression/build.js';
import { isSingle, MatrixOperators, ringOfSums } from '../../expression/matrices.js';
import { productOf, quotientOf, sumOf } from '../../expression/terms.js';
import { mapChildren, nodesIn } from '../../expression/tree.js';
import type { Expression, Node } from '../../expression/tree.js';
import { refuse } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import type * as ast from '../generated/ast.js';
import { definitionOf, Dependence, nameOfDeclaration } from '../scoping/signals.js';
import { evaluateAround, isValue } from './evaluate.js';
import type { Surroundings } from './evaluate.js';
import { lower } from './lower.js';
import type { Tree } from './lower.js';
import * as V from './operations.js';
import { isZero } from './scalar.js';
import { asNumber, markRounded, ofNumber, valueOf } from './value.js';
import type { Placed, Value } from './value.js';

/** A number or a delay, times symbols where it has any. */
export interface Product {
  readonly value: Value;
  readonly symbols?: Expression;
  /** The unknown that is the length of a further delay. */
  readonly deadTime?: string;
}

/** A matrix whose entries are sums. */
export type Sums = Grid<readonly Product[]>;

/** A power is written out as a product of so many factors. */
const HIGHEST_POWER = 12;
const STEPS_PER_PRODUCT = 500;
const FACTOR_ONE = ofNumber(Q.ONE);
const UNIT: Sums = [[[{ value: FACTOR_ONE }]]];

export function lifted(value: Value | Sums): Sums {
  return isValue(value) ? M.map(value.rows, (entry) => (isZero(entry) ? [] : [{ value: valueOf([[entry]], value) }])) : value;
}

export function refuseDeadTime(span: Span): never {
  refuse(
    'not-rational',
    span,
    'An unknown dead time stands by itself on an input in continuous time, as in u(t - lag) or exp(-lag*s).',
  );
}

export function deadTimeOf(unknown: string): Sums {
  return [[[{ value: FACTOR_ONE, deadTime: unknown }]]];
}

/** For the exponent of exp(-lag*s). Undefined where it does not hold s. */
function delayOfExponent(exponent: Sums, span: Span): Sums | undefined {
  const parts = exponent.flat(2);
  if (!parts.some(({ value }) => value.variable)) return undefined;
  const [{ value, symbols, deadTime }] = parts;
  const isMinusS =
    value.variable === 's' && !value.order && isZero(V.add(value, { rows: [[F.X]], variable: 's' }, span).rows[0][0]);
  return parts.length === 1 && isMinusS && !deadTime && symbols?.kind === 'name'
    ? deadTimeOf(symbols.name)
    : refuseDeadTime(span);
}

/** Of a product without a delay. */
export function expressionOf({ value, symbols = ONE }: Product): Expression {
  return productOf([numberOf(asNumber(value) ?? Q.ZERO), symbols]);
}

/** As one product, where it has symbols and no delay. */
function compact(entry: readonly Product[]): readonly Product[] {
  if (
    entry.length < 2 ||
    !entry.some(({ symbols }) => symbols) ||
    entry.some(({ value, deadTime }) => value.variable || deadTime)
  )
    return entry;
  const values = entry.map(({ value }) => value);
  return [{ value: markRounded(FACTOR_ONE, values), symbols: sumOf(entry.map(expressionOf)) }];
}

function multiplyEntries(left: readonly Product[], right: readonly Product[], span: Span): Product[] {
  spend(STEPS_PER_PRODUCT * left.length * right.length);
  return compact(left).flatMap((a) =>
    compact(right).map((b) => ({
      value: V.multiply(a.value, b.value, span),
      symbols: a.symbols && b.symbols ? productOf([a.symbols, b.symbols]) : (a.symbols ?? b.symbols),
      deadTime: a.deadTime && b.deadTime ? refuseDeadTime(span) : (a.deadTime ?? b.deadTime),
    })),
  );
}

export function operatorsAt(span: Span): MatrixOperators<readonly Product[]> {
  const ring = ringOfSums<Product>(
    (part) => ({ ...part, value: V.negate(part.value, span) }),
    (left, right) => multiplyEntries(left, right, span),
  );
  return new MatrixOperators(ring, (message) => refuse('dimension', span, message));
}

function over(left: Sums, right: Sums, span: Span): Sums {
  const [part, ...others] = isSingle(right) ? compact(right[0][0]) : refuse('dimension', span, 'One cannot divide by a matrix.');
  if (!part) refuse('division-by-zero', span, 'This divides by 0.');
  const sum = others.every(({ symbols }) => !symbols) && (others.length === 0 || !part.symbols);
  if (!sum || [part, ...others].some(({ deadTime }) => deadTime))
    refuse('wrong-variable', span, 'A delay cannot stand in a denominator here.');
  const scale = V.reciprocal(
    others.reduce((total, { value }) => V.add(total, value, span), part.value),
    span,
  );
  const below = part.symbols;
  return M.map(left, (entry) =>
    compact(entry).map(({ value, symbols, deadTime }) => ({
      deadTime,
      value: V.multiply(value, scale, span),
      symbols: below ? quotientOf(symbols ?? ONE, below) : symbols,
    })),
  );
}

function power(base: Sums, exponent: Value | Sums, span: Span): Sums {
  const count = isValue(exponent) ? asNumber(exponent) : undefined;
  if (!count || !Q.isInteger(count) || Q.abs(count).n > HIGHEST_POWER)
    refuse('not-rational', span, `Entries must be rational in the unknowns, with whole exponents up to ${HIGHEST_POWER}.`);
  const operators = operatorsAt(span);
  const product = new Array<Sums>(Number(Q.abs(count).n))
    .fill(base)
    .reduce((left, right) => operators.multiply(left, right), UNIT);
  return Q.isNegative(count) ? over(UNIT, product, span) : product;
}

export class SymbolicReader {
  private readonly symbols: Dependence;
  private readonly unknowns = new Dependence(({ $type }) => $type === 'Unknown');
  private readonly definitions = new Map<ast.Declaration, Tree>();
  private readonly open = new Set<ast.Declaration>();

  constructor(
    readonly around: Surroundings,
    private readonly isSymbol: (declaration: ast.Declaration) => boolean,
  ) {
    this.symbols = new Dependence(isSymbol);
  }

  /** Whether it depends on an unknown of a form, however indirectly. */
  holdsUnknown(tree: Tree): boolean {
    return nodesIn(tree).some(({ declaration }) => declaration && this.unknowns.through(declaration));
  }

  read(tree: Tree): Sums {
    const isFree = (_: string, declaration?: ast.Declaration): boolean =>
      Boolean(declaration && this.symbols.through(declaration));
    return lifted(evaluateAround<Sums>(this.around, tree, isFree, (node, at) => this.visit(node, at)));
  }

  private visit(node: Node<Placed<Value | Sums>>, tree: Tree): Sums {
    const { span, declaration } = tree;
    const own = mapChildren(node, ({ value }) => lifted(value));
    const grid = operatorsAt(span).apply(own);
    const odd = grid?.find((row) => row.length !== grid[0].length);
    if (grid) return odd ? V.refuseRagged(span, odd.length, grid[0].length) : grid;
    if (node.kind === 'quotient') return over(lifted(node.above.value), lifted(node.below.value), node.below.span);
    if (node.kind === 'power') return power(lifted(node.base.value), node.exponent.value, span);
    if (own.kind !== 'call') return this.name(declaration as ast.Declaration, span);
    const mayDelay = own.callee === 'exp' && own.parts.length === 1 && this.holdsUnknown(tree);
    return (
      (mayDelay && delayOfExponent(own.parts[0], span)) ||
      refuse('not-rational', span, `Entries must be rational in the unknowns, so ${own.callee} cannot take them.`)
    );
  }

  /** A symbol, or a name that is defined in terms of symbols. */
  private name(declaration: ast.Declaration, span: Span): Sums {
    const name = nameOfDeclaration(declaration);
    if (this.isSymbol(declaration)) return [[[{ value: FACTOR_ONE, symbols: named(name) }]]];
    if (this.open.has(declaration)) refuse('cycle', span, `${name} is defined in terms of itself.`);
    const definition = this.definitions.get(declaration) ?? lower(definitionOf(declaration) as ast.Expression);
    this.definitions.set(declaration, definition);
    this.open.add(declaration);
    const grid = this.read(definition);
    this.open.delete(declaration);
    return grid;
  }
}
