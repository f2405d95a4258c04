/** What brackets show of some tokens without a parser: how they nest, and the arguments of calls. */
import { refuse } from '../refusal.js';
import { CLOSING, isCallAt, isSign, OPENING } from './tokens.js';
import type { Token } from './tokens.js';

export function depthChange(token: Token): number {
  return isSign(token, ...OPENING) ? 1 : isSign(token, ...CLOSING) ? -1 : 0;
}

/** For each token, the innermost bracket that is open after it. */
export function enclosing(tokens: readonly Token[]): (string | undefined)[] {
  const open: string[] = [];
  return tokens.map((token) => {
    if (depthChange(token) > 0) open.push(token.text);
    else if (depthChange(token) < 0) open.pop();
    return open.at(-1);
  });
}

/** For each bracket, the position of its partner. */
export function partnersOf(tokens: readonly Token[]): Map<number, number> {
  const [partners, open] = [new Map<number, number>(), [] as number[]];
  tokens.forEach((token, k) => {
    if (isSign(token, ...OPENING)) open.push(k);
    const start = isSign(token, ...CLOSING) ? open.pop() : undefined;
    if (start !== undefined) partners.set(start, k).set(k, start);
  });
  return partners;
}

/** The position of the bracket that closes the one at `start`. */
export function closingOf(tokens: readonly Token[], start: number): number {
  for (let [k, depth] = [start, 0]; k < tokens.length; k++) {
    depth += depthChange(tokens[k]);
    if (depth === 0) return k;
  }
  refuse(`This ${tokens[start].text} is never closed.`, tokens[start].line);
}

/** The tokens that stand outside all brackets, with the outermost brackets. */
export function outermost(tokens: readonly Token[]): Token[] {
  let depth = 0;
  return tokens.filter((token) => (depth += depthChange(token)) === (isSign(token, ...OPENING) ? 1 : 0));
}

export function inBrackets(tokens: readonly Token[]): Token[] {
  return [{ ...tokens[0], kind: 'sign', text: '(' }, ...tokens, { ...tokens[0], kind: 'sign', text: ')' }];
}

/** The parts between the outermost of some sign. */
export function separated(tokens: readonly Token[], sign: string): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += depthChange(token);
    if (depth === 0 && isSign(token, sign)) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

export interface RawArgument {
  readonly name?: string;
  readonly tokens: readonly Token[];
}

function withoutFirstLineEnds(tokens: readonly Token[]): Token[] {
  const first = tokens.findIndex(({ kind }) => kind !== 'newline');
  return first < 0 ? [] : tokens.slice(first);
}

/** Of the call whose bracket opens at `start`. */
export function argumentsAt(tokens: readonly Token[], start: number): RawArgument[] {
  return separated(tokens.slice(start + 1, closingOf(tokens, start)), ',')
    .map(withoutFirstLineEnds)
    .filter((part) => part.length > 0)
    .map((part) =>
      isSign(part[1], '=') ? { name: part[0].text.replace(/["']/g, ''), tokens: part.slice(2) } : { tokens: part },
    );
}

/** The arguments, if the tokens are one call of one of these functions. */
export function callOf(tokens: readonly Token[], ...names: readonly string[]): RawArgument[] | undefined {
  return isCallAt(tokens, 0, ...names) && closingOf(tokens, 1) === tokens.length - 1 ? argumentsAt(tokens, 1) : undefined;
}

/** The arguments of each call of one of these functions, at any depth. */
export function callsIn(tokens: readonly Token[], ...names: readonly string[]): RawArgument[][] {
  return tokens.flatMap((_, k) => (isCallAt(tokens, k, ...names) ? [argumentsAt(tokens, k + 1)] : []));
}
