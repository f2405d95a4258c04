import { AstUtils, CstUtils } from 'langium';
import type { LangiumDocument } from 'langium';
import type { HoverProvider } from 'langium/lsp';
import type { CancellationToken, Hover, HoverParams } from 'vscode-languageserver';
import { counted } from '../algebra/format.js';
import { descriptionJob, formNamed, OPTIONS } from '../engine/index.js';
import type { OptionName } from '../engine/index.js';
import { sizeOf } from '../expression/matrices.js';
import { QUICK_STEPS } from '../jobs/scheduler.js';
import { subjectFor } from '../language/analysis.js';
import type { Subject } from '../language/analysis.js';
import { commentAbove } from '../language/comments.js';
import { contains } from '../language/diagnostic.js';
import type { Span } from '../language/diagnostic.js';
import { wantsMatrices } from '../language/fixes/index.js';
import { isBlock, isCall, isOption } from '../language/generated/ast.js';
import type { Declaration, Delay, End, Field, Form, Let, Member, Realize, Statement, System } from '../language/generated/ast.js';
import type { GivenMatrix } from '../language/models/given.js';
import { keyOfSystem } from '../language/models/model.js';
import { reportOf, reportOfModel, traitsOfSubject } from '../language/models/reporting.js';
import { typedLet } from '../language/models/typed.js';
import {
  blockOf,
  headerSpan,
  isOperand,
  membersOf,
  nameSpan,
  nodeAt,
  propertySpan,
  spanOf,
  spanOfCst,
} from '../language/nodes.js';
import { freeMeaning } from '../language/scoping/free-names.js';
import { inputsIn, nameOfDeclaration, statesIn } from '../language/scoping/signals.js';
import { builtinNamed, signatureOf } from '../language/values/builtins.js';
import { asNumber } from '../language/values/value.js';
import type { Value } from '../language/values/value.js';
import { OPEN_PREVIEW_COMMAND } from '../protocol.js';
import {
  codeBlock,
  escapeMarkdown,
  hoverParts,
  markdownOf,
  paragraphs,
  realizationHover,
  systemHover,
} from '../render/markdown.js';
import type { HoverParts } from '../render/markdown.js';
import type { NumberStyle } from '../render/report.js';
import { delayLine, formatExponent } from '../render/source.js';
import { letLines, valueLines } from '../render/value-lines.js';
import { valuesMarkdown } from './let-hover.js';
import type { OpenFiles } from './workspace/open-files.js';
import type { Revision } from './workspace/revision.js';

/** How long a hover on a large system waits for its poles. */
const PATIENCE_MS = 400;
/** In characters. Nobody reads more in a hover. */
const LONGEST_COMMENT = 2000;
/** Of what is said of the whole system. The rest is one hover away. */
const FACTS_BESIDE_A_MATRIX = 2;

const ROUNDED = 'An irrational number in it is rounded to 15 significant digits.';

const INITIAL_VALUE = 'An initial value. Together, those that are not 0 are the last input, named `initial`.';

const ROLES = {
  E: 'The matrix that multiplies the change of the state',
  A: 'The state matrix',
  B: 'The input matrix',
  C: 'The output matrix',
  D: 'The feedthrough matrix',
};

const CONSTANTS = {
  pi: 'π, rounded to 3.14159265358979.',
  e: 'The base of exp: e^x is exp(x). By itself it is rounded to 2.71828182845905.',
  time: 'The time, from 0 on.',
};

interface View {
  readonly revision: Revision;
  readonly style: NumberStyle;
  readonly token?: CancellationToken;
  readonly hasLinks: boolean;
}

type Shown = { readonly span: Span; readonly markdown: string | undefined } | undefined;

function valueBlock({ style }: View, name: string, { rows, variable, unit, order }: Value, bare: boolean): string {
  const notation = { style, variable: variable === 'z' ? 'z' : order ? 'λ' : 's', delay: unit?.name, length: unit?.length };
  return codeBlock([
    ...(order ? [`let λ = s^${formatExponent(order)}`] : []),
    ...(unit && !unit.length ? [delayLine(unit.name)] : []),
    ...valueLines(name, rows, notation, bare),
  ]);
}

function ofValue(view: View, declaration: Let | Delay | Field): string | undefined {
  const { analysis } = view.revision;
  const value = analysis.bindings.get(declaration)?.value(spanOf(declaration));
  if (!value) return undefined;
  if (declaration.$type === 'Delay' && value.unit) {
    return paragraphs(codeBlock([delayLine(value.unit.name, value.unit.length)]), 'A delay. Its powers are longer delays.');
  }
  const comment = commentAbove(analysis, declaration);
  const [block, number] = [valueBlock(view, declaration.name, value, true), asNumber(value)];
  const typed = declaration.$type === 'Let' && number ? typedLet(declaration, number) : undefined;
  return paragraphs(
    typed ? codeBlock(letLines(typed, view.style)) : block,
    value.isRounded && ROUNDED,
    comment && escapeMarkdown(comment.slice(0, LONGEST_COMMENT)),
    declaration.$type === 'Let' && valuesMarkdown(view.revision, declaration, view.hasLinks),
  );
}

