/** Statements with braces, as R and C++ have them. The other dialects are rewritten to these first. */
import { closingOf, enclosing, outermost } from '../code/brackets.js';
import { isName, isSign, OPENING } from '../code/tokens.js';
import type { Token } from '../code/tokens.js';
import { refuse } from '../refusal.js';

export type BlockStatement =
  | { readonly kind: 'simple'; readonly tokens: readonly Token[] }
  | { readonly kind: 'if'; readonly condition: readonly Token[]; readonly then: CodeBlock; readonly otherwise: CodeBlock }
  | { readonly kind: 'loop'; readonly line: number; readonly body: CodeBlock };
export type CodeBlock = readonly BlockStatement[];

export const IDENTIFIER = /^[\p{L}_.][\p{L}\d_.]*$/u;
const GOES_ON = '+ - * / ^ ** = <- := ~ , & | && ||'.split(' ');

/** Braces within a call hold statements of their own, so those keep their line ends. */
function withoutLineEnds(tokens: readonly Token[]): Token[] {
  const brackets = enclosing(tokens);
  return tokens.filter(({ kind }, k) => kind !== 'newline' || brackets[k] === '{');
}

/** In C++ a line end is only a space. */
export function blockOf(tokens: readonly Token[], endsAtLineEnd = true): CodeBlock {
  let next = 0;
  const skip = (alsoSemicolons: boolean): void => {
    while (tokens[next]?.kind === 'newline' || (alsoSemicolons && isSign(tokens[next], ';'))) next++;
  };
  const header = (): Token[] => {
    if (!isSign(tokens[next + 1], '(')) refuse(`${tokens[next].text} needs brackets here.`, tokens[next].line);
    const start = next + 2;
    next = closingOf(tokens, next + 1) + 1;
    return withoutLineEnds(tokens.slice(start, next - 1));
  };
  const simple = (): Token[] => {
    const start = next;
    for (let last: Token | undefined; next < tokens.length; next++) {
      const token = tokens[next];
      if (isSign(token, ';', '}') || isName(token, 'else')) break;
      if (token.kind === 'newline' && endsAtLineEnd && !isSign(last, ...GOES_ON)) break;
      if (isSign(token, ...OPENING)) next = closingOf(tokens, next);
      if (token.kind !== 'newline') last = tokens[next];
    }
    return withoutLineEnds(tokens.slice(start, next));
  };
  const statement = (): BlockStatement[] => {
    skip(false);
    const first = tokens[next] ?? refuse('This stops in the middle of a statement.', tokens.at(-1)?.line);
    if (isSign(first, '{')) {
      next++;
      const inner = statements();
      return isSign(tokens[next++], '}') ? inner : refuse('This block is never closed.', first.line);
    }
    if (isName(first, 'for', 'while')) return (header(), [{ kind: 'loop', line: first.line, body: statement() }]);
    if (isName(first, 'if')) {
      const [condition, then] = [header(), statement()];
      skip(true);
      return [{ kind: 'if', condition, then, otherwise: isName(tokens[next], 'else') ? (next++, statement()) : [] }];
    }
    const own = simple();
    return own.length > 0 ? [{ kind: 'simple', tokens: own }] : refuse(`"${first.text}" cannot stand here.`, first.line);
  };
  const statements = (): BlockStatement[] => {
    const found: BlockStatement[][] = [];
    for (skip(true); next < tokens.length && !isSign(tokens[next], '}'); skip(true)) found.push(statement());
    return found.flat();
  };
  const block = statements();
  return next < tokens.length ? refuse('This ends a block that was never opened.', tokens[next].line) : block;
}

/** The tokens of each simple statement, also within conditions and loops. */
export function simpleStatements(block: CodeBlock): (readonly Token[])[] {
  return block.flatMap((each) =>
    each.kind === 'simple' ? [each.tokens] : simpleStatements(each.kind === 'if' ? [...each.then, ...each.otherwise] : each.body),
  );
}

export interface Assignment {
  /** The left side without spaces. */
  readonly target: string;
  readonly sign: string;
  readonly value: readonly Token[];
  readonly line: number;
}

export function assignmentOf(tokens: readonly Token[]): Assignment | undefined {
  const sign = outermost(tokens).find((token) => isSign(token, '=', '<-', ':=', '~', '+=', '-=', '*=', '/='));
  const left = tokens.slice(0, sign ? tokens.indexOf(sign) : 0);
  const hasTwoWords = left.some((token, k) => token.kind === 'name' && left[k + 1]?.kind === 'name');
  if (!sign || left.length === 0 || hasTwoWords) return undefined;
  return {
    target: left.map(({ text }) => text).join(''),
    sign: sign.text,
    value: tokens.slice(left.length + 1),
    line: sign.line,
  };
}
