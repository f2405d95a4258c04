/** The parser's errors in the words of the language: one for each statement or member, on the text at fault. */
import type { AstNode, LangiumCoreServices, ParseResult } from 'langium';
import { abridge, listed } from '../../algebra/format.js';
import { DOMAIN_WORDS, STATEMENT_WORDS } from '../../expression/reserved-words.js';
import { between, contains, diagnostic, insertion, replacement } from '../diagnostic.js';
import type { Diagnostic, Span } from '../diagnostic.js';
import type { File } from '../generated/ast.js';
import { lexingReportOf } from '../lexing/lexer.js';
import type { ParserToken } from '../lexing/lexer.js';
import { lexemeAt } from '../lexing/scanner.js';
import { endsOperand } from '../lexing/tokens.js';
import type { Clause, GrammarToken } from '../lexing/tokens.js';
import { blockOf, spanOf } from '../nodes.js';
import { correction, nearest } from '../spelling.js';
import { MOST_SLIPS, slipFix } from './slips.js';

/** In characters. So much of a word lets the user find it. */
export const LONGEST_WORD = 40;
/** A message spells a number out twice, and a longer one was not typed. */
const LONGEST_NUMBER = 60;
/** Enough for a name and the call after it. */
const LONGEST_OPENING = 200;

export const OPERAND = 'a number, a name or a bracket';
const DELAY_NAME = 'a name for the delay, as in "delay w = 0.5",';
const NAME = 'a name';
const VALUE = '"=" and a value';
const END = 'an operator or the end of the line';

const NAMES_AFTER: Readonly<Record<string, string>> = {
  system: 'a name for the system',
  realize: 'the name of a system',
  as: 'the name of a form',
  with: 'the name of an option',
  ',': 'the name of an option',
};

const HINTS: readonly (readonly [string, string])[] = [
  ['.', 'A point belongs in a number. For .* ./ and .^ write * / and ^.'],
  ['…', 'Write out every term, and type three full stops to continue a line.'],
  ['\\$', 'LaTeX is not read: write a fraction as (a)/(b).'],
  ['"“”‘`', 'There are no strings: write names without quotes.'],
  ['<↔⇄⇌', 'A flow has one direction, as in "a -> b = 0.3", and a value is given with =.'],
  [':', 'Give a value with =.'],
  ['—', 'For a minus sign, write -.'],
  ['√', 'Write a root as sqrt(2).'],
  ['½⅓⅔¼¾', 'Write a fraction with a slash, as in (1/2).'],
  ['\0\ufffd', 'The file seems to be in another encoding, or not to be text: save it as UTF-8.'],
];

/** Each message is what was expected, to end the sentence "Expected …". */
export const ERROR_MESSAGES: LangiumCoreServices['parser']['ParserErrorMessageProvider'] = {
  buildMismatchTokenMessage({ expected, previous }) {
    if (expected.name === 'ID') return NAMES_AFTER[previous.image] ?? NAME;
    if (expected.name === '=') return VALUE;
    return /^[A-Z]/.test(expected.name) ? END : `"${expected.name}"`;
  },
  buildNoViableAltMessage({ ruleName }) {
    if (ruleName.startsWith('Member')) return 'a line such as "transfer = …" or "A = …"';
    return /^(Equation|Time)/.test(ruleName) ? "a left side such as x' or x(k + 1)" : OPERAND;
  },
  buildEarlyExitMessage: () => OPERAND,
  buildNotAllInputParsedMessage: () => END,
};

function strayCharacter(character: string, span: Span): Diagnostic {
  if (character === '...') return diagnostic('syntax', span, 'Three full stops continue a line, so they must be last on it.');
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /\p{C}/u.test(character) ? code : character < '\x7f' ? `"${character}"` : `"${character}" (${code})`;
  const twin = character.normalize('NFKC');
  const hint =
    HINTS.find(([characters]) => characters.includes(character))?.[1] ??
    (twin !== character && /^[!-~]$/.test(twin) ? `Type the plain "${twin}" in its place.` : '');
  return diagnostic('syntax', span, `The character ${shown} has no meaning here. ${hint}`.trim());
}