function ofSubject({ revision, style }: View, subject: Subject): HoverParts | undefined {
  const { analysis } = revision;
  if (subject.body === 'unreadable') return undefined;
  const lookup = revision.lookup('spare', 2 * QUICK_STEPS);
  const report = reportOf(analysis, subject, lookup);
  const { body, verdict } = report;
  // The derivation is of the computed matrices, and says nothing of others.
  const isDerived = !body || (verdict?.status === 'realized' && keyOfSystem(verdict.system) === keyOfSystem(body.system));
  const traits = traitsOfSubject(subject, analysis.budget, lookup);
  return realizationHover(
    subject.statement.$type === 'System' ? { ...report, summary: undefined } : report,
    traits,
    style,
    isDerived,
  );
}

async function ofSystem(view: View, system: System, withVerdict = true): Promise<HoverParts | undefined> {
  const { revision, style } = view;
  const { analysis } = revision;
  const model = analysis.models.get(system);
  if (!model) return undefined;
  await revision.prepare((lookup) => reportOfModel(analysis, model, lookup), view.token, PATIENCE_MS);
  const lookup = revision.lookup('spare');
  const { block, facts } = systemHover(reportOfModel(analysis, model, lookup), style);
  const own = [...facts, model.isRounded && ROUNDED];
  const subject = withVerdict ? subjectFor(analysis, system) : undefined;
  if (subject?.positivity && lookup(subject.positivity)?.length === 0)
    return hoverParts(block, ...own, 'These matrices are positive.');
  const verdict = subject && wantsMatrices(subject, lookup) && markdownOf(ofSubject(view, subject));
  return hoverParts(block, ...own, verdict && '---', verdict);
}

async function ofDeclaration(view: View, declaration: Declaration): Promise<string | undefined> {
  if (declaration.$type === 'System') return markdownOf(await ofSystem(view, declaration));
  if (declaration.$type === 'Let' || declaration.$type === 'Delay' || declaration.$type === 'Field')
    return ofValue(view, declaration);
  const block = AstUtils.getContainerOfType(declaration, isBlock);
  const name = `**${escapeMarkdown(nameOfDeclaration(declaration))}**`;
  if (declaration.$type === 'Unknown' || !block) return `${name} is an unknown: a number of 0 or more that realize finds.`;
  const [role, list]: [string, readonly Declaration[]] =
    declaration.$type === 'Input'
      ? ['input', inputsIn(block)]
      : declaration.$type === 'Output'
        ? ['output', membersOf(block, 'Output')]
        : ['state', statesIn(block)];
  return `${name} is ${role} ${list.indexOf(declaration) + 1} of ${list.length}.`;
}

/** What can be said of a form before any system is given. */
async function ofForm({ revision, token }: View, form: Form): Promise<HoverParts | undefined> {
  const { forms, budget } = revision.analysis;
  const structure = forms.get(form)?.structure;
  if (!structure) return undefined;
  const { transfer, summary } =
    (await revision.prepare((lookup) => lookup(descriptionJob(structure, budget)), token, PATIENCE_MS)) ?? {};
  const comment = commentAbove(revision.analysis, form)?.slice(0, LONGEST_COMMENT);
  const title = `**${escapeMarkdown(form.name)}** · ${counted(structure.C[0].length, 'state')} · ${counted(structure.unknowns.length, 'unknown')}`;
  return hoverParts(
    transfer && codeBlock([`transfer = ${transfer}`]),
    title,
    escapeMarkdown(summary ?? 'Searching…'),
    comment && escapeMarkdown(comment),
  );
}

async function ofWhole(view: View, statement: System | Form | Realize, withVerdict = true): Promise<HoverParts | undefined> {
  if (statement.$type !== 'Realize')
    return statement.$type === 'Form' ? ofForm(view, statement) : ofSystem(view, statement, withVerdict);
  const subject = subjectFor(view.revision.analysis, statement);
  return subject && ofSubject(view, subject);
}

function ofMatrix(view: View, { name, letter, delay, value }: GivenMatrix, whole: HoverParts | undefined): string {
  const role = `${ROLES[letter]}${delay > 0 ? ` of delay ${delay}` : ''}, ${sizeOf(value.rows)}.`;
  return paragraphs(valueBlock(view, name, value, false), role, ...(whole?.facts.slice(0, FACTS_BESIDE_A_MATRIX) ?? []));
}

