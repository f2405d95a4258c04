/** Small questions about the nodes of the tree: where they are, and what they amount to. */
import { AstUtils, GrammarUtils, isAstNode } from 'langium';
import type { AstNode, CompositeCstNode, CstNode, GenericAstNode } from 'langium';
import type { Domain } from '../systems/transfer.js';
import { contains } from './diagnostic.js';
import type { Span } from './diagnostic.js';
import { isBlock } from './generated/ast.js';
import type * as ast from './generated/ast.js';
import { plain } from './lexing/scanner.js';
import { tableRows } from './lexing/table.js';

export type Operand = ast.Factor | ast.Exponent;

export function isOperand(node: AstNode): node is Operand {
  return node.$type === 'Factor' || node.$type === 'Exponent';
}

export function spanOfCst({ offset, end }: CstNode): Span {
  return { start: offset, end };
}

export function spanOf(node: AstNode): Span {
  return spanOfCst(node.$cstNode as CstNode);
}

/** The text of the file that a node is in. */
export function textAround(node: AstNode): string {
  return (node.$cstNode ?? AstUtils.findRootNode(node).$cstNode)?.root.fullText ?? '';
}

export function sourceOf(node: AstNode, { start, end }: Span = spanOf(node)): string {
  return textAround(node).slice(start, end);
}

/** Of the whole node, where a syntax error has left the property out. */
export function propertySpan(node: AstNode, property: string, index?: number): Span {
  return spanOfCst(GrammarUtils.findNodeForProperty(node.$cstNode, property, index) ?? (node.$cstNode as CstNode));
}

/**
 * For what follows from a node, a model or a body. Each lives only while its text and all that it names stay the same.
 * It may move, so keep no offset.
 */
export function remembered<T, Key extends object = AstNode>(find: (key: Key) => T): (key: Key) => T {
  const known = new WeakMap<Key, T>();
  return (key) => {
    if (!known.has(key)) known.set(key, find(key));
    return known.get(key) as T;
  };
}

/** For spans that are found now in a node's statement: where each is later, when the statement has moved. */
export function following(node: AstNode): (span: Span) => Span {
  const then = spanOf(node).start;
  return ({ start, end }) => {
    const by = spanOf(node).start - then;
    return { start: start + by, end: end + by };
  };
}

const nameNode = remembered((node) => GrammarUtils.findNodeForProperty(node.$cstNode, 'name') ?? (node.$cstNode as CstNode));

export function nameSpan(node: AstNode): Span {
  return spanOfCst(nameNode(node));
}

/** All of a `realize` but its body. */
export function headerSpan(realize: ast.Realize): Span {
  const { start, end } = spanOf(realize);
  const { options, form, block } = realize;
  if (!block) return { start, end };
  return {
    start,
    end: (options.length > 0 ? spanOf(options[options.length - 1]) : propertySpan(realize, form ? 'form' : 'target')).end,
  };
}

export function partsOf(node: AstNode): readonly CstNode[] {
  return (node.$cstNode as CompositeCstNode).content;
}

function leadOf(operand: Operand): number {
  return operand.$type === 'Exponent' || operand.operator ? 1 + operand.signs.length : 0;
}

/** The number, name or bracket alone. */
export function primarySpan(operand: Operand): Span {
  const [parts, at] = [partsOf(operand), leadOf(operand)];
  return { start: parts[at].offset, end: parts[operand.inner && parts[at].length === 1 ? at + 2 : at].end };
}

/** With its suffixes and exponents, but without the operator and signs before it. */
export function operandSpan(operand: Operand): Span {
  return { start: partsOf(operand)[leadOf(operand)].offset, end: spanOf(operand).end };
}

export function isNegative({ signs }: ast.Term | Operand): boolean {
  return signs.reduce((odd, sign) => odd !== (sign === '-'), false);
}

/** Without a suffix or an exponent. */
export function isBare(factor: ast.Factor): boolean {
  return factor.suffixes.length === 0 && factor.exponents.length === 0;
}

/** The factor that is all of an expression, if it has no sign, suffix or exponent. */
export function bareFactor({ terms }: ast.Expression): ast.Factor | undefined {
  const factor = terms.length === 1 && terms[0].factors.length === 1 && !isNegative(terms[0]) ? terms[0].factors[0] : undefined;
  return factor && isBare(factor) ? factor : undefined;
}

