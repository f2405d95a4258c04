/** Brings a body up to date by changing the values of its lets, and no other text. */
import type { AstNode } from 'langium';
import { formatRational } from '../../algebra/format.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { claimJob, instantiate, namesInEntries, solveJob } from '../../engine/index.js';
import type { AnyStructure, Lookup, Realized, Request } from '../../engine/index.js';
import { selectStates } from '../../systems/connect.js';
import { stretchSystem } from '../../systems/delays/terms.js';
import { haveSameMatrices, orderOf } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import type { Analysis, Subject } from '../analysis.js';
import type { Edit } from '../diagnostic.js';
import type { Block, Call, Factor, Let } from '../generated/ast.js';
import type { Body } from '../models/bodies.js';
import { slotOf } from '../models/given.js';
import { keyOfSystem } from '../models/model.js';
import { layoutInLets, structureOf } from '../models/structure.js';
import { membersOf, spanOf, walk } from '../nodes.js';
import { timeArgument } from '../scoping/signals.js';
import { bodyOf, ownLetsBehind, stateOrder } from './body-parameters.js';
import type { ParameterLets } from './body-parameters.js';
import { nearestSolution, SHARE_TO_REFINE } from './nearest-solution.js';
import { isReplaceable } from './write-block.js';

export interface Update extends Pick<Realized, 'tolerance'> {
  readonly edits: Edit[];
}

type Values = ReadonlyMap<string, Rational>;

/** A body as a form whose unknowns are some of its lets. */
interface Adjustable {
  readonly body: Body;
  readonly structure: AnyStructure;
  /** Of those lets, used or not. */
  readonly values: Values;
}

/** The lets that hold a number of their own, and on which the entries depend rationally. A delay's length is none. */
function adjustableLets(analysis: Analysis, block: Block): Let[] {
  const rigid: AstNode[] = [...membersOf(block, 'Delay'), ...membersOf(block, 'Field').filter(({ name }) => !slotOf(name))];
  walk(block, (node) => {
    const isFunction = node.$type === 'Call' && (node as Call).callee !== 'diag';
    if (isFunction || node.$type === 'Exponent' || (node.$type === 'Factor' && timeArgument(node as Factor))) rigid.push(node);
  });
  const fixed = ownLetsBehind(block, rigid);
  return membersOf(block, 'Let').filter(
    (each) =>
      !fixed.has(each) &&
      analysis.formulas.numberOf(each) &&
      ownLetsBehind(block, [each]).size === 0 &&
      isReplaceable(analysis.text, each),
  );
}

/** With the states in the order of the declared form, where the body has them in another. */
export function inFormOrder({ form }: Subject, { names }: Body, system: AnySystem): AnySystem {
  const places = stateOrder(form?.names?.states, names?.states);
  return places ? selectStates(system, places) : system;
}

/** For a body whose lets are the parameters, under any names. */
function copiedValues(subject: Subject, adjustable: Adjustable, result: Realized, lets: ParameterLets): Values | undefined {
  const { body, structure } = adjustable;
  const values = new Map(adjustable.values);
  for (const { name, value } of result.parametric?.parameters ?? []) {
    const own = lets.get(name)?.name;
    if (own && values.has(own)) values.set(own, value);
  }
  const next = structure.unknowns.map((name) => values.get(name) as Rational);
  const system = instantiate(structure, next);
  const written = system && stretchSystem(inFormOrder(subject, body, system), body.stretch.body);
  return written && haveSameMatrices(written, stretchSystem(result.system, body.stretch.target)) ? values : undefined;
}

/** For a body in other terms, as with `let k10 = CL/V1`. It is solved for its own lets, and must stay in the form asked for. */
function solvedValues(
  subject: Subject,
  adjustable: Adjustable,
  request: Request,
  result: Realized,
  lookup: Lookup,
): Realized | undefined {
  const [{ model, solve }, { body, structure, values }] = [subject, adjustable];
  if (body.stretch.body !== 1n || body.stretch.target !== 1n) return undefined;
  const { stable, tolerance, digits } = request.options;
  const own = {
    form: request.form,
    options: { ...(stable && { stable }), ...(tolerance && { tolerance }), ...(digits && { digits }) },
    structure,
  };
  const verdict = structure.unknowns.length > 0 ? lookup(solveJob(model, own, SHARE_TO_REFINE * solve.budget)) : undefined;
  if (verdict?.status !== 'realized') return undefined;
  const places = stateOrder(structure.states, subject.form?.names?.states);
  const baseline = { system: places ? selectStates(result.system, places) : result.system, values };
  const found = nearestSolution({ model, request: own, budget: solve.budget }, verdict, baseline, lookup);
  const asked = { ...request, options: { ...request.options, ...(found.tolerance && { tolerance: found.tolerance }) } };
  const system = inFormOrder(subject, body, found.system);
  const findings = lookup(claimJob({ ...model, key: `${model.key}|update|${keyOfSystem(system)}` }, asked, system, solve.budget));
  return findings?.length === 0 ? found : undefined;
}

/** Undefined where no values of its lets make the body the result, as when that has another number of states. */
export function updateValues(
  analysis: Analysis,
  subject: Subject,
  request: Request,
  result: Realized,
  lets: ParameterLets,
  lookup: Lookup,
): Update | undefined {
  const [{ body, model }, block] = [subject, bodyOf(subject)];
  // Formulas take the place of the old lets, and are no values for them.
  if (result.conditions) return undefined;
  if (!block || typeof body !== 'object' || !result.parametric || body.system.E) return undefined;
  if (orderOf(body.system) !== orderOf(result.system) || !Q.equals(body.alpha ?? Q.ONE, model.alpha ?? Q.ONE)) return undefined;
  const own = adjustableLets(analysis, block);
  const layout = own.length > 0 && layoutInLets(analysis.formulas, model, block, (each) => own.includes(each as Let));
  if (!layout) return undefined;
  const present = new Map(own.map((each) => [each.name, analysis.formulas.numberOf(each) as Rational]));
  const used = namesInEntries(layout);
  const unknowns = [...present.keys()].filter((name) => used.has(name));
  const adjustable = { body, structure: structureOf(layout, request.form, unknowns), values: present };
  const editsFor = (values: Values): Edit[] =>
    own.flatMap(({ name, value }) => {
      const [old, next] = [present.get(name), values.get(name)];
      return old && next && !Q.equals(old, next) ? { ...spanOf(value), text: formatRational(next) } : [];
    });
  const copied = copiedValues(subject, adjustable, result, lets);
  if (copied) return { edits: editsFor(copied), tolerance: result.tolerance };
  const isInOtherTerms = result.parametric.parameters.some(({ name }) => !own.includes(lets.get(name) as Let));
  const solved = isInOtherTerms ? solvedValues(subject, adjustable, request, result, lookup) : undefined;
  const values = new Map(solved?.parametric?.parameters.map(({ name, value }) => [name, value]));
  return solved && { edits: editsFor(values), tolerance: solved.tolerance };
}
