/** Gives Langium's parser the tokens of tokens.ts. */
import { GrammarAST } from 'langium';
import type { LangiumCoreServices, Lexer, LexerResult, LexingReport, ParseResult, TokenizeOptions } from 'langium';
import type { Diagnostic } from '../diagnostic.js';
import { Lines } from '../lines.js';
import type { Lexeme } from './scanner.js';
import { keywords, tokenize } from './tokens.js';
import type { Clause, GrammarToken } from './tokens.js';

/** V8 copies a slice of up to so many characters. */
const SHORT = 12;

export type ParserToken = LexerResult['tokens'][number];

/** What the lexer knows beyond the tokens. Comments stay out of the tree, where each would cost a search among its siblings. */
export interface PrealLexingReport extends LexingReport {
  readonly lines: Lines;
  readonly hidden: readonly Lexeme[];
  readonly errors: readonly Diagnostic[];
  /** Those that are nested too deeply. */
  readonly clauses: readonly Clause[];
}

export function lexingReportOf({ lexerReport }: ParseResult): PrealLexingReport {
  return lexerReport as PrealLexingReport;
}

/** A long slice would keep this whole text alive for as long as its statement stays unchanged. */
export function imageOf(text: string, start: number, end: number): string {
  return end - start > SHORT ? structuredClone(text.slice(start, end)) : text.slice(start, end);
}

/** For completion. A word after the text brings out the marks that would come before it. */
function tokensBeforeMore(text: string): GrammarToken[] {
  const { tokens } = tokenize(`${text} _`);
  const word = tokens.findIndex(({ end, start }) => end > start && end > text.length);
  return tokens.slice(0, Math.max(word, 0));
}

export class PrealLexer implements Lexer {
  readonly definition: Lexer['definition'];
  private replayed?: { readonly tokens: readonly GrammarToken[]; readonly lines: Lines };

  constructor(services: LangiumCoreServices) {
    // No token is matched by a pattern, so a type needs only its name.
    const terminals = services.Grammar.rules.filter(GrammarAST.isTerminalRule).map(({ name }) => name);
    this.definition = Object.fromEntries([...keywords(), ...terminals, 'UNKNOWN'].map((name) => [name, { name }]));
  }

  /** The next text that is asked for has these tokens. */
  replay(tokens: readonly GrammarToken[], lines: Lines): void {
    this.replayed = { tokens, lines };
  }

  tokenize(text: string, options?: TokenizeOptions): LexerResult {
    const { replayed } = this;
    this.replayed = undefined;
    const lines = replayed?.lines ?? new Lines(text);
    const tokens = replayed?.tokens ?? (options?.mode === 'partial' ? tokensBeforeMore(text) : tokenize(text).tokens);
    return { tokens: tokens.map((token) => this.convert(lines, token)), hidden: [], errors: [] };
  }

  private convert(lines: Lines, token: GrammarToken): ParserToken {
    const { type, start, end } = token;
    const tokenType = this.definition[type];
    const [from, to] = [lines.positionAt(start), lines.positionAt(end)];
    return {
      image: imageOf(lines.text, start, end),
      startOffset: start,
      endOffset: end - 1,
      startLine: from.line + 1,
      startColumn: from.character + 1,
      endLine: to.line + 1,
      endColumn: to.character,
      tokenTypeIdx: tokenType.tokenTypeIdx ?? 0,
      tokenType,
      payload: token,
    };
  }
}
