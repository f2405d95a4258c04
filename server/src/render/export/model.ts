/** What every export format is told about a report. */
import { formatRational } from '../../algebra/format.js';
import type { Rational } from '../../algebra/rational.js';
import { hasDelays, inputsOf, namedMatrices, orderOf } from '../../systems/state-space.js';
import type { NamedMatrix, StateSpace } from '../../systems/state-space.js';
import type { Report } from '../report.js';

export interface Model {
  readonly system: StateSpace;
  /** False where the transfer is equal only within a tolerance. */
  readonly exact: boolean;
  /** What the verifier holds against a written body. */
  readonly problems: readonly string[];
  /** The length of one delay, in a continuous system that has delays and says how long they are. */
  readonly delay?: Rational;
}

/** The body as written, else the computed matrices. */
export function modelOf({ body, verdict, request, delay }: Report): Model | undefined {
  const realized = verdict?.status === 'realized' ? verdict : undefined;
  const system = body?.system ?? realized?.system;
  if (!system) return undefined;
  return {
    system,
    exact: body ? request.options.tolerance === undefined : realized?.exact === true,
    problems: body?.findings.map((finding) => finding.message) ?? [],
    delay: system.domain === 'continuous' && hasDelays(system) ? delay?.length : undefined,
  };
}

export function reasonOf({ verdict }: Report): string {
  return verdict && verdict.status !== 'realized' ? verdict.reason : 'The matrices have not been computed.';
}

export function isBare(system: StateSpace): boolean {
  return system.C.length === 0;
}

/** A matrix without rows does not know its width, but a program must be told it. */
export function sizedMatrices(system: StateSpace): (NamedMatrix & { readonly size: readonly [number, number] })[] {
  return namedMatrices(system).map((named) => {
    const columns = named.letter === 'B' || named.letter === 'D' ? inputsOf(system) : orderOf(system);
    return { ...named, size: [named.matrix.length, columns] };
  });
}

function delayRemarks({ system, delay }: Model): string[] {
  if (!hasDelays(system)) return [];
  const E = system.E ? 'E ' : '';
  const absent = 'A numbered matrix that is left out is zero.';
  if (system.domain === 'discrete') {
    return [`${E}x(i+1) = sum of Ak x(i-k) + Bk u(i-k),  y(i) = C x(i) + sum of Dk u(i-k)`, absent];
  }
  const length = delay ? `The delay d is ${formatRational(delay)}.` : 'The model does not give the length d of the delay.';
  return [`${E}x'(t) = sum of Ak x(t-kd) + Bk u(t-kd),  y(t) = C x(t) + sum of Dk u(t-kd)`, `${length} ${absent}`];
}

/** The sentences that stand above a report's matrices, or in their place. */
export function remarksOn(report: Report, model: Model | undefined): string[] {
  const comment = report.comment ? [report.comment] : [];
  if (!model) return [...comment, `${report.name} has no matrices. ${reasonOf(report)}`];
  const { system, exact, problems } = model;
  const what = isBare(system) ? 'state matrix' : `${system.domain}-time realization`;
  return [
    ...comment,
    `${report.name}: ${what} of order ${orderOf(system)}, ${report.request.form} form.`,
    ...(exact ? [] : ['The entries are rounded: the equality holds within a tolerance.']),
    ...problems.map((problem) => `WARNING: ${problem}`),
    ...delayRemarks(model),
  ];
}

/** Every line end that some language knows starts a new comment line, so that no text can leave its comment. */
export function commented(marker: string, texts: readonly string[]): string[] {
  return texts
    .flatMap((text) => text.split(/\r\n|[\n\r\v\f\u0085\u2028\u2029]/))
    .map((line) => `${marker} ${line.replace(/[\p{Cc}\p{Bidi_Control}]/gu, ' ')}`.trimEnd());
}
