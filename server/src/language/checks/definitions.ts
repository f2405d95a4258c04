/** A model as a textbook writes it, such as `G(s) = …` or `C(t) = …`, with the fix that makes it a system. */
import { GrammarUtils } from 'langium';
import type { AstNode } from 'langium';
import { applyEdits, contains, insertion } from '../diagnostic.js';
import type { Diagnostic, Edit, Fix, Span } from '../diagnostic.js';
import type { File, Form, Member, Statement, System } from '../generated/ast.js';
import { isVariable, lexemeAt } from '../lexing/scanner.js';
import type { Lexeme } from '../lexing/scanner.js';
import type { Lines } from '../lines.js';
import { slotOf } from '../models/given.js';
import { blockOf, membersOf, propertySpan, spanOf, spanOfCst } from '../nodes.js';
import { RESPONSES, TRANSFER_FIELDS } from '../scoping/free-names.js';
import { differenceEquations } from './difference-equations.js';
import { transferOfEquation } from './linear-equations.js';
import type { EquationTransfer } from './linear-equations.js';
import { numberedName } from './slips.js';
import { leftSideOf, lineAt, signalsIn } from './unparsed.js';
import type { UnparsedLine } from './unparsed.js';

/** A file with more faulty lines is no first attempt, and each fix names the others. */
const MOST_LINES = 50;

const RATIO = /^[^()]+\(([sz])\)\/[^()]+\(\1\)$/u;
const INITIAL = /[([]0[)\]]$/;

interface Definition {
  readonly name?: string;
  readonly domain?: 'continuous' | 'discrete';
  /** The fields that it may mean, the likelier first. */
  readonly fields: readonly string[];
  /** Of an equation, which gives way to its transfer. */
  readonly equation?: EquationTransfer;
}

interface Reading {
  readonly text: string;
  readonly lines: Lines;
  readonly file: File;
}

/** Of a left side such as `G` or `G(s)`. */
function nameIn(head: string): [name?: string, index?: string] {
  const { name, index, shift } = leftSideOf(head, 'sztkn');
  return shift ? [] : [name, index];
}

