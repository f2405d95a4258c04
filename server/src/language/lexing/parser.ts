/** The two ways from tokens to a tree. Both stay within the call stack, and out of quadratic time. */
import { AstUtils, CstNodeBuilder } from 'langium';
import type { AstNode, LangiumCoreServices, ParseResult } from 'langium';
import type { Factor } from '../generated/ast.js';
import type { Lines } from '../lines.js';
import { isOperand, primarySpan } from '../nodes.js';
import type { PrealLexer } from './lexer.js';
import type { Anchor } from './movable.js';
import { QuickParser } from './quick-parser.js';
import type { GrammarToken } from './tokens.js';

// At each token Langium searches the node's siblings for a place to put comments, even where there are none.
const { addHiddenNodes } = CstNodeBuilder.prototype;
CstNodeBuilder.prototype.addHiddenNodes = function (tokens): void {
  if (tokens.length > 0) addHiddenNodes.call(this, tokens);
};

/** A deep bracket is first read as a table. This replaces each by what it holds, and says whether `parse` gave that for all. */
function fillDeepBrackets(
  root: AstNode,
  tokens: readonly GrammarToken[],
  parse: (nested: GrammarToken[]) => Factor | undefined,
): boolean {
  const deep = new Map(tokens.filter(({ nested }) => nested).map(({ start, nested }) => [start, nested]));
  for (const operand of deep.size > 0 ? AstUtils.streamAllContents(root).filter(isOperand).toArray() : []) {
    const nested = operand.table ? deep.get(primarySpan(operand).start) : undefined;
    if (!nested) continue;
    const factor = parse(nested);
    if (!factor) return false;
    const { inner, call, matrix, fraction } = factor;
    AstUtils.linkContentToContainer(Object.assign(operand, { table: undefined, inner, call, matrix, fraction }));
  }
  return true;
}

const quickParsers = new WeakMap<LangiumCoreServices, QuickParser>();

/** Undefined where the tokens have a syntax error. */
export function parseQuickly<T extends AstNode>(
  services: LangiumCoreServices,
  rule: T['$type'],
  tokens: readonly GrammarToken[],
  anchor: Anchor,
): T | undefined {
  if (!quickParsers.has(services)) quickParsers.set(services, new QuickParser(services));
  const node = quickParsers.get(services)?.parse<T>(rule, tokens, anchor);
  return node && fillDeepBrackets(node, tokens, (nested) => parseQuickly<Factor>(services, 'Factor', nested, anchor))
    ? node
    : undefined;
}

/** By Langium's parser. */
export function parseWithRecovery<T extends AstNode>(
  services: LangiumCoreServices,
  rule: T['$type'],
  tokens: readonly GrammarToken[],
  lines: Lines,
): ParseResult<T> {
  (services.parser.Lexer as PrealLexer).replay(tokens, lines);
  const result = services.parser.LangiumParser.parse<T>(lines.text, { rule });
  fillDeepBrackets(result.value, tokens, (nested) => {
    const { value, parserErrors } = parseWithRecovery<Factor>(services, 'Factor', nested, lines);
    result.parserErrors.push(...parserErrors.slice(0, 1));
    return value;
  });
  return result;
}
