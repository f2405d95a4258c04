/** A report as a page. The styles are in media/preview.css. */
import * as B from '../../algebra/bivariate.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import type { Step } from '../../forms/verdict.js';
import { namedMatrices } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import type { Target } from '../../systems/target.js';
import { hasDelay, variableOf } from '../../systems/transfer.js';
import type { Domain, Transfer } from '../../systems/transfer.js';
import { latexEquations, latexMatrixName } from '../latex.js';
import type { NumberStyle, Report } from '../report.js';
import { compartmentDiagram } from './diagram.js';
import { elide, markup, note, section } from './html.js';
import type { Content, Html } from './html.js';
import { poleMap } from './pole-map.js';
import { responsePlots } from './response-plots.js';
import { prose, statusOf } from './status.js';
import { latexName, typeset, Typesetter } from './typesetter.js';

const MOST_MATRICES = 12;
const MOST_STEPS = 20;
const MOST_NOTES = 12;

function domainOf(target: Target): Domain {
  return target.kind === 'polynomial' ? 'continuous' : target.kind === 'transfer' ? target.transfer.domain : target.system.domain;
}

function formulas(latex: readonly string[]): Html {
  return markup`<div class="formulas">${latex.map(typeset)}</div>`;
}

function subject({ target, delay, sample }: Report, transfer: Transfer | undefined, setter: Typesetter): Content {
  if (target.kind === 'polynomial') {
    return section(
      'Characteristic polynomial',
      formulas([`\\det(sI - A) = ${setter.polynomial(B.inX(P.monic(target.polynomial)))}`]),
    );
  }
  if (!transfer) return undefined;
  const length = delay?.length ? ` \\quad (d = ${setter.number(delay.length)})` : '';
  return section(
    transfer.entries.length * M.width(transfer.entries) > 1 ? 'Transfer matrix' : 'Transfer function',
    formulas([
      `T(${setter.variable}) = ${setter.functions(transfer.entries)}`,
      ...(hasDelay(transfer) ? [`${latexName(setter.delayName)} = e^{-ds}${length}`] : []),
      ...(sample ? [`T_s = ${setter.number(sample)}`] : []),
    ]),
  );
}

function matrices(system: StateSpace, setter: Typesetter): Content {
  const filled = namedMatrices(system).filter(({ matrix }) => M.width(matrix) > 0);
  const shown = elide(filled, MOST_MATRICES).map((named) =>
    named ? `${latexMatrixName(named)} = ${setter.matrix(named.matrix)}` : `\\cdots \\text{ (${filled.length} matrices in all)}`,
  );
  return [formulas(shown), markup`<div class="equations">${formulas(latexEquations(system))}</div>`];
}

function stepItem({ title, text, holds, source, formula }: Step, setter: Typesetter): Html {
  const outcome = holds === undefined ? undefined : holds ? 'holds' : 'fails';
  return markup`<li class="${outcome}"><h3>${prose(title)}${outcome && markup` <span class="outcome">${outcome}</span>`}</h3>
<p>${prose(text)}</p>${formula && formulas([setter.functions(formula)])}${source && markup`<cite>${source}</cite>`}</li>`;
}

function derivation(steps: readonly Step[], setter: Typesetter): Content {
  const items = elide(steps, MOST_STEPS).map((step) =>
    step ? stepItem(step, setter) : markup`<li class="gap">${steps.length - MOST_STEPS + 1} more steps</li>`,
  );
  return steps.length > 0 && markup`<ol class="steps">${items}</ol>`;
}

function behaviour(report: Report, transfer: Transfer | undefined): Content {
  const { summary, verdict, target } = report;
  // The plots take their time scale from the poles.
  if (!summary) return undefined;
  const title = target.kind === 'polynomial' ? 'Roots' : summary.delayInLoop ? 'Poles without the delayed terms' : 'Poles';
  const poles = poleMap(title, domainOf(target), summary.poles, verdict?.status === 'impossible' ? verdict.mark : undefined);
  const responses = transfer && responsePlots(report, transfer);
  if (!poles && !responses) return undefined;
  return section(responses ? 'Responses and poles' : 'Spectrum', [
    markup`<div class="plots">${responses?.plots}${poles}</div>`,
    responses?.notes,
  ]);
}

/** An HTML fragment without scripts or style attributes. Its size and the work for it are bounded, whatever the report's size. */
export function previewHtml(report: Report, style: NumberStyle): string {
  const { target, verdict, body } = report;
  const setter = new Typesetter(style, variableOf(domainOf(target)), report.delay?.name ?? 'w');
  const transfer = target.kind === 'transfer' ? target.transfer : report.summary?.transfer;
  const realized = verdict?.status === 'realized' ? verdict : undefined;
  const given = target.kind === 'matrices' ? target.system : undefined;
  const system = body?.system ?? realized?.system ?? given;
  const title = body ? 'Matrices as written' : realized ? 'Realization' : 'Given matrices';
  const notes = body ? [] : (realized?.notes.slice(0, MOST_NOTES) ?? []);
  const drawn = system && [
    section(title, [matrices(system, setter), notes.map((text) => note(prose(text)))]),
    section('Compartments', compartmentDiagram(system, setter)),
  ];
  const content = [
    statusOf(report),
    subject(report, transfer, setter),
    drawn,
    behaviour(report, transfer),
    section(body ? 'Derivation of the computed result' : 'Derivation', derivation(verdict?.steps ?? [], setter)),
  ];
  const rounding = setter.rounded && note('Some numbers are rounded here. Generated matrices and exports have all their digits.');
  return markup`<article>${content}${rounding}</article>`.markup;
}
