/** The question that `vary = k` asks, and the lets that it could be asked of. */
import { rangesJob } from '../../engine/index.js';
import type { Job, Lookup } from '../../engine/index.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { withoutRanges } from '../../verdicts/ranges.js';
import type { ValueRanges } from '../../verdicts/ranges.js';
import type { Obstacle } from '../../verdicts/template.js';
import type { Analysis, Subject } from '../analysis.js';
import type { Let, Option } from '../generated/ast.js';
import { bareFactor } from '../nodes.js';
import { declarationFor } from '../scoping/scopes.js';
import { templateIn } from './templates.js';
import { declarationsBehind } from './uses.js';

type Question = Job<'ranges'> | Obstacle;

/** A subject is kept while its text and all that it uses stay the same. */
const questions = new WeakMap<Subject, Map<Let, Question>>();

function optionsOf({ statement }: Subject): readonly Option[] {
  return statement.$type === 'Realize' ? statement.options : [];
}

export function variedBy(subject: Subject): Let | undefined {
  const value = optionsOf(subject).find(({ name }) => name === 'vary')?.value;
  const declaration = value && bareFactor(value)?.reference?.ref;
  return declaration?.$type === 'Let' ? declaration : undefined;
}

function ask(analysis: Analysis, subject: Subject, varied: Let): Question {
  const { model, request, body, solve, form } = subject;
  const option = optionsOf(subject).find((each) => each.name !== 'vary' && declarationsBehind([each]).has(varied));
  if (option) return { obstacle: `the option ${option.name} depends on it` };
  const written = typeof body === 'object' ? body : undefined;
  const template = templateIn(analysis, model, varied, written);
  if ('obstacle' in template) return template;
  if (form && !template.body) return { obstacle: 'a declared form has no conditions that they could be read from' };
  if (template.body && !Q.equals(written?.alpha ?? Q.ONE, model.alpha ?? Q.ONE))
    return { obstacle: 'the body has another order of derivatives than the system' };
  const { target } = solve;
  if (target.kind === 'measurements') return { obstacle: 'the system is measured' };
  const isLet = model.declaration.$type === 'Let';
  return rangesJob({ target, request, template, isLet, rounding: solve.rounding }, solve);
}

function questionOf(analysis: Analysis, subject: Subject, varied: Let): Question {
  const known = questions.get(subject) ?? new Map<Let, Question>();
  const question = known.get(varied) ?? ask(analysis, subject, varied);
  questions.set(subject, known.set(varied, question));
  return question;
}

/** Undefined where the statement has no `vary`, and while the answer is still to come. */
export function valueRangesOf(analysis: Analysis, subject: Subject, lookup: Lookup): ValueRanges | undefined {
  const varied = variedBy(subject);
  if (!varied) return undefined;
  const [question, present] = [questionOf(analysis, subject, varied), analysis.formulas.numberOf(varied) as Rational];
  return 'obstacle' in question ? withoutRanges(varied.name, present, question.obstacle) : lookup(question);
}

/** The lets that a statement could name in `vary` and that it depends on, the nearest first. */
export function letsBehind(analysis: Analysis, { statement, model, form }: Subject): Let[] {
  const scope = statement.$type === 'System' ? statement.block : statement;
  const used = declarationsBehind([statement, model.declaration, ...(form ? [form.declaration] : [])]);
  const lets = [...used].filter((each): each is Let => analysis.formulas.numberOf(each) !== undefined);
  return lets.filter((each) => declarationFor(scope, 'reference', each.name) === each);
}

export function canVary(analysis: Analysis, subject: Subject, varied: Let): boolean {
  return !('obstacle' in questionOf(analysis, subject, varied));
}
