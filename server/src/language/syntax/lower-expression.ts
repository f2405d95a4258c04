/** From the parser's flat list of operands to an expression with its precedence. */
import type { AstNode, CompositeCstNode, CstNode } from 'langium';
import type * as ast from '../generated/ast.js';
import { collecting, refuse } from '../problem.js';
import type { Problem, Span } from '../problem.js';
import { parse } from '../services.js';
import { refuseDivision, refuseMixedRow, refuseSpacedRows, refuseWrappedRow } from './ambiguity.js';
import { hasLineEnd, plain } from './scanner.js';
import { readTable } from './table.js';
import type { Expression, Formula, Name, Word } from './tree.js';

/** The whole text, and where in it the parsed part starts. */
export interface Origin {
  readonly text: string;
  readonly base: number;
  readonly problems: Problem[];
}

interface Context extends Origin {
  readonly names: Name[];
}

/** An operand. `start` is before its signs. */
interface Item {
  readonly operator?: string;
  readonly signed: boolean;
  readonly negative: boolean;
  readonly start: number;
  readonly value: Expression;
}

export function childrenOf(node: AstNode): readonly CstNode[] {
  const { content } = node.$cstNode as CompositeCstNode;
  const [only] = content;
  // The rules Statement and Member only choose between others, and wrap the one that they chose.
  return content.length === 1 && 'content' in only && only.astNode === node ? (only as CompositeCstNode).content : content;
}

export function wordOf({ text, base }: Origin, leaf: CstNode): Word {
  const [start, end] = [base + leaf.offset, base + leaf.end];
  return { text: plain(text.slice(start, end)), start, end };
}

function isRowLiteral(text: string, entry: Expression): boolean {
  if (entry.kind !== 'table') return entry.kind === 'matrix' && entry.rows.length === 1;
  let rows = 0;
  readTable(text, entry.start, (row) => (rows = row + 1));
  return rows === 1;
}

function lowerRow(context: Context, row: ast.Row, isOnly: boolean): Expression[][] {
  const { text, base } = context;
  const entries = row.entries.map((entry) => lowerExpression(context, entry));
  if (entries.length === 1) return [entries];
  const separators = childrenOf(row)
    .filter((_, k) => k % 2 === 1 && k < 2 * entries.length - 1)
    .map((leaf) => ({ start: base + leaf.offset, end: base + leaf.end, isComma: leaf.length > 0 }));
  if (separators.some(({ isComma }) => isComma !== separators[0].isComma)) refuseMixedRow(text, entries, separators);
  if (isOnly && entries.every((entry) => isRowLiteral(text, entry))) {
    return separators[0].isComma ? entries.map((entry) => [entry]) : refuseSpacedRows(text, entries);
  }
  if (isOnly && separators[0].isComma) {
    const between = (k: number): string => text.slice(entries[k].end, entries[k + 1].start);
    const breaks = separators.flatMap((_, k) => (hasLineEnd(between(k)) && !/^\s*,\s*\.\.\./.test(between(k)) ? [k] : []));
    const width = entries.length / (breaks.length + 1);
    const isRectangle = width > 1 && breaks.length > 0 && breaks.every((k, line) => k + 1 === (line + 1) * width);
    if (isRectangle) refuseWrappedRow(breaks.map((k) => separators[k]));
  }
  return [entries];
}

function lowerPrimary(context: Context, operand: ast.Operand, first: CstNode, last: CstNode): Expression {
  const [start, end] = [context.base + first.offset, context.base + last.end];
  if (operand.number !== undefined) return { kind: 'number', text: plain(operand.number), start, end };
  if (operand.name !== undefined) {
    const name: Name = { kind: 'name', text: plain(operand.name), start, end, declaration: undefined };
    context.names.push(name);
    return name;
  }
  if (operand.inner) return { kind: 'group', inner: lowerExpression(context, operand.inner), start, end };
  if (operand.deep !== undefined) {
    const opening = 'let _ = ';
    const { value } = parse(opening + operand.deep).value.statements[0] as ast.Let;
    return lowerExpression({ ...context, base: start - opening.length }, value);
  }
  if (operand.table !== undefined) return { kind: 'table', start, end };
  if (operand.matrix) {
    const { rows } = operand.matrix;
    return { kind: 'matrix', rows: rows.flatMap((row) => lowerRow(context, row, rows.length === 1)), start, end };
  }
  const parts = operand.arguments.map((argument) => lowerExpression(context, argument));
  return { kind: 'call', callee: wordOf(context, first), parts, start, end };
}

