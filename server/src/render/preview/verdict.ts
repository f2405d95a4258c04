/** The verdict in words, at the top of the page. */
import { formatBrief } from '../../algebra/format.js';
import { hasMatrices } from '../../engine/index.js';
import type { Finding } from '../../systems/verifier/finding.js';
import { orderOf } from '../../systems/state-space.js';
import type { Report } from '../report.js';
import {
  accuracySentence,
  boundSentence,
  failureTitle,
  hasNewStates,
  improperSentence,
  soughtFor,
  standingOf,
  standingTitle,
  toleranceOf,
} from '../sentences.js';
import type { Shown } from '../shown.js';
import { stabilityWords } from '../source.js';
import { errorBanner } from './errors.js';
import { banner, markup } from './html.js';
import type { Html } from './html.js';

/** The editor lists them all. */
const MOST_FINDINGS = 5;

function successBanner(report: Report, shown: Shown, title: string, texts: readonly string[] = []): Html {
  const { realized, fitted, system } = shown;
  const isMeasured = report.target.kind === 'measurements';
  const [order, tolerance, improper] = [orderOf(system), toleranceOf(report, shown), improperSentence(report)];
  const stable = realized ? realized.stable : fitted ? fitted.stable : report.request.options.stable || undefined;
  const facts = [
    improper && 'improper',
    `order ${order}`,
    hasNewStates(report, shown) && 'new states',
    realized?.lowerBound === order && 'minimal',
    ...stabilityWords(stable),
    tolerance ? `within ${formatBrief(tolerance)}` : isMeasured ? 'fitted' : 'exact',
  ];
  const remarks = [improper, accuracySentence(report, shown), boundSentence(shown), ...texts];
  const isDoubted = isMeasured && texts.length + (fitted?.doubts.length ?? 0) > 0;
  // An improper transfer is more often a slip than a model, so it gets no plain green.
  return banner(improper || isDoubted ? 'unsure' : 'good', title, facts, remarks, report.ranges?.statement);
}

function bodyBanner(report: Report, shown: Shown, findings: readonly Finding[]): Html {
  const texts = findings.slice(0, MOST_FINDINGS).map(({ message }) => message);
  const standing = standingOf(findings);
  if (standing === 'verified') return successBanner(report, shown, standingTitle(report, standing), texts);
  return banner(
    standing === 'unchecked' ? 'unsure' : 'bad',
    standingTitle(report, standing),
    [],
    texts,
    report.ranges?.statement,
  );
}

function verdictBanner(report: Report, shown: Shown | undefined): Html {
  const { verdict, ranges, body } = report;
  if (!verdict) return banner('busy', 'Searching…', [], []);
  if (!hasMatrices(verdict)) {
    const tone = verdict.status === 'undecided' ? 'unsure' : 'bad';
    return banner(tone, failureTitle(report, verdict), [], [verdict.reason], ranges?.statement);
  }
  const exists = `A ${soughtFor(report)} ${verdict.status === 'fitted' ? 'was fitted' : 'exists'}`;
  if (shown && !body) return successBanner(report, shown, shown.origin === 'given' ? 'The system is positive as given' : exists);
  // Green under faulty matrices would be read as being about them.
  return banner('busy', `${exists} all the same`, [`order ${orderOf(verdict.system)}`], [improperSentence(report)]);
}

/** A verified body settles the question. Under any other, the verdict says whether it can be put right. */
export function banners(report: Report, shown: Shown | undefined): Html {
  const { body, errors, ranges } = report;
  if (errors?.length) return errorBanner(errors, ranges?.statement);
  const settled = body && standingOf(body.findings) === 'verified';
  return markup`${body && shown && bodyBanner(report, shown, body.findings)}${!settled && verdictBanner(report, shown)}`;
}
