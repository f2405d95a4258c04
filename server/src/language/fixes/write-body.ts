/** A result as the body of a `realize`. */
import * as Q from '../../algebra/rational.js';
import { withDigits, withoutRecord } from '../../engine/index.js';
import type { Lookup, Realized, Request } from '../../engine/index.js';
import { formatRequest } from '../../render/source.js';
import type { Analysis, Subject } from '../analysis.js';
import { commentsIn } from '../comments.js';
import { insertion } from '../diagnostic.js';
import type { Edit } from '../diagnostic.js';
import type { Realize } from '../generated/ast.js';
import { lexemeAt } from '../lexing/scanner.js';
import { headerSpan, membersOf, nameSpan, propertySpan, spanOf } from '../nodes.js';
import { bodyMembers } from './body-members.js';
import type { OldBody } from './body-members.js';
import { parameterLets } from './body-parameters.js';
import type { BodyValues } from './body-parameters.js';
import { nearestSolution } from './nearest-solution.js';
import type { Baseline } from './nearest-solution.js';
import { valuesOf } from './titles.js';
import type { ResultFix } from './titles.js';
import { inFormOrder, updateValues } from './update-values.js';
import { blockText, indentAt } from './write-block.js';
import type { SourceText } from './write-block.js';

/** For a statement that starts at `at`. */
export function bodyText(page: SourceText, at: number, subject: Subject, verdict: BodyValues, old?: OldBody): string {
  const { declaration } = subject.model;
  const like = old?.block.members[0] ?? (declaration.$type === 'System' ? declaration.block.members[0] : undefined);
  return blockText(page, at, bodyMembers(subject, verdict, old), like && spanOf(like), old?.block);
}

/** With the tolerance that a rounded result needs, unless it has one to spend. Beside `digits`, the old one gives way. */
export function requestFor(request: Request, { tolerance }: Pick<Realized, 'tolerance'>): Request {
  const old = request.options.tolerance;
  if (tolerance && old && Q.equals(tolerance, old)) return request;
  const asked = withoutRecord(request);
  return tolerance && !asked.options.tolerance ? { ...asked, options: { ...asked.options, tolerance } } : asked;
}

/** The statement's request, with the digits that the command may have added to its question. */
export function askedBy({ request, solve }: Subject): Request {
  const { digits } = solve.request.options;
  return (digits && digits !== request.options.digits && withDigits(request, digits)) || request;
}

/** Options that stay keep their text, and comments in the header move above it. */
export function headerEdits(page: SourceText, realize: Realize, old: Request, request: Request): Edit[] {
  if (old === request) return [];
  const { text, lines } = page;
  const written = (name: keyof Request['options']): string | undefined => {
    const option = realize.options.find((candidate) => candidate.name === name && old.options[name] === request.options[name]);
    return option && commentsIn(text, spanOf(option)).length === 0 ? option.$cstNode?.text : undefined;
  };
  const [{ start }, span] = [spanOf(realize), { start: propertySpan(realize, 'target').end, end: headerSpan(realize).end }];
  const comments = commentsIn(text, span).map((comment) => comment.text + lines.eol + indentAt(page, start));
  return [
    ...(comments.length > 0 ? [insertion(start, comments.join(''))] : []),
    { ...span, text: formatRequest(request, written) },
  ];
}

/** After the system, and after the semicolon or comment that ends its line. */
export function addedRealize(page: SourceText, { statement }: Subject, rest: string): Edit {
  const { text, lines } = page;
  const [{ start }, name] = [spanOf(statement), nameSpan(statement)];
  let { end } = spanOf(statement);
  for (
    let next = lexemeAt(text, end);
    next.after !== 'line' && (next.kind === 'comment' || next.text === ';');
    next = lexemeAt(text, end)
  )
    end = next.end;
  return insertion(end, `${lines.eol}${lines.eol}${indentAt(page, start)}realize ${text.slice(name.start, name.end)}${rest}`);
}