function lowerOperand(context: Context, operand: ast.Operand): Item {
  const leaves = childrenOf(operand);
  const operator = operand.operator && plain(operand.operator);
  const signsAt = operator ? 1 : 0;
  const suffixesAt = leaves.length - operand.suffixes.length;
  let value = lowerPrimary(context, operand, leaves[signsAt + operand.signs.length], leaves[suffixesAt - 1]);
  if (suffixesAt < leaves.length) {
    const suffixes = leaves.slice(suffixesAt).map((leaf) => wordOf(context, leaf));
    value = { kind: 'suffixed', inner: value, suffixes, start: value.start, end: suffixes[suffixes.length - 1].end };
    const prime = operator === '^' && suffixes.find((suffix) => suffix.text === "'");
    if (prime) refuse('ambiguous', prime, "This prime could belong to the exponent or to the power. Write (M^k)'.");
  }
  const negative = operand.signs.reduce((odd, sign) => odd !== (sign !== '+'), false);
  return { operator, signed: operand.signs.length > 0, negative, start: context.base + leaves[signsAt].offset, value };
}

/** Splits before each item for which `starts` holds. */
function runs(items: readonly Item[], starts: (item: Item) => boolean): Item[][] {
  const result: Item[][] = [];
  for (const item of items) {
    if (result.length === 0 || starts(item)) result.push([item]);
    else result[result.length - 1].push(item);
  }
  return result;
}

function spanOf(parts: readonly Span[]): Span {
  return { start: parts[0].start, end: parts[parts.length - 1].end };
}

function lowerPower(items: readonly Item[]): Expression {
  if (items.length === 1) return items[0].value;
  const parts = items.map((item) => item.value);
  return { kind: 'power', parts, negated: items.map((item, k) => k > 0 && item.negative), ...spanOf(parts) };
}

function productOf(parts: readonly Expression[], divides: readonly boolean[]): Expression {
  return parts.length === 1 ? parts[0] : { kind: 'product', parts, divides, ...spanOf(parts) };
}

function withSign({ negative, start }: Item, inner: Expression): Expression {
  return negative ? { kind: 'negative', inner, start, end: inner.end } : inner;
}

function lowerTerm(text: string, items: readonly Item[]): Expression {
  if (items.length === 1) return withSign(items[0], items[0].value);
  // Factors written side by side bind tighter than * and /, so that 1/s(s + 1) divides by all of them.
  const groups = runs(items, ({ operator }) => operator === '*' || operator === '/');
  const parts = groups.map((group, k) => {
    const [first] = group;
    const factors = runs(group, ({ operator }) => operator !== '^').map(lowerPower);
    const lead = first.value.kind === 'suffixed' ? first.value.inner : first.value;
    if (first.operator === '/' && factors.length > 1 && lead.kind === 'number') {
      refuseDivision(text, items[0].value, [{ start: first.start, end: factors[0].end }, ...factors.slice(1)]);
    }
    const product = productOf(factors, []);
    return k === 0 ? product : withSign(first, product);
  });
  const divides = groups.map(([first]) => first.operator === '/');
  return withSign(items[0], productOf(parts, divides));
}

function lowerExpression(context: Context, expression: ast.Expression): Expression {
  const items = expression.operands.map((operand) => lowerOperand(context, operand));
  const parts = runs(items, ({ operator, signed }) => signed && !operator).map((term) => lowerTerm(context.text, term));
  return parts.length === 1 ? parts[0] : { kind: 'sum', parts, ...spanOf(parts) };
}

export function lowerFormula(origin: Origin, expression: ast.Expression): Formula {
  const context: Context = { text: origin.text, base: origin.base, problems: origin.problems, names: [] };
  const root = expression.unreadable ? undefined : collecting(origin.problems, () => lowerExpression(context, expression));
  const { offset, end } = expression.$cstNode as CstNode;
  return { root, names: root ? context.names.slice() : [], start: origin.base + offset, end: origin.base + end };
}
