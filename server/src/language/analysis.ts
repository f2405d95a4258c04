/** Everything about a file that needs no search: its values, its errors, and the questions that it asks. */
import type { LangiumDocument } from 'langium';
import { claimJob, solveJob, systemJob } from '../engine/index.js';
import type { Job, Request } from '../engine/index.js';
import { unexplained } from './checks/unanswered.js';
import { checkedOf } from './checks/validator.js';
import type { Diagnostic } from './diagnostic.js';
import type { Declaration, File, Form, Realize, Statement, System } from './generated/ast.js';
import { lexingReportOf } from './lexing/lexer.js';
import type { Lines } from './lines.js';
import { readBody } from './models/bodies.js';
import type { Body } from './models/bodies.js';
import { declarationsOf, evaluateDeclarations } from './models/declarations.js';
import { inOneUnit, readForm } from './models/forms.js';
import type { DeclaredForm } from './models/forms.js';
import { slotOf } from './models/given.js';
import { keyOfSystem, modelOfLet } from './models/model.js';
import type { Model } from './models/model.js';
import { DEFAULT_FORM, readRequest } from './models/requests.js';
import { templateInLets } from './models/templates.js';
import { blockOf, headerSpan, membersOf, propertySpan, spanOf } from './nodes.js';
import { hasSignals } from './scoping/signals.js';
import { Formulas } from './values/formulas.js';
import type { Binding, FormulaCache } from './values/formulas.js';

/** A `realize` that can be answered, or a system that none names. */
export interface Subject {
  readonly statement: Realize | System;
  readonly model: Model;
  readonly request: Request;
  /** Where the request names a declared one. */
  readonly form?: DeclaredForm;
  readonly solve: Job<'solve'>;
  /** Present where the statement has matrices of its own. */
  readonly body?: Body | 'unreadable' | 'misfit';
  readonly claim?: Job<'claim'>;
  /** Whether given matrices are positive; for a system that a `realize` names, only whether their pencil is regular. */
  readonly positivity?: Job<'positivity'>;
  /** The errors that make a body a `misfit`. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface Analysis {
  readonly text: string;
  readonly lines: Lines;
  readonly budget: number;
  readonly statements: readonly Statement[];
  readonly diagnostics: readonly Diagnostic[];
  readonly bindings: ReadonlyMap<Declaration, Binding>;
  readonly models: ReadonlyMap<System, Model>;
  readonly forms: ReadonlyMap<Form, DeclaredForm>;
  /** To work out more from the text, such as its symbols. What goes wrong there is not among `diagnostics`. */
  readonly formulas: Formulas;
  /** In the order of the text. */
  readonly subjects: readonly Subject[];
  /** The requests and unnamed systems that an error or the budget keeps from being subjects. */
  readonly unanswered: readonly (Realize | System)[];
}

/**
 * What was found about a statement without a diagnostic. It holds for as long as the node lives (lexing/sections.ts).
 * The node may move, so nothing in here may keep an offset: see `following` in nodes.ts.
 */
interface Kept {
  readonly budget: number;
  /** At least the steps of this statement and of all that were kept before it. */
  readonly spent: number;
  readonly bindings: ReadonlyMap<Declaration, Binding>;
  readonly model?: Model;
  readonly form?: DeclaredForm;
  readonly subject?: Subject;
}

const kept = new WeakMap<Statement, Kept>();

const GENERAL: Request = { form: DEFAULT_FORM, options: {}, keep: true };

/** Of the system or the let that a `realize` names. */
export function modelNamed({ formulas, models }: Pick<Analysis, 'formulas' | 'models'>, realize: Realize): Model | undefined {
  const declaration = realize.target?.ref;
  if (declaration?.$type !== 'Let') return declaration?.$type === 'System' ? models.get(declaration) : undefined;
  const [binding, at] = [formulas.bindings.get(declaration), propertySpan(realize, 'target')];
  return binding && formulas.metered(at, () => modelOfLet(declaration, binding.value(at), at));
}

export function subjectFor({ subjects }: Analysis, statement: Statement | undefined): Subject | undefined {
  return subjects.find((subject) => subject.statement === statement);
}

function subjectOf(formulas: Formulas, statement: Realize, model: Model, request: Request, budget: number): Subject {
  const { block } = statement;
  const { target } = model;
  const before = formulas.diagnostics.length;
  // Braces that hold no matrix claim nothing.
  const claims =
    block && (formulas.faulty.has(block) || hasSignals(block) || membersOf(block, 'Field').some(({ name }) => slotOf(name)));
  const body = claims ? readBody(formulas, block, model, headerSpan(statement)) : undefined;
  return {
    statement,
    model,
    request,
    solve: solveJob(model, request, budget),
    body,
    claim:
      typeof body === 'object'
        ? claimJob(
            { ...body, key: `${model.key}|${body.stretch.target}|${keyOfSystem(body.system)}` },
            request,
            body.system,
            budget,
          )
        : undefined,
    positivity:
      target.kind === 'matrices' && target.system.E ? systemJob('positivity', model.key, target.system, budget) : undefined,
    diagnostics: body === 'misfit' ? formulas.diagnostics.splice(before) : [],
  };
}