/** The factors of a term in groups that stand side by side. Each but the first begins with its `*` or `/`. */
export function runsOf({ factors }: ast.Term): ast.Factor[][] {
  const runs: ast.Factor[][] = [];
  for (const factor of factors) {
    if (runs.length === 0 || factor.operator) runs.push([factor]);
    else runs[runs.length - 1].push(factor);
  }
  return runs;
}

export function runSpan(run: readonly ast.Factor[]): Span {
  return { start: operandSpan(run[0]).start, end: spanOf(run[run.length - 1]).end };
}

export function isRowLiteral(entry: ast.Expression): boolean {
  const factor = bareFactor(entry);
  const rows = factor?.table ? tableRows(factor.table) : factor?.matrix && rowsOf(factor.matrix);
  return rows?.length === 1;
}

/** `[[1, 2], [3, 4]]` has two rows, as in Python. */
export function rowsOf({ rows }: ast.Matrix): ast.Expression[][] {
  const isNested = rows.length === 1 && rows[0].entries.length > 1 && rows[0].entries.every(isRowLiteral);
  return isNested ? rows[0].entries.map((entry) => [entry]) : rows.map((row) => row.entries);
}

/** Each node before those inside it. Langium's streams take several times as long, and expressions are most of a file. */
export function walk(node: AstNode, visit: (node: AstNode) => boolean | void): void {
  if (visit(node) === false) return;
  if (node.$type === 'Expression') for (const term of (node as ast.Expression).terms) walk(term, visit);
  else if (node.$type === 'Term') for (const factor of (node as ast.Term).factors) walk(factor, visit);
  else if (isOperand(node)) {
    const inside = node.inner ?? node.call ?? node.matrix ?? node.fraction;
    if (inside) walk(inside, visit);
    if (node.$type === 'Factor') for (const exponent of node.exponents) walk(exponent, visit);
  } else {
    for (const property in node) {
      const value = property[0] === '$' ? undefined : (node as GenericAstNode)[property];
      if (isAstNode(value)) walk(value, visit);
      else if (Array.isArray(value)) for (const child of value) if (isAstNode(child)) walk(child, visit);
    }
  }
}

/** The operands in a node, or the node itself, that pass a test. */
export function operandsIn(node: AstNode, test: (operand: Operand) => unknown): Operand[] {
  const found: Operand[] = [];
  walk(node, (inner) => void (isOperand(inner) && test(inner) && found.push(inner)));
  return found;
}

/** The operands in a node that are names. */
export const namesIn = remembered((node): readonly Operand[] => operandsIn(node, ({ reference }) => reference));

/** The first of them that holds an offset. */
export function nodeAt<Node extends AstNode>(nodes: readonly Node[], offset: number): Node | undefined {
  return nodes.find((node) => contains(spanOf(node), offset));
}

export function blockOf(statement: ast.Statement): ast.Block | undefined {
  return statement.$type === 'Let' ? undefined : statement.block;
}

export function membersOf<Type extends ast.Member['$type']>(
  block: ast.Block | undefined,
  type: Type,
): Extract<ast.Member, { $type: Type }>[] {
  return block?.members.filter((member): member is Extract<ast.Member, { $type: Type }> => member.$type === type) ?? [];
}

/** The time domain of a system, or of the block that a node is in. */
export function domainOf(node: AstNode): Domain | undefined {
  const owner =
    node.$type === 'System' || node.$type === 'Form'
      ? (node as ast.System | ast.Form)
      : AstUtils.getContainerOfType(node, isBlock)?.$container;
  const system = owner?.$type === 'Realize' ? owner.target?.ref : owner;
  return (system?.$type === 'System' || system?.$type === 'Form') && system.domain ? (plain(system.domain) as Domain) : undefined;
}

/** The value of `inner` names a form, and no declaration. */
export function isInnerOption(node: AstNode): boolean {
  const holder = node.$container?.$container?.$container;
  return holder?.$type === 'Option' && (holder as ast.Option).name === 'inner';
}

/** For what holds offsets, and so lasts for one version of a file only. */
export class VersionCache<T> {
  private readonly tables = new WeakMap<AstNode, Map<AstNode, T>>();

  get(node: AstNode, make: () => T): T {
    const root = AstUtils.findRootNode(node);
    let table = this.tables.get(root);
    if (!table) this.tables.set(root, (table = new Map()));
    if (!table.has(node)) table.set(node, make());
    return table.get(node) as T;
  }
}
