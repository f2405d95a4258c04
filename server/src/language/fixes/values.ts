/** The fixes that ask for which values of a let a request works, that set it to one, and that write a result in the lets. */
import { formatRational } from '../../algebra/format.js';
import { optionsOf, solveJob, withoutDigits } from '../../engine/index.js';
import type { Lookup, Request } from '../../engine/index.js';
import { formatRequest } from '../../render/source.js';
import type { Analysis, Subject } from '../analysis.js';
import { isFault } from '../checks/verdicts.js';
import type { Fix } from '../diagnostic.js';
import type { Let } from '../generated/ast.js';
import { templateInLets } from '../models/templates.js';
import { canVary, letsBehind, valueRangesOf, variedBy } from '../models/varying.js';
import { blockOf, membersOf, nodeAt, spanOf } from '../nodes.js';
import { addedRealize, bodyEdits, headerEdits } from './write-body.js';
import { isReplaceable } from './write-block.js';

/** A menu offers so many lets for one statement, or statements for one let. More would bury the other fixes. */
const MOST_IN_A_MENU = 4;

function isRefused({ claim, solve }: Subject, lookup: Lookup): boolean {
  if (claim) return lookup(claim)?.some(isFault) ?? false;
  const status = lookup(solve)?.status;
  return status === 'impossible' || status === 'form-fails';
}

function asking(analysis: Analysis, subject: Subject, { name }: Let): Fix {
  const { statement, request: old } = subject;
  const request = { ...old, options: { ...old.options, vary: name } };
  const edits =
    statement.$type === 'System'
      ? [addedRealize(analysis, subject, formatRequest(request))]
      : headerEdits(analysis, statement, old, request);
  return { title: `For which values of ${name}?`, edits };
}

function setting(analysis: Analysis, subject: Subject, declaration: Let, lookup: Lookup): Fix[] {
  const { name, value } = declaration;
  const suggestion = valueRangesOf(analysis, subject, lookup)?.suggestion;
  if (!suggestion || !isReplaceable(analysis.text, declaration)) return [];
  const text = formatRational(suggestion);
  return [{ title: `Set ${name} to ${text}`, edits: [{ ...spanOf(value), text }] }];
}

export function valueFixes(analysis: Analysis, subject: Subject, lookup: Lookup): Fix[] {
  if (!isRefused(subject, lookup)) return [];
  const varied = variedBy(subject);
  const others = letsBehind(analysis, subject).filter((each) => each !== varied);
  return [
    ...(varied ? setting(analysis, subject, varied, lookup) : []),
    ...others
      .slice(0, MOST_IN_A_MENU)
      .flatMap((each) => (canVary(analysis, subject, each) ? asking(analysis, subject, each) : [])),
  ];
}

/** Asks for the ranges of a let, or where they are known sets it to a value that works. */
export function fixOfLet(analysis: Analysis, subject: Subject, name: string, lookup: Lookup): Fix | undefined {
  const declaration = letsBehind(analysis, subject).find((each) => each.name === name);
  if (!declaration) return undefined;
  if (variedBy(subject) === declaration) return setting(analysis, subject, declaration, lookup).at(0);
  return canVary(analysis, subject, declaration) ? asking(analysis, subject, declaration) : undefined;
}

/** The first few statements that depend on a let. */
export function subjectsUsing(analysis: Analysis, declaration: Let): Subject[] {
  const found: Subject[] = [];
  for (const subject of analysis.formulas.numberOf(declaration) ? analysis.subjects : [])
    if (letsBehind(analysis, subject).includes(declaration) && found.push(subject) === MOST_IN_A_MENU) break;
  return found;
}

/** The same fixes, with the cursor on a `let`. */
export function rewritingsOfLet(analysis: Analysis, offset: number, lookup: Lookup): Fix[] {
  const statement = nodeAt(analysis.statements, offset);
  const lets = statement?.$type === 'Let' ? [statement] : membersOf(statement && blockOf(statement), 'Let');
  const declaration = nodeAt(lets, offset);
  const subjects = declaration ? subjectsUsing(analysis, declaration) : [];
  return subjects.flatMap((subject) => {
    const fix = declaration && fixOfLet(analysis, subject, declaration.name, lookup);
    return !fix ? [] : subjects.length > 1 ? { ...fix, title: `${fix.title} (${nameOfRequest(subject)})` } : fix;
  });
}

/** As in "G as gilbert". */
export function nameOfRequest({ model, request }: Subject): string {
  return model.declaration.name + formatRequest({ form: request.form, options: {} });
}

export function formulaFixes(analysis: Analysis, subject: Subject, lookup: Lookup): Fix[] {
  const { model, request: old, form, body } = subject;
  if (form || old.options.formulas || body === 'unreadable' || !optionsOf(old).includes('formulas')) return [];
  const template = letsBehind(analysis, subject).length > 0 ? templateInLets(analysis, model) : undefined;
  if (!template || 'obstacle' in template) return [];
  const request: Request = { ...old, options: { ...withoutDigits(old).options, formulas: true }, template };
  const result = lookup(solveJob(model, request, analysis.budget));
  if (result?.status !== 'realized' || !result.conditions) return [];
  return [{ title: 'Write the result as formulas', edits: bodyEdits(analysis, subject, request, result) }];
}
