/** The head of the preview: the name and the verdict. */
import { abridge } from '../../algebra/format.js';
import type { Realized } from '../../forms/verdict.js';
import type { Finding } from '../../systems/finding.js';
import { orderOf } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import type { Report } from '../report.js';
import { markup } from './html.js';
import type { Content, Html } from './html.js';

const MOST_FINDINGS = 5;

/** Text of any length, as the preview shows it. */
export function prose(text: string): string {
  return abridge(text, 2000);
}

function banner(tone: 'good' | 'bad' | 'open', headline: string, details: Content): Html {
  return markup`<div class="verdict ${tone}"><strong>${headline}</strong>${details}</div>`;
}

function paragraphs(texts: readonly string[]): Html[] {
  return texts.map((text) => markup`<p>${prose(text)}</p>`);
}

function tags(texts: readonly (string | false | undefined)[]): Html {
  return markup`<ul class="tags">${texts.map((text) => text && markup`<li>${text}</li>`)}</ul>`;
}

function orderTags(system: StateSpace, lowerBound?: number): (string | false)[] {
  const order = orderOf(system);
  return [`order ${order}`, order === lowerBound ? 'minimal' : !!lowerBound && order > lowerBound && `lower bound ${lowerBound}`];
}

function realizedBanner({ target }: Report, { system, lowerBound, stable, exact }: Realized): Html {
  const stability = stable !== undefined && (stable ? 'stable' : 'not asymptotically stable');
  const headline = target.kind === 'polynomial' ? 'A Metzler matrix exists' : 'A positive realization exists';
  return banner('good', headline, tags([...orderTags(system, lowerBound), stability, exact ? 'exact' : 'rounded']));
}

function verdictBanner(report: Report): Html {
  const { verdict, request, target } = report;
  const stable = request.options.stable ? 'stable ' : '';
  switch (verdict?.status) {
    case undefined:
      return banner('open', 'Computing…', undefined);
    case 'realized':
      return realizedBanner(report, verdict);
    case 'impossible': {
      const what = target.kind === 'polynomial' ? 'Metzler matrix' : 'positive realization';
      return banner('bad', `No ${stable}${what} exists`, paragraphs([verdict.reason]));
    }
    case 'form-fails':
      return banner('bad', `The ${request.form} form fails`, paragraphs([verdict.reason]));
    case 'undecided':
      return banner('open', 'Undecided', paragraphs([verdict.reason]));
  }
}

function bodyBanner({ request, verdict }: Report, system: StateSpace, findings: readonly Finding[]): Html {
  const messages = paragraphs(findings.slice(0, MOST_FINDINGS).map((finding) => finding.message));
  if (findings.some(({ code }) => code !== 'pattern' && code !== 'undecided'))
    return banner('bad', 'The written matrices are wrong', messages);
  if (findings.some(({ code }) => code === 'undecided')) return banner('open', 'The written matrices are not verified', messages);
  const lowerBound = verdict?.status === 'realized' && request.form !== 'singular' ? verdict.lowerBound : undefined;
  const equality = request.options.tolerance ? 'within the tolerance' : 'exact';
  return banner('good', 'The written matrices are verified', [tags([...orderTags(system, lowerBound), equality]), messages]);
}

export function statusOf(report: Report): Html {
  const { name, comment, request, body, verdict } = report;
  // A body answers the question by itself, unless it is wrong and the verdict tells why it must be.
  const explains = body && body.findings.length > 0 && (verdict?.status === 'impossible' || verdict?.status === 'form-fails');
  return markup`<header><h1>${abridge(name)} <span class="form">as ${abridge(request.form)}</span></h1>
${comment && markup`<p class="comment">${prose(comment)}</p>`}
${body && bodyBanner(report, body.system, body.findings)}${(!body || explains) && verdictBanner(report)}</header>`;
}
