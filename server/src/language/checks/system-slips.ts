/** Slips that take several lines of a system, such as `num = …` with `den = …`. Each gets one error and one fix. */
import type { AstNode } from 'langium';
import { between, contains, diagnostic, insertion } from '../diagnostic.js';
import type { Code, Diagnostic, Edit, Span } from '../diagnostic.js';
import { isSystem } from '../generated/ast.js';
import type { Field, File, Let, Member, System } from '../generated/ast.js';
import { lexemeAt } from '../lexing/scanner.js';
import type { Lexeme } from '../lexing/scanner.js';
import type { Lines } from '../lines.js';
import { slotOf } from '../models/given.js';
import { membersOf, nameSpan, operandsIn, sourceOf, spanOf } from '../nodes.js';
import { MOST_SLIPS } from './slips.js';

interface SystemSlip {
  readonly error: Diagnostic;
  /** The errors that start in these follow from the slip. */
  readonly explained: readonly Span[];
}

/** The equations of a state space, without spaces, signs of multiplication or the present time. */
const STATE_EQUATION = { continuous: /^(?:x'|dx\/dt|d\/dt\(x\))=Ax(?:\+Bu)?$/, discrete: /^x[([][knt]\+1[)\]]=Ax(?:\+Bu)?$/ };
const OUTPUT_EQUATION = /^(?:output)?y=Cx(?:\+Du)?$/;
const ZEROS = /^[\s[\]0,;]+$/;

function errorWithFix(code: Code, span: Span, message: string, title: string, edits: readonly Edit[]): Diagnostic {
  return diagnostic(code, span, message, { fixes: [{ title, edits, preferred: true }] });
}

/** Where the spaces before an offset begin, and whether they begin its line. */
function indentAt(lines: Lines, offset: number): { start: number; isFirst: boolean } {
  const { line, character } = lines.positionAt(offset);
  const kept = lines.line(line).slice(0, character).trimEnd().length;
  return { start: offset - character + kept, isFirst: kept === 0 };
}

/** The keyword of a request ends the block, so the parser sees an open brace, requests, and a stray brace. */
function requestInBraces({ block }: System, lines: Lines): SystemSlip | undefined {
  const [{ text, eol }, { start, end }] = [lines, spanOf(block)];
  if (text[end - 1] === '}') return undefined;
  const requests: Lexeme[] = [];
  let next = lexemeAt(text, end);
  for (; next.text !== '}'; next = lexemeAt(text, next.end)) {
    if (next.kind === 'comment' || next.text === ';') continue;
    const isFirst = requests.length === 0 || next.after === 'line';
    if (next.kind === 'end' || next.text === '{' || (isFirst && next.text !== 'realize')) return undefined;
    requests.push(next);
  }
  if (requests.length === 0) return undefined;
  const before = indentAt(lines, requests[0].start);
  // Whatever follows the brace must not end up in a comment of the request's.
  const isLast = lexemeAt(text, next.end).kind === 'end' || lexemeAt(text, next.end).after === 'line';
  const moved = text.slice(requests[0].start, next.start).replace(/([\r\n])[ \t]+/g, '$1');
  const edit = {
    start: before.start,
    end: next.end,
    text: `${before.isFirst ? '' : ' '}}${eol}${isLast ? moved.trimEnd() : moved}`,
  };
  const message = 'realize is a statement of its own, and goes after the "}" of the system.';
  return {
    error: errorWithFix('syntax', between(requests[0], requests[requests.length - 1]), message, 'Move it out of the braces', [
      edit,
    ]),
    explained: [{ start, end: start }, next],
  };
}

/** `num = [1 3]` and `den = [1 3 2]`, as coefficients or as polynomials. */
function numeratorAndDenominator({ block }: System, lines: Lines): SystemSlip | undefined {
  const values = block.members.filter((member): member is Field | Let => member.$type === 'Field' || member.$type === 'Let');
  const parts = [/^num(erator)?$/i, /^den(om(inator)?)?$/i].flatMap((name) => values.find((each) => name.test(each.name)) ?? []);
  const fields = parts.filter(({ $type }) => $type === 'Field');
  const isSetting = (member: Member): boolean =>
    member.$type === 'Field' ? fields.includes(member) || member.name === 'sample' : ['Let', 'Delay'].includes(member.$type);
  if (parts.length < 2 || fields.length === 0 || !block.members.every(isSetting)) return undefined;
  const hasRow = parts.some(({ value }) => operandsIn(value, ({ matrix, table }) => matrix ?? table).length > 0);
  const hasVariable = parts.some(({ value }) => operandsIn(value, ({ variable }) => variable).length > 0);
  if (hasRow && hasVariable) return undefined;
  const [numerator, denominator] = parts.map(({ name }) => name);
  const transfer = `transfer = ${hasRow ? `tf(${numerator}, ${denominator})` : `${numerator}/${denominator}`}`;
  const last = spanOf(block.members[block.members.length - 1]);
  const [indent, next] = [indentAt(lines, last.start), lexemeAt(lines.text, last.end)];
  const end = next.kind === 'comment' && next.after !== 'line' ? next.end : last.end;
  const added = indent.isFirst
    ? insertion(end, lines.eol + lines.text.slice(indent.start, last.start) + transfer)
    : insertion(last.end, `; ${transfer}`);
  const edits = [...fields.map((field) => insertion(spanOf(field).start, 'let ')), added];
  const message = `A system has one line for its transfer. Name ${numerator} and ${denominator} with let, and write "${transfer}".`;
  const error = errorWithFix('unknown-name', nameSpan(fields[0]), message, `Write "${transfer}"`, edits);
  return { error, explained: fields.map(nameSpan) };
}

/** A member with its semicolon, and with its line if nothing else stands on that. */
function lineRemoval(lines: Lines, member: Member): Edit {
  const { start, end } = spanOf(member);
  const [indent, after] = [indentAt(lines, start), lexemeAt(lines.text, end)];
  const own = after.text === ';' ? after.end : end;
  const next = lexemeAt(lines.text, own);
  if (!indent.isFirst || next.after !== 'line') return { start: indent.start, end: own, text: '' };
  return { start: indent.start, end: lines.offsetAt({ line: lines.positionAt(own).line + 1, character: 0 }), text: '' };
}

/** `x' = A*x + B*u` and `y = C*x` beside the matrices, where they say no more and no less than those do. */
function equationsOfMatrices({ block, domain }: System, lines: Lines): SystemSlip | undefined {
  const matrices = membersOf(block, 'Field').filter(({ name }) => slotOf(name));
  if (!domain || matrices.length === 0) return undefined;
  const plain = (member: Member): string => sourceOf(member).replace(/[\s*·]|[([][knt][)\]]/g, '');
  const equations = block.members.filter((each) => STATE_EQUATION[domain].test(plain(each)) || OUTPUT_EQUATION.test(plain(each)));
  const removed = block.members.filter((each) => equations.includes(each) || plain(each) === 'inputu');
  const isKept = (member: Member): boolean =>
    member.$type === 'Field' ? matrices.includes(member) || member.name === 'sample' : member.$type === 'Let';
  if (equations.length === 0 || !block.members.every((member) => removed.includes(member) || isKept(member))) return undefined;
  const named = new Set(equations.flatMap((equation) => plain(equation).match(/[A-D]/g) ?? []));
  // Removing "y = C*x" would bring in a D that it left out.
  const isLeftOut = ({ name, value }: Field): boolean =>
    !named.has(name) && named.has('CD'.includes(name[0]) ? 'C' : 'A') && !ZEROS.test(sourceOf(value));
  if (matrices.some(isLeftOut) || [...named].some((letter) => !matrices.some(({ name }) => name === letter))) return undefined;
  const [what, them] = equations.length > 1 ? ['equations', 'them'] : ['equation', 'it'];
  const message = `The matrices stand for the ${what} already, so leave ${them} out.`;
  const edits = removed.map((member) => lineRemoval(lines, member));
  return {
    error: errorWithFix('duplicate', spanOf(equations[0]), message, `Remove the ${what}`, edits),
    explained: [...removed.map(spanOf), ...matrices.map(nameSpan)],
  };
}

/** `unreadable` holds the nodes with a syntax error, which may lack any part. */
export function explainSystems(
  file: File,
  lines: Lines,
  { faulty, unreadable }: Record<'faulty' | 'unreadable', ReadonlySet<AstNode>>,
  found: readonly Diagnostic[],
): readonly Diagnostic[] {
  const systems = file.statements.filter(isSystem).filter(({ block }) => block?.$cstNode && faulty.has(block));
  const slips = systems.slice(0, MOST_SLIPS).flatMap((system) => {
    const { block } = system;
    const isWhole = block.members.every((member) => !unreadable.has(member));
    const slip = requestInBraces(system, lines);
    return slip ?? (isWhole ? (numeratorAndDenominator(system, lines) ?? equationsOfMatrices(system, lines) ?? []) : []);
  });
  if (slips.length === 0) return found;
  const explained = slips.flatMap((slip) => slip.explained);
  const others = found.filter(({ span }) => !explained.some((each) => contains(each, span.start)));
  return [...others, ...slips.map(({ error }) => error)];
}