function decimalComma(text: string, comma: GrammarToken, before: GrammarToken): Diagnostic | undefined {
  const span = { start: before.start, end: lexemeAt(text, comma.end).end };
  const typed = text.slice(span.start, span.end);
  if (!/^\d+,\d+(e[-+]?\d+)?$/i.test(typed) || typed.length >= LONGEST_NUMBER) return undefined;
  const numbers = [typed.replace(',', '.'), ...(/^[1-9]\d{0,2},\d{3}$/.test(typed) ? [typed.replace(',', '')] : [])];
  const message = `A number cannot hold a comma. Write ${numbers[0]} with a decimal point${numbers[1] ? `, or ${numbers[1]}` : ''}.`;
  return diagnostic('syntax', span, message, { fixes: numbers.map((number) => replacement(`Write ${number}`, span, number)) });
}

function noStatement(text: string, token: GrammarToken, found: string): Diagnostic {
  const { text: word, kind } = token.clause.first;
  if (kind === 'name' && lexemeAt(text, token.end).text === '=') {
    const message = `To name a value, write "let ${word} = …". A transfer or a matrix goes inside a system.`;
    return diagnostic('syntax', token, message, { fixes: [{ title: 'Insert let', edits: [insertion(token.start, 'let ')] }] });
  }
  if (kind === 'name' && token.type !== 'ID')
    return diagnostic('syntax', token, `A line that starts with ${word} goes inside a system or a form.`);
  const meant = kind === 'name' ? nearest(word, STATEMENT_WORDS) : undefined;
  const message = `A statement starts with ${listed(STATEMENT_WORDS, 'or')}, not with ${found}.`;
  if (!meant) return diagnostic('syntax', token, message);
  return diagnostic('syntax', token, `${message} Did you mean ${meant}?`, { fixes: correction(token, meant) });
}