/** Undefined while an answer that `work` asked for is still to come, since it could change the result. */
function onceAnswered<T>(lookup: Lookup, work: (lookup: Lookup) => T): T | undefined {
  let isPending = false;
  const result = work((job) => {
    const answer = lookup(job);
    isPending ||= answer === undefined;
    return answer;
  });
  return isPending ? undefined : result;
}

/** The statement's body, and the values of its lets by the parameters that they stand for. */
export function baselineOf(analysis: Analysis, subject: Subject, result: BodyValues): Baseline {
  const { body } = subject;
  const values = [...parameterLets(analysis, subject, result)].flatMap(([name, declaration]) => {
    const value = analysis.formulas.numberOf(declaration);
    return value ? [[name, value] as const] : [];
  });
  return { system: typeof body === 'object' ? inFormOrder(subject, body, body.system) : undefined, values: new Map(values) };
}

/** Of the solutions in a verdict on `request`, the one nearest to the statement's body. */
export function nearestToBody(
  analysis: Analysis,
  subject: Subject,
  request: Request,
  verdict: Realized,
  lookup: Lookup,
): Realized | undefined {
  const { model, form } = subject;
  if (!form) return verdict;
  const baseline = baselineOf(analysis, subject, verdict);
  return onceAnswered(lookup, (known) => nearestSolution({ model, request, budget: analysis.budget }, verdict, baseline, known));
}

/** Makes the statement ask `request` and hold a new body. A system gets a new statement. */
export function bodyEdits(analysis: Analysis, subject: Subject, request: Request, result: BodyValues): Edit[] {
  const { statement } = subject;
  const { start } = spanOf(statement);
  if (statement.$type === 'System')
    return [addedRealize(analysis, subject, `${formatRequest(request)} ${bodyText(analysis, start, subject, result)}`)];
  const { block } = statement;
  const header = headerEdits(analysis, statement, subject.request, request);
  const text = bodyText(analysis, start, subject, result, block && { block, lets: parameterLets(analysis, subject, result) });
  const body = block ? { ...spanOf(block), text } : insertion(headerSpan(statement).end, ` ${text}`);
  // Edits that touch have no certain order.
  const last = header.at(-1);
  return last?.end === body.start
    ? [...header.slice(0, -1), { start: last.start, end: body.end, text: last.text + body.text }]
    : [...header, body];
}

/** The edits that write a result, with what a title can say of them. */
export type Writing = Pick<ResultFix, 'edits' | 'values'> & Pick<Realized, 'tolerance'>;

/** The same, but a body whose lets can take the new values keeps its text. Undefined until `lookup` knows enough. */
export function writeResult(
  analysis: Analysis,
  subject: Subject,
  asked: Request,
  verdict: Realized,
  lookup: Lookup,
): Writing | undefined {
  const { statement } = subject;
  return onceAnswered(lookup, (known): Writing => {
    const update = updateValues(analysis, subject, asked, verdict, parameterLets(analysis, subject, verdict), known);
    if (update && statement.$type === 'Realize') {
      const edits = [...headerEdits(analysis, statement, subject.request, requestFor(asked, update)), ...update.edits];
      const values = membersOf(statement.block, 'Let').flatMap(({ name, value }) =>
        update.edits.filter(({ start }) => start === spanOf(value).start).map(({ text }) => `${name} = ${text}`),
      );
      // Where the values and the record of their error are right already, it is the text that is not.
      if ((asked.options.digits ? edits : update.edits).length > 0) return { edits, values, tolerance: update.tolerance };
    }
    const edits = bodyEdits(analysis, subject, requestFor(asked, verdict), verdict);
    return { edits, values: valuesOf(verdict), tolerance: verdict.tolerance };
  });
}

/** Of the solutions in a verdict on `request`, it writes the one nearest to the statement's body. */
export function writeNearest(
  analysis: Analysis,
  subject: Subject,
  request: Request,
  verdict: Realized,
  lookup: Lookup,
): Writing | undefined {
  const result = nearestToBody(analysis, subject, request, verdict, lookup);
  return result && writeResult(analysis, subject, request, result, lookup);
}
