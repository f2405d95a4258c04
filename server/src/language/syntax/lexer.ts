/** Gives Langium's parser the tokens of layout.ts. */
import type { LangiumCoreServices, Lexer, LexerResult, ParseResult } from 'langium';
import { Lines } from '../lines.js';
import type { Problem } from '../problem.js';
import type { Token } from './cursor.js';
import { layOut } from './layout.js';

type ParserToken = LexerResult['tokens'][number];
type LexerError = LexerResult['errors'][number] & { readonly problem: Problem };

export class PrealLexer implements Lexer {
  readonly definition: Lexer['definition'];

  constructor(services: LangiumCoreServices) {
    const types = services.parser.TokenBuilder.buildTokens(services.Grammar) as ParserToken['tokenType'][];
    this.definition = Object.fromEntries(types.map((type) => [type.name, type]));
  }

  tokenize(text: string): LexerResult {
    const { tokens, problems } = layOut(text);
    const lines = new Lines(text);
    const convert = ({ type, start, end }: Token): ParserToken => {
      const tokenType = this.definition[type];
      const [from, to] = [lines.positionAt(start), lines.positionAt(end)];
      return {
        image: text.slice(start, end),
        startOffset: start,
        endOffset: end - 1,
        startLine: from.line + 1,
        startColumn: from.character + 1,
        endLine: to.line + 1,
        endColumn: to.character,
        tokenTypeIdx: tokenType.tokenTypeIdx ?? 0,
        tokenType,
      };
    };
    const errors = problems.map((problem): LexerError => {
      const { start, end } = problem.span;
      const { line, character } = lines.positionAt(start);
      return { problem, message: problem.message, offset: start, length: end - start, line: line + 1, column: character + 1 };
    });
    // Comments stay out of the tree, where each would cost a node: whoever needs them scans the text.
    return { tokens: tokens.map(convert), hidden: [], errors };
  }
}

/** The syntax errors of a parse. The parser has none of its own. */
export function syntaxProblems(result: ParseResult): Problem[] {
  return (result.lexerErrors as LexerError[]).map((error) => error.problem);
}