const IMPORT = 'To translate a whole model, use "Paste as Preal" or preal import.';
const FOREIGN_CALL = /^(?:let\s+)?(?:\w+\s*=\s*)?(?:(?:\w+\.)?tf\(\s*['"]([sz])['"]|((?:np|numpy)\.(?:array|matrix))\()/;

/** A statement or member that begins as another tool's does. Advice on its first odd character would lead nowhere. */
function foreignCall(text: string, { first }: Clause): Diagnostic | undefined {
  const [typed, variable, callee] = FOREIGN_CALL.exec(text.slice(first.start, first.start + LONGEST_OPENING)) ?? [];
  if (!typed) return undefined;
  const end = first.start + typed.length;
  if (variable) return diagnostic('syntax', { start: first.start, end }, `${variable} needs no definition here. ${IMPORT}`);
  const span = { start: end - callee.length - 1, end: end - 1 };
  return diagnostic('syntax', span, `A matrix is written without ${callee}. ${IMPORT}`, {
    fixes: [replacement(`Remove ${callee}`, span, '')],
  });
}

/** `token` stands where the `=` should. */
function flowWithoutRate(text: string, token: GrammarToken): Diagnostic {
  const { first } = token.clause;
  const to = lexemeAt(text, lexemeAt(text, first.end).end);
  const example = `"${abridge(first.text, LONGEST_WORD)} -> ${abridge(to.text, LONGEST_WORD)} = 0.3"`;
  if (token.type === '->')
    return diagnostic('syntax', token, `Write each flow on its own line, with its rate, as in ${example}.`);
  const message = `A flow needs "=" and its rate, as in ${example}. To have a rate found, make it an unknown of a form.`;
  return diagnostic('syntax', token.end > token.start ? token : between(first, to), message);
}

function explain(text: string, expected: string, token: GrammarToken, before: GrammarToken): Diagnostic {
  const { type, clause } = token;
  const { first, unclosed } = clause;
  const typed = text.slice(token.start, token.end);
  const found = `"${abridge(typed, LONGEST_WORD)}"`;
  const at = (span: Span, message: string): Diagnostic => diagnostic('syntax', span, message);
  const foreign = foreignCall(text, clause);
  if (foreign) return foreign;
  if (type === 'UNKNOWN') return strayCharacter(typed, token);
  // Two words choose between the statements and between the members, so the second may be the one at fault.
  if (token.start === first.start && (clause.outer ? type === 'ID' : DOMAIN_WORDS.includes(type))) {
    const next = lexemeAt(text, token.end);
    const wanted = !clause.outer ? '"system" or "form"' : first.text === 'delay' ? DELAY_NAME : VALUE;
    if (next.kind === 'unknown' && next.after !== 'line') return strayCharacter(next.text, next);
    if (!clause.outer && next.text === 'form') return at(next, 'Expected a name for the form after this.');
    if (next.after === 'line' || next.kind === 'end' || next.text === '}') return at(token, `Expected ${wanted} after this.`);
    return at(next, `Expected ${wanted}, but found "${abridge(next.text, LONGEST_WORD)}".`);
  }
  if (!clause.outer && token.start === first.start) return noStatement(text, token, found);
  if (type === 'ROW_BREAK')
    return at(
      lexemeAt(text, token.end),
      'A product without * stays on one line. To go on from the line above, write * or another operator.',
    );
  if (unclosed && (typed === '' || ['{', 'as', 'with'].includes(type)) && (endsOperand(before.type) || expected === '"]"'))
    return at(unclosed, `This "${unclosed.text}" has no closing "${')]}'['([{'.indexOf(unclosed.text)]}".`);
  if (expected === VALUE && lexemeAt(text, first.end).text === '->') return flowWithoutRate(text, token);
  if (typed === '') return at(before.end > before.start ? before : first, `Expected ${expected} after this.`);
  if ([NAME, ...Object.values(NAMES_AFTER)].includes(expected) && lexemeAt(text, token.start).kind === 'keyword')
    return at(token, `Expected ${expected}, but ${found} is a word of the language and cannot be a name.`);
  const comma = type === ',' ? decimalComma(text, token, before) : undefined;
  if (comma) return comma;
  if (expected === END && (type === ')' || type === ']')) return at(token, `This ${found} closes no bracket.`);
  if (expected === END && first.text === 'realize')
    return at(token, `${found} does not fit here. The statement reads: realize NAME as FORM with OPTION, OPTION.`);
  return at(token, `Expected ${expected === '"]"' && type !== ')' ? 'an entry' : expected}, but found ${found}.`);
}

/** Adds the fix of each slip, and drops the later errors that it mends too. */
function mendSlips(text: string, file: File, found: Map<Clause, Diagnostic>): void {
  let mendedTo = -1;
  for (const [clause, error] of found.size > MOST_SLIPS ? [] : [...found].sort(([, a], [, b]) => a.span.start - b.span.start)) {
    if (error.span.start < mendedTo) found.delete(clause);
    const fix = found.has(clause) && !error.fixes && slipFix(text, clause.first.start, error.span, file);
    if (!fix) continue;
    found.set(clause, { ...error, fixes: [fix] });
    mendedTo = fix.edits[0].end;
  }
}

/** Also the nodes that the errors are in, and where their clauses start. A member that left no node of its own makes its block unreadable. */
export function readSyntaxErrors(result: ParseResult<File>): {
  diagnostics: Diagnostic[];
  unreadable: Set<AstNode>;
  starts: number[];
} {
  const { errors, clauses, lines } = lexingReportOf(result);
  const found = new Map<Clause, Diagnostic>(clauses.flatMap((clause) => (clause.tooDeep ? [[clause, clause.tooDeep]] : [])));
  for (const error of result.parserErrors) {
    const token: GrammarToken | undefined = error.token.payload;
    const before: GrammarToken | undefined = (error as { previousToken?: ParserToken }).previousToken?.payload;
    if (token && !found.has(token.clause)) found.set(token.clause, explain(lines.text, error.message, token, before ?? token));
  }
  const unreadable = new Set<AstNode>();
  if (found.size + errors.length === 0) return { diagnostics: [], unreadable, starts: [] };
  const nodes = result.value.statements.flatMap((statement) => {
    const block = blockOf(statement);
    return block ? [statement, block, ...block.members] : [statement];
  });
  const byStart = new Map(nodes.map((node) => [spanOf(node).start, node]));
  for (const { first, outer } of found.keys()) {
    const statement = outer && byStart.get(outer.first.start);
    const node = byStart.get(first.start) ?? (statement && 'block' in statement ? statement.block : statement);
    if (node) unreadable.add(node);
  }
  let next = 0;
  for (const { span } of errors.filter(({ severity }) => severity === 'error').sort((a, b) => a.span.start - b.span.start)) {
    while (next + 1 < nodes.length && spanOf(nodes[next + 1]).start <= span.start) next++;
    if (nodes[next] && contains(spanOf(nodes[next]), span.start)) unreadable.add(nodes[next]);
  }
  mendSlips(lines.text, result.value, found);
  return { diagnostics: [...errors, ...found.values()], unreadable, starts: [...found.keys()].map(({ first }) => first.start) };
}