async function ofField(view: View, statement: System | Form | Realize, field: Field): Promise<string | undefined> {
  const { analysis } = view.revision;
  const subject = subjectFor(analysis, statement);
  const owner =
    statement.$type === 'System' ? analysis.models.get(statement) : typeof subject?.body === 'object' ? subject.body : undefined;
  const given = owner?.matrices.find((candidate) => candidate.field === field);
  const whole = await ofWhole(view, statement, !given);
  return given ? ofMatrix(view, given, whole) : markdownOf(whole);
}

/** A name or a function in an expression, or an option. */
async function ofWord(view: View, statement: Statement, offset: number): Promise<Shown> {
  const leaf = CstUtils.findDeclarationNodeAtOffset(statement.$cstNode, offset);
  if (!leaf) return undefined;
  const [node, span] = [leaf.astNode, spanOfCst(leaf)];
  const reference = isOperand(node) ? node.reference : node.$type === 'End' ? (node as End).signal : undefined;
  const declaration =
    reference?.$refNode === leaf
      ? reference.ref
      : node.$type === 'Input' || node.$type === 'Unknown'
        ? (node as Declaration)
        : undefined;
  const constant = isOperand(node) && reference?.$refNode === leaf && freeMeaning(node);
  if (constant) return { span, markdown: CONSTANTS[constant] };
  if (declaration) return { span, markdown: await ofDeclaration(view, declaration) };
  const builtin = isCall(node) && leaf.offset === spanOf(node).start && builtinNamed(node.callee);
  if (builtin) return { span, markdown: paragraphs(codeBlock([signatureOf(builtin)]), escapeMarkdown(builtin.summary)) };
  const option = AstUtils.getContainerOfType(node, isOption);
  const info = option && Object.hasOwn(OPTIONS, option.name) && OPTIONS[option.name as OptionName];
  return info
    ? { span: spanOf(option), markdown: paragraphs(codeBlock([info.example]), escapeMarkdown(info.summary)) }
    : undefined;
}

async function ofHeader(view: View, realize: Realize, offset: number): Promise<Shown> {
  const subject = view.revision.subjectAt(offset);
  const { ref, $refText = '' } = (contains(propertySpan(realize, 'form'), offset) && realize.form) || {};
  const form = formNamed($refText);
  const about = ref ? markdownOf(await ofForm(view, ref)) : form && `**${form.name}**: ${escapeMarkdown(form.summary)}`;
  return { span: headerSpan(realize), markdown: paragraphs(subject && markdownOf(ofSubject(view, subject)), about) };
}

async function ofMember(view: View, member: Member, offset: number): Promise<Shown> {
  const span = contains(nameSpan(member), offset) ? nameSpan(member) : spanOf(member);
  if (member.$type === 'Let' || member.$type === 'Delay') return { span, markdown: ofValue(view, member) };
  const statement = member.$container.$container;
  if (member.$type === 'Field') return { span, markdown: await ofField(view, statement, member) };
  if (member.$type === 'Initial')
    return { span, markdown: paragraphs(INITIAL_VALUE, markdownOf(await ofWhole(view, statement))) };
  const role = member.$type === 'Equation' || member.$type === 'Output' ? await ofDeclaration(view, member) : undefined;
  return { span, markdown: paragraphs(role, markdownOf(await ofWhole(view, statement))) };
}

async function inStatement(view: View, statement: Statement, offset: number): Promise<Shown> {
  const word = await ofWord(view, statement, offset);
  if (word) return word;
  if (statement.$type === 'Let') return ofMember(view, statement, offset);
  const block = blockOf(statement);
  if (block && spanOf(block).start <= offset) {
    const member = nodeAt(block.members, offset);
    return member && ofMember(view, member, offset);
  }
  if (statement.$type === 'Realize') return ofHeader(view, statement, offset);
  return {
    span: { start: spanOf(statement).start, end: nameSpan(statement).end },
    markdown: markdownOf(await ofWhole(view, statement)),
  };
}

export class PrealHoverProvider implements HoverProvider {
  constructor(private readonly files: OpenFiles) {}

  async getHoverContent(
    _: LangiumDocument,
    { textDocument, position }: HoverParams,
    token?: CancellationToken,
  ): Promise<Hover | undefined> {
    const { settings, client } = this.files;
    const revision = this.files.revisionOf(textDocument.uri);
    if (!revision) return undefined;
    const offset = revision.analysis.lines.offsetAt(position);
    const statement = nodeAt(revision.analysis.statements, offset);
    const shown =
      statement &&
      (await inStatement(
        { revision, style: settings.numbers, token, hasLinks: client.hasCommand(OPEN_PREVIEW_COMMAND) },
        statement,
        offset,
      ));
    return shown?.markdown ? { contents: client.hover(shown.markdown), range: revision.rangeOf(shown.span) } : undefined;
  }
}
