/** What the mathematics found, with what only the text knows: names, rounded constants and the fractional order. */
import { counted, formatBrief } from '../../algebra/format.js';
import type { AnyVerdict, Fitted, Realized } from '../../engine/index.js';
import { agreementSentence } from '../../render/fit.js';
import type { Names } from '../../render/report.js';
import { droppedSentence, improperEffect } from '../../render/sentences.js';
import { formatExponent, formatShare, traitWords } from '../../render/source.js';
import type { Traits } from '../../render/source.js';
import type { Finding } from '../../systems/verifier/finding.js';
import { orderOf } from '../../systems/state-space.js';
import type { Entry } from '../../systems/transfer.js';
import { fixedClause } from '../../verdicts/undetermined.js';
import type { Subject } from '../analysis.js';
import { DEFAULT_FORM } from '../models/requests.js';

export function traitsOf(verdict: Realized | Fitted): Traits {
  if (verdict.status === 'fitted') return { order: orderOf(verdict.system), stable: verdict.stable };
  const { system, lowerBound, stable, exact, improper, improving } = verdict;
  return {
    order: orderOf(system),
    minimal: lowerBound === orderOf(system),
    stable,
    rounded: !exact,
    improper: Boolean(improper),
    improving,
  };
}

function joined(...sentences: readonly (string | false | undefined)[]): string {
  return sentences.filter(Boolean).join(' ');
}

/** Names the input and the output of an entry, where the transfer has several entries. */
function entrySentence({ inputs = [], outputs = [] }: Names = {}, entry?: Entry): string | undefined {
  const [source, target] = entry && inputs.length * outputs.length > 1 ? [inputs[entry.column], outputs[entry.row]] : [];
  return source && target && `It is about the effect of ${source} on ${target}.`;
}

export function findingSentence({ message, transferEntry }: Finding, names: Names | undefined): string {
  return joined(message, entrySentence(names, transferEntry));
}

/** What is said of a result besides its order and stability. */
export function remarksOn({ model, request }: Subject, verdict: Realized): string {
  const { improper = 0, states, otherSolutions, complete, undetermined = [], fixed = [] } = verdict;
  const solutions = otherSolutions && counted(otherSolutions.length + 1, 'solution');
  return joined(
    improper > 0 && `The transfer is improper, so the realization ${improperEffect(model.domain, improper, model.alpha)}.`,
    improper > 0 && request.form === DEFAULT_FORM && 'Is a denominator missing?',
    verdict.onFormulas,
    states === 'new' && 'Its states are new ones, not those of the system as given.',
    droppedSentence(verdict.dropped, model.names?.states),
    undetermined.length > 0 &&
      `The transfer does not fix ${undetermined.join(', ')}${fixedClause({ undetermined, fixed, exact: verdict.exact })}.`,
    solutions && (complete ? `It has ${solutions}, and provably no other.` : `The search found ${solutions}; there may be more.`),
    verdict.longer,
  );
}

export function remarksOnFit({ fit, doubts, otherSolutions }: Fitted): string[] {
  const others =
    otherSolutions.length > 0 ? [`The search found ${otherSolutions.length + 1} solutions that fit equally well.`] : [];
  return [agreementSentence(fit), ...doubts.map(({ text }) => text), ...others];
}

export function verdictSentence(subject: Subject, verdict: AnyVerdict): string {
  const { model, request } = subject;
  if (verdict.status === 'fitted') {
    const form = request.form === DEFAULT_FORM ? '' : ` in the ${request.form} form`;
    return joined(
      `A positive model${form} was fitted to ${model.declaration.name}: ${traitWords(traitsOf(verdict)).join(', ')}.`,
      ...remarksOnFit(verdict),
    );
  }
  if (verdict.status === 'realized') {
    const isMatrix = model.target.kind === 'polynomial';
    const what = !isMatrix
      ? 'a positive realization'
      : model.domain === 'continuous'
        ? 'a Metzler matrix'
        : 'a nonnegative matrix';
    const form = request.form === DEFAULT_FORM || isMatrix ? '' : ` in the ${request.form} form`;
    const order = model.alpha ? `, with derivatives of order ${formatBrief(model.alpha)}` : '';
    return joined(
      `${model.declaration.name} has ${what}${form}${order}: ${traitWords(traitsOf(verdict)).join(', ')}.`,
      remarksOn(subject, verdict),
    );
  }
  if (verdict.status === 'undecided') return verdict.reason;
  const { alpha, isRounded, names } = model;
  return joined(
    alpha &&
      `This is about derivatives of order ${formatBrief(alpha)}, and in what follows s stands for s^${formatExponent(alpha)}.`,
    verdict.reason,
    entrySentence(names, verdict.culprit?.entry),
    isRounded && request.options.tolerance === undefined && ROUNDED,
  );
}

const ROUNDED = 'Irrational numbers in this system were rounded to 15 digits.';

export function nearestSentence({ system, tolerance }: Realized): string | undefined {
  return tolerance && `A positive model with ${counted(orderOf(system), 'state')} is within ${formatShare(tolerance)} of it.`;
}