function subjectOfSystem(statement: System, model: Model, budget: number): Subject {
  const positivity =
    model.target.kind === 'matrices' ? systemJob('positivity', model.key, model.target.system, budget) : undefined;
  return { statement, model, request: GENERAL, solve: solveJob(model, GENERAL, budget), positivity, diagnostics: [] };
}

type Found = Pick<Analysis, 'formulas' | 'models' | 'forms' | 'budget'>;

function subjectOfRealize({ formulas, models, forms, budget }: Found, statement: Realize): Subject | undefined {
  const model = modelNamed({ formulas, models }, statement);
  const request = readRequest(formulas, statement, !model || model.target.kind === 'measurements');
  if (!model || !request) return undefined;
  const template = request.options.formulas && templateInLets({ formulas, models }, model);
  if (!statement.form?.ref) return subjectOf(formulas, statement, model, template ? { ...request, template } : request, budget);
  const [form, at] = [forms.get(statement.form.ref), propertySpan(statement, 'form')];
  const fitted = form && formulas.metered(at, () => inOneUnit(model, form, at));
  return fitted && { ...subjectOf(formulas, statement, fitted.model, { ...request, structure: fitted.structure }, budget), form };
}

/** Keeps those of the statements that have their meaning, and none of the `diagnostics` in their text. */
function keep(
  found: Found,
  statements: readonly Statement[],
  subjects: ReadonlyMap<Statement, Subject>,
  diagnostics: readonly Diagnostic[],
): void {
  const { formulas, models, forms, budget } = found;
  const starts = diagnostics.map(({ span }) => span.start).sort((a, b) => b - a);
  for (const statement of statements) {
    const { start, end } = spanOf(statement);
    while ((starts.at(-1) ?? start) < start) starts.pop();
    const [model, form, subject] = [models.get(statement as System), forms.get(statement as Form), subjects.get(statement)];
    const hasMeaning =
      statement.$type === 'Let' ? formulas.bindings.has(statement) : form || (subject && typeof subject.body !== 'string');
    if (!hasMeaning || (starts.at(-1) ?? Infinity) <= end) continue;
    const declarations = [...declarationsOf([statement], formulas), ...membersOf(blockOf(statement), 'Field')];
    const bindings = new Map<Declaration, Binding>();
    for (const declaration of declarations) {
      const binding = formulas.bindings.get(declaration);
      if (binding) bindings.set(declaration, binding);
    }
    kept.set(statement, { budget, spent: formulas.spent, bindings, model, form, subject });
  }
}

/** For a document that has been validated. With a `cache`, what is found is also kept for the next version of the text. */
export function analyse(document: LangiumDocument<File>, budget: number, cache?: FormulaCache): Analysis {
  const { statements } = document.parseResult.value;
  const { lines } = lexingReportOf(document.parseResult);
  const { text } = lines;
  const checked = checkedOf(document);
  const formulas = new Formulas(text, checked.faulty, [], budget, cache);
  const [models, forms, all] = [new Map<System, Model>(), new Map<Form, DeclaredForm>(), new Map<Statement, Subject>()];
  const fresh: Statement[] = [];
  for (const statement of statements) {
    const known = kept.get(statement);
    if (known?.budget !== budget) {
      fresh.push(statement);
      continue;
    }
    formulas.spent = Math.max(formulas.spent, known.spent);
    known.bindings.forEach((binding, declaration) => formulas.bindings.set(declaration, binding));
    if (known.model) models.set(statement as System, known.model);
    if (known.form) forms.set(statement as Form, known.form);
    if (known.subject) all.set(statement, known.subject);
  }
  const found = { formulas, models, forms, budget };
  for (const [system, model] of evaluateDeclarations(fresh, formulas)) {
    models.set(system, model);
    all.set(system, subjectOfSystem(system, model, budget));
  }
  for (const statement of fresh) {
    const form = statement.$type === 'Form' && readForm(formulas, statement);
    if (form) forms.set(statement, form);
  }
  for (const statement of fresh) {
    const subject = statement.$type === 'Realize' && subjectOfRealize(found, statement);
    if (subject) all.set(statement, subject);
  }
  if (formulas.isSpent && fresh.length < statements.length) {
    // Past the file's share of the budget, a statement's value depends on the work before it.
    for (const statement of statements) kept.delete(statement);
    return analyse(document, budget, cache);
  }
  if (cache && !formulas.isSpent) keep(found, fresh, all, formulas.diagnostics);
  const named = new Set(statements.map((statement) => statement.$type === 'Realize' && statement.target?.ref));
  const asked = statements.filter((statement): statement is System | Realize =>
    statement.$type === 'System' ? !named.has(statement) : statement.$type === 'Realize',
  );
  const subjects = asked.map((statement) => all.get(statement)).filter((subject) => subject !== undefined);
  const unanswered = asked.filter((statement) => !all.has(statement));
  const unread = subjects.filter(({ body }) => body === 'unreadable').map(({ statement }) => statement);
  const diagnostics = [...checked.diagnostics, ...formulas.diagnostics.splice(0)];
  diagnostics.push(...unexplained([...unanswered, ...unread], diagnostics));
  return { ...found, text, lines, statements, diagnostics, bindings: formulas.bindings, subjects, unanswered };
}
