/** What every export says of a report, whatever its language. */
import { formatRational } from '../../algebra/format.js';
import type { Finding } from '../../systems/finding.js';
import { hasDelays, orderOf, outputsOf } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import type { Report } from '../report.js';
import type { Scope } from './names.js';

/** The body as written, else the computed matrices. */
export function systemOf({ body, verdict }: Report): StateSpace | undefined {
  return body?.system ?? (verdict?.status === 'realized' ? verdict.system : undefined);
}

/** What keeps a body from being a verified realization. Another pattern than the form's does not. */
export function faultsOf({ body }: Report): readonly Finding[] {
  return body?.findings.filter(({ code }) => code !== 'pattern') ?? [];
}

/** Why a report has no matrices. */
export function reasonOf({ verdict }: Report): string {
  return verdict && verdict.status !== 'realized' ? verdict.reason : 'The search has not finished.';
}

/** The state and output equations, for the systems whose convention a reader could not guess. */
function equationsOf({ delay }: Report, system: StateSpace): string[] {
  if (!hasDelays(system)) return [];
  const E = system.E ? 'E ' : '';
  const [next, now, then] = system.domain === 'continuous' ? ["x'(t)", 't', 't - k*delay'] : ['x(i+1)', 'i', 'i - k'];
  const length = delay?.length ? `The delay is ${formatRational(delay.length)}.` : 'The model gives no length for the delay.';
  return [
    `${E}${next} = sum of Ak x(${then}) + Bk u(${then})`,
    `y(${now}) = C x(${now}) + sum of Dk u(${then})`,
    'D is D0, and a numbered matrix that is left out is zero.',
    ...(system.domain === 'continuous' ? [length] : []),
  ];
}

function describe(report: Report): string[] {
  const { name, request, comment } = report;
  const system = systemOf(report);
  if (!system) return [`${name}: no matrices. ${reasonOf(report)}`];
  const kind = outputsOf(system) === 0 ? 'a state matrix' : `${system.domain} time, ${request.form} form`;
  return [
    `${name}: ${kind}, order ${orderOf(system)}`,
    ...(comment ? [comment] : []),
    ...equationsOf(report, system),
    ...faultsOf(report).map(({ message }) => `NOT VERIFIED: ${message}`),
  ];
}

/** No character of the user's can end these comments early or start a block comment. */
export function commentOn(report: Report, marker: string): string[] {
  return describe(report)
    .flatMap((text) => text.split(/\r\n|[\n\r\v\f\u0085\u2028\u2029]/))
    .map((line) => `${marker} ${line.replace(/\p{Cc}/gu, ' ')}`.trimEnd());
}

/** Blocks of lines, with an empty line between them. */
export function joinBlocks(blocks: readonly (readonly string[])[]): string {
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

/** A block for each report: its comment, then the lines that define its variable if it has matrices. */
export function scriptBlocks(
  reports: readonly Report[],
  scope: Scope,
  marker: string,
  define: (variable: string, report: Report, system: StateSpace) => string[],
): string[][] {
  const variables = scope.claimAll(reports.filter(systemOf).map(({ name }) => name));
  let defined = 0;
  return reports.map((report) => {
    const system = systemOf(report);
    return [...commentOn(report, marker), ...(system ? define(variables[defined++], report, system) : [])];
  });
}