/** `declared` holds the names that have a meaning, which the time has not. */
function definitionIn(
  text: string,
  { subject, head, value }: UnparsedLine,
  declared: ReadonlySet<string>,
): Definition | undefined {
  const equation = transferOfEquation(text, [subject, value], declared);
  if (equation) return { domain: equation.domain, fields: ['transfer'], equation };
  const [name, index = RATIO.exec(head)?.[1]] = nameIn(head);
  const uses = (word: string): boolean => value.some(({ text }) => text === word);
  if ((head && !name && !index) || (name && (isVariable(name) || uses(name)))) return undefined;
  // Without a left side, words with an s among them may be anything.
  if (!head && !value.some(({ text }) => text === '/')) return undefined;
  const variable = index ?? ['s', 'z', 't'].find((word) => uses(word) && !declared.has(word));
  const given = name && TRANSFER_FIELDS.includes(name) ? [name] : undefined;
  if (!variable) return given && { fields: given };
  const domain = 'st'.includes(variable) ? 'continuous' : 'discrete';
  if (isVariable(variable)) return { name, domain, fields: ['transfer'] };
  // u(t) or x(k - 1) makes it an equation.
  const hasSignal = signalsIn(value, variable, declared).length > 0;
  if (hasSignal || !(uses(variable) || uses('samples'))) return undefined;
  const rises = /(?:^|\()1-[\d.e]/.test(value.map(({ text }) => text).join(''));
  return { name, domain, fields: given ?? (rises ? RESPONSES.toReversed() : RESPONSES) };
}

function meaningOf(field: string): string {
  return field === 'transfer' ? 'transfer' : `${field} response`;
}

/** `opening` goes before the line, and `others` are the edits elsewhere. */
function fixesFor(
  { fields, equation }: Definition,
  line: UnparsedLine,
  title: (meaning: string) => string,
  others: readonly Edit[],
  opening = '',
): Fix[] {
  const { start, end } = equation ? line : line.left;
  return fields.map((field, k) => ({
    title: equation ? `Write its transfer from ${equation.input} to ${equation.output}` : title(meaningOf(field)),
    edits: [...others, { start, end, text: `${opening}${field} = ${equation?.transfer ?? ''}` }],
    preferred: k === 0,
  }));
}

function equationMessage({ domain, transfer }: EquationTransfer): string {
  const alone = domain === 'continuous' ? 'first derivative' : 'step of a state';
  return `An equation has one ${alone} alone on its left. Or give the transfer, which is ${transfer}.`;
}

function namesOf(nodes: readonly AstNode[]): string[] {
  return nodes.flatMap((node) => ('name' in node && typeof node.name === 'string' ? node.name : []));
}

type Advice = Pick<Diagnostic, 'message' | 'fixes'>;

/** With its semicolon, and the space up to the next member. */
function removal(text: string, { start, end }: Span): Edit {
  const next = lexemeAt(text, end);
  return { start, end: (next.text === ';' ? lexemeAt(text, next.end) : next).start, text: '' };
}

/** Only in a system that says nothing else of its response. */
function inSystem(text: string, system: System, line: UnparsedLine, declared: ReadonlySet<string>): Advice | undefined {
  const others = system.block.members.filter((member) => !contains(line, spanOf(member).start));
  const definition = !TRANSFER_FIELDS.includes(line.head) && definitionIn(text, line, new Set([...declared, ...namesOf(others)]));
  if (!definition || (slotOf(line.head) && definition.fields[0] === 'transfer')) return undefined;
  const { domain = system.domain, fields, equation } = definition;
  // A transfer takes the place of its equation's input too.
  const input = others.find((each) => equation && each.$type === 'Inputs' && namesOf(each.names).join() === equation.input);
  const isSetting = (member: Member): boolean =>
    member.$type === 'Field' ? ['sample', 'alpha'].includes(member.name) : member.$type === 'Let' || member.$type === 'Delay';
  if (!others.every((member) => member === input || isSetting(member))) return undefined;
  const removed = input ? [removal(text, spanOf(input))] : [];
  // A discrete response may count its steps in t.
  const isOther = system.domain && domain !== system.domain && (domain === 'discrete' || fields[0] === 'transfer');
  const switched = isOther ? [{ ...propertySpan(system, 'domain'), text: `${domain}` }] : [];
  return {
    message: equation
      ? equationMessage(equation)
      : `In a system, write this as ${fields.map((field) => `"${field} = …"`).join(' or ')}.`,
    fixes: fixesFor(definition, line, (meaning) => `Take it as the ${meaning}${isOther ? ` of a ${domain} system` : ''}`, [
      ...switched,
      ...removed,
    ]),
  };
}

function inForm(form: Form, { head }: UnparsedLine): Advice | undefined {
  if (!TRANSFER_FIELDS.includes(head) || membersOf(form.block, 'Unknowns').length > 0) return undefined;
  const keyword = form.$cstNode && GrammarUtils.findNodeForKeyword(form.$cstNode, 'form');
  return (
    keyword && {
      message: `A form is a structure with unknowns, and has no ${meaningOf(head)}. That belongs in a system.`,
      fixes: [{ title: 'Make it a system', edits: [{ ...spanOfCst(keyword), text: 'system' }], preferred: true }],
    }
  );
}

/** `name = value`, which only lacks its `let`. */
function isValue({ text }: Reading, line: UnparsedLine, declared: ReadonlySet<string>): boolean {
  const [name, index] = nameIn(line.head);
  return (
    name !== undefined &&
    !index &&
    !isVariable(name) &&
    lexemeAt(text, line.start).text !== 'let' &&
    !definitionIn(text, line, declared)
  );
}

function isSquareOfNumbers(value: readonly Lexeme[]): boolean {
  const numbers = value.map(({ kind, text }) => (kind === 'number' ? '0' : text)).join('');
  const rows = /^\[([0,;-]+)\]$/.exec(numbers)?.[1].split(';') ?? [];
  return rows.length > 1 && rows.every((row) => row.replace(/\D/g, '').length === rows.length);
}

/** Puts the text from the first to the last of `members` into a block, and makes the `insertions` in it and around it. */
function wrapping(
  { text, lines, file }: Reading,
  members: readonly UnparsedLine[],
  opening: readonly string[],
  insertions: readonly Edit[],
): Edit[] | undefined {
  const span = { start: members[0].start, end: members[members.length - 1].lineEnd };
  if (file.statements.some((each) => contains(span, spanOf(each).start) && each.$type !== 'Let')) return undefined;
  const inside = applyEdits(
    text.slice(span.start, span.end),
    insertions.filter(({ start }) => contains(span, start)).map(({ start, text }) => insertion(start - span.start, text)),
  );
  const block = [...opening, inside].join(lines.eol).replace(/(?:\r\n?|\n)(?=.)/g, '$&  ');
  return [...insertions.filter(({ start }) => !contains(span, start)), { ...span, text: `${block}${lines.eol}}` }];
}

/** A left side such as `y'' + 3y' + 2y`, where no transfer could be written. */
function asDifferentialEquation({ head }: UnparsedLine): Advice | undefined {
  if (!head.includes("'") || !/[+-]/.test(head) || head.includes('->')) return undefined;
  return {
    message: `An equation has one first derivative alone on its left, as in "y' = -2y + u". Or give the transfer: for y'' + 3y' + 2y = u it is 1/(s^2 + 3s + 2).`,
  };
}

/** `loose` are all the lines outside any statement, among them this one. */
function inFile(
  reading: Reading,
  line: UnparsedLine,
  loose: readonly UnparsedLine[],
  names: ReadonlySet<string>,
): Advice | undefined {
  const { text, lines, file } = reading;
  const values = loose.filter((each) => isValue(reading, each, names));
  const declared = new Set([...names, ...values.map(({ head }) => head)]);
  const lets = values.map(({ start }) => insertion(start, 'let '));
  const definition = definitionIn(text, line, declared);
  if (definition) {
    const own = lexemeAt(text, line.start).text === 'let' ? definition.name : undefined;
    const name =
      own ?? numberedName(definition.name && !TRANSFER_FIELDS.includes(definition.name) ? definition.name : 'G', declared);
    const isAsked = file.statements.some(
      (each) => each.$type === 'Realize' && each.target?.$refText === name && spanOf(each).start !== line.start,
    );
    const closing = insertion(line.lineEnd, `${lines.eol}}${isAsked ? '' : `${lines.eol}realize ${name}`}`);
    const opening = `${definition.domain ?? 'continuous'} system ${name} {${lines.eol}  `;
    return {
      message: definition.equation
        ? equationMessage(definition.equation)
        : `A ${definition.fields[0] === 'transfer' ? 'transfer' : 'response'} goes inside a system, as in "${definition.domain ?? 'continuous'} system ${name} { ${definition.fields[0]} = … }".`,
      fixes: fixesFor(definition, line, (meaning) => `Make it the ${meaning} of a system`, [...lets, closing], opening),
    };
  }
  const isPort = ({ start }: UnparsedLine): boolean => ['input', 'output'].includes(lexemeAt(text, start).text);
  const name = numberedName('G', declared);
  if (line.head.includes('->')) {
    const flows = loose.filter((each) => each.head.includes('->') || isPort(each));
    const edits = wrapping(reading, flows, [`continuous system ${name} {`], lets);
    return (
      edits && {
        message: 'A flow goes inside a system.',
        fixes: [{ title: 'Make a system of the flows', edits, preferred: true }],
      }
    );
  }
  const steps = differenceEquations(loose, declared);
  if (steps?.members.includes(line)) {
    const { members, inputs, outputs } = steps;
    const hasInputs = loose.some(({ start }) => lexemeAt(text, start).text === 'input');
    const opening = [`discrete system ${name} {`, ...(hasInputs || inputs.length === 0 ? [] : [`input ${inputs.join(', ')}`])];
    const words = [
      ...values.filter((each) => !members.includes(each)).map(({ start }) => insertion(start, 'let ')),
      ...outputs.filter((each) => !isPort(each)).map(({ start }) => insertion(start, 'output ')),
    ];
    const edits = wrapping(
      reading,
      loose.filter((each) => members.includes(each) || isPort(each) || INITIAL.test(each.head)),
      opening,
      words,
    );
    return (
      edits && {
        message: 'An equation goes inside a system.',
        fixes: [{ title: 'Make a system of the equations', edits, preferred: true }],
      }
    );
  }
  if (loose.length > 1 || file.statements.length > 0 || values.length === 0 || !isSquareOfNumbers(line.value)) return undefined;
  // Without a negative entry, a continuous system could lose nothing.
  const domain = line.value.some(({ text }) => text === '-') ? 'continuous' : 'discrete';
  const opening = `${domain} system ${line.head === 'A' ? 'G' : line.head} {`;
  const edits = [{ ...line.left, text: `${opening}${lines.eol}  A = ` }, insertion(line.lineEnd, `${lines.eol}}`)];
  return {
    message: `A state matrix goes inside a system, as in "${opening} A = … }".`,
    fixes: [{ title: `Make it the state matrix of a ${domain} system`, edits, preferred: true }],
  };
}

/**
 * `starts` are those of the statements and members with an error. Where one of them is such a model, its first error says so,
 * and its other ones are dropped: they would advise to define t.
 */
export function explainDefinitions(
  file: File,
  lines: Lines,
  starts: readonly number[],
  found: readonly Diagnostic[],
): Diagnostic[] {
  const reading = { text: lines.text, lines, file };
  const faulty = [...new Set(starts)]
    .sort((a, b) => a - b)
    .slice(0, MOST_LINES)
    .flatMap((start) => lineAt(lines.text, start) ?? []);
  const ownerOf = ({ start }: UnparsedLine): Statement | undefined =>
    file.statements.find((statement) => {
      const block = blockOf(statement)?.$cstNode;
      return block && block.offset < start && start < block.end;
    });
  const loose = faulty.filter((line) => !ownerOf(line));
  const declared = new Set(namesOf(file.statements.filter((statement) => statement.$type !== 'Form')));
  let result = [...found];
  for (const line of faulty) {
    const owner = ownerOf(line);
    const placed = !owner
      ? inFile(reading, line, loose, declared)
      : owner.$type === 'System'
        ? inSystem(lines.text, owner, line, declared)
        : owner.$type === 'Form' && inForm(owner, line);
    const advice = placed || asDifferentialEquation(line);
    const own = advice ? result.filter(({ severity, span }) => severity === 'error' && contains(line, span.start)) : [];
    if (!advice || own.length === 0) continue;
    const [first] = own.toSorted((a, b) => a.span.start - b.span.start);
    const naming = first.fixes?.filter(({ edits }) => edits[0].start === line.start && advice.fixes?.length === 1) ?? [];
    const span = { start: line.start, end: line.end };
    result = [
      ...result.filter((each) => !own.includes(each)),
      {
        ...first,
        span: first.span.start === line.start ? first.span : span,
        message: advice.message,
        fixes: [...(advice.fixes ?? []), ...naming],
      },
    ];
  }
  return result;
}
