/** From Langium's syntax to the expression tree. Only this file knows how signs, operators and towers bind. */
import { AstUtils } from 'langium';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import type { Expression, Node } from '../../expression/tree.js';
import { between, collecting } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import { isCall } from '../generated/ast.js';
import type * as ast from '../generated/ast.js';
import { cellSpans, tableRows } from '../lexing/table.js';
import { bareFactor, isBare, isNegative, operandSpan, primarySpan, propertySpan, rowsOf, runsOf, spanOf } from '../nodes.js';
import type { Operand } from '../nodes.js';
import { freeMeaning } from '../scoping/free-names.js';
import { timeArgument } from '../scoping/signals.js';
import { refuseRagged } from './operations.js';
import { readNumber } from './scalar.js';
import { checkSamples, checkSize } from './value.js';

/** Where a node came from. It holds for one version of the file. */
interface Source {
  readonly span: Span;
  /** As an operand: with its brackets, and in a sum with its sign. */
  outer: Span;
  isBracketed?: boolean;
  /** Of a name, or of the signal in x(t - 2), which is a call. */
  declaration?: ast.Declaration;
  /** The (s) right after a name, as books write G(s). */
  argument?: { readonly span: Span; readonly variable: string };
  /** Of a table: where an entry stands. */
  cellAt?: (row: number, column: number) => Span;
}

export type Tree = Expression<Source>;

type NumberReader = (text: string, span: Span) => Rational;

/** Finding the range of a suffix takes a walk past the others. */
const MOST_SUFFIXES_PLACED = 8;

export function placed(node: Node<Tree>, span: Span): Tree {
  const tree = node as Node<Tree> & { span: Span; outer: Span };
  tree.span = tree.outer = span;
  return tree;
}

function signed(tree: Tree, isMinus: boolean, span: Span): Tree {
  return isMinus ? placed({ kind: 'negative', inner: tree }, span) : tree;
}

function product(parts: readonly Tree[], isImplicit: boolean): Tree {
  if (parts.length === 1) return parts[0];
  return placed({ kind: 'product', parts, isImplicit }, between(parts[0].outer, parts[parts.length - 1].outer));
}

function quotient(above: Tree, below: Tree): Tree {
  return placed({ kind: 'quotient', above, below }, between(above.outer, below.outer));
}

function argumentAfter(name: Span, next: ast.Factor | undefined): Source['argument'] {
  const variable = next?.inner && bareFactor(next.inner)?.variable;
  return variable && primarySpan(next).start === name.end ? { span: primarySpan(next), variable } : undefined;
}

class Lowering {
  constructor(private readonly read: NumberReader) {}

  expression(expression: ast.Expression): Tree {
    const parts = expression.terms.map((term) => this.term(term));
    return parts.length === 1 ? parts[0] : placed({ kind: 'sum', parts }, spanOf(expression));
  }

  private bracketed(expression: ast.Expression): Tree {
    return Object.assign(this.expression(expression), { isBracketed: true });
  }

  private term(term: ast.Term): Tree {
    let factors: Tree[] = [];
    for (const run of runsOf(term)) {
      const unsigned = this.run(run);
      const tree = signed(unsigned, isNegative(run[0]), unsigned.outer);
      // A term that starts with / has its own error, but the check of its equation comes first.
      if (run[0].operator === '/' && factors.length > 0) factors = [quotient(product(factors, false), tree)];
      else factors.push(tree);
    }
    const span = spanOf(term);
    const tree = signed(product(factors, false), isNegative(term), span);
    tree.outer = span;
    return tree;
  }

  /** Factors that stand side by side. */
  private run(run: readonly ast.Factor[]): Tree {
    const parts: Tree[] = [];
    for (let k = 0; k < run.length; k++) {
      const [factor, next] = [run[k], run.at(k + 1)];
      const [primary, time] = [this.primary(factor), timeArgument(next)];
      if (time) {
        const callee = factor.reference?.$refText ?? '';
        const span = between(primary.span, primarySpan(run[++k]));
        const call = placed({ kind: 'call', callee, parts: [this.expression(time)] }, span);
        parts.push(this.tower(run[k], Object.assign(call, { declaration: primary.declaration })));
        continue;
      }
      if (next && factor.reference && isBare(factor)) primary.argument = argumentAfter(primary.span, next);
      parts.push(this.tower(factor, primary));
    }
    return product(parts, true);
  }

  /** Read from its top: 2^-3^2 is 2^(-(3^2)). */
  private tower(factor: ast.Factor, primary: Tree): Tree {
    if (isBare(factor)) return primary;
    const operands = [factor, ...factor.exponents];
    const trees = operands.map((operand, k) => this.suffixed(operand, k === 0 ? primary : this.primary(operand)));
    const { end } = spanOf(factor);
    return trees.reduceRight((top, base, k) => {
      const exponent = signed(top, isNegative(operands[k + 1]), top.outer);
      // The number e is not needed for its powers, and would be rounded.
      const isE = freeMeaning(operands[k]) === 'e' && base.kind === 'constant';
      const node: Node<Tree> = isE ? { kind: 'call', callee: 'exp', parts: [exponent] } : { kind: 'power', base, exponent };
      return placed(node, { start: base.outer.start, end });
    });
  }

  private suffixed(operand: Operand, primary: Tree): Tree {
    return operand.suffixes.reduce((inner, suffix, k) => {
      const own = k < MOST_SUFFIXES_PLACED ? propertySpan(operand, 'suffixes', k) : operandSpan(operand);
      const span = between(primary.outer, own);
      if (suffix === "'") return placed({ kind: 'transpose', inner }, span);
      const exponent = placed({ kind: 'number', value: this.read(suffix, own), text: /^\d+$/.exec(suffix)?.[0] }, own);
      return placed({ kind: 'power', base: inner, exponent }, span);
    }, primary);
  }

  private primary(operand: Operand): Tree {
    const { number, variable, reference, inner, call, matrix, table, fraction } = operand;
    const span = primarySpan(operand);
    const all = (parts: readonly ast.Expression[]): Tree[] => parts.map((part) => this.expression(part));
    if (number) return placed({ kind: 'number', value: this.read(number, span), text: number }, span);
    if (call) return placed({ kind: 'call', callee: call.callee, parts: all(call.arguments) }, span);
    if (matrix) return placed({ kind: 'matrix', rows: rowsOf(matrix).map(all) }, span);
    if (table) return this.table(table, span, AstUtils.getContainerOfType(operand, isCall)?.callee === 'samples');
    const group = fraction
      ? quotient(this.bracketed(fraction.numerator), this.bracketed(fraction.denominator))
      : inner && this.bracketed(inner);
    if (group) return Object.assign(group, { outer: span });
    const meaning = freeMeaning(operand);
    if (meaning === 'pi' || meaning === 'e') return placed({ kind: 'constant', name: meaning }, span);
    const name = placed({ kind: 'name', name: variable ?? reference?.$refText ?? '' }, span);
    name.declaration = reference?.ref;
    return name;
  }

  private table(text: string, span: Span, isSamples: boolean): Tree {
    const rows = tableRows(text);
    let spans: Span[][] | undefined;
    const cellAt = (row: number, column: number): Span => (spans ??= cellSpans(text, span.start))[row]?.[column];
    const [height, width] = [rows.length, rows[0].length];
    if (isSamples) checkSamples(Math.max(height, width), Math.min(height, width), span);
    else checkSize(height, width, span);
    const odd = rows.findIndex((row) => row.length !== width);
    if (odd >= 0) refuseRagged(between(cellAt(odd, 0), cellAt(odd, rows[odd].length - 1)), rows[odd].length, width);
    const known = new Map<string, Rational>();
    const learn = (literal: string, row: number, column: number): Rational => {
      // Finding a cell takes a pass over the table, so a number gets its own range only to be refused.
      const number = collecting([], () => this.read(literal, span)) ?? this.read(literal, cellAt(row, column));
      known.set(literal, number);
      return number;
    };
    const values = rows.map((cells, row) => cells.map((literal, column) => known.get(literal) ?? learn(literal, row, column)));
    return Object.assign(placed({ kind: 'table', values }, span), { cellAt });
  }
}

/** Refuses a number that is too long, and a table of the wrong shape. */
export function lower(expression: ast.Expression): Tree {
  return new Lowering(readNumber).expression(expression);
}

/** With 1 for the value of every number. Reading a long number needs a meter, and the checks of the text have none. */
export function outline(expression: ast.Expression): Tree {
  return new Lowering(() => Q.ONE).expression(expression);
}
