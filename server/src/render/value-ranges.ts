/** The ranges of a let in words, for the lens, the hover, the command and the preview. */
import { formatRational, formatRounded } from '../algebra/format.js';
import type { Boundary, Status, ValueRanges } from '../verdicts/ranges.js';
import { atMost } from './lists.js';

/** In characters. A longer end is rounded, and marked as such. */
const LONGEST_END = 10;
/** Nobody reads the size of 4489/5712 at a glance, so only the sentence on such an end has the fraction. */
const LONG_DENOMINATOR = /\/\d{3}/;
/** Of a rounded end: as many as other rounded numbers have, and as many as an irrational end is good to. */
const DIGITS = { least: 6, most: 30 };
/** A lens has room for no more. */
const MOST_IN_BRIEF = 3;

interface End {
  readonly boundary: Boundary;
  readonly isIncluded: boolean;
}

/** Neighbouring ranges and boundaries of one status. */
interface Stretch {
  readonly status: Status;
  readonly from?: End;
  to?: End;
}

function stretchesOf({ boundaries, between }: ValueRanges): Stretch[] {
  const stretches: Stretch[] = [{ status: between[0] }];
  const extend = (status: Status, boundary: Boundary, isBefore: boolean): void => {
    const last = stretches[stretches.length - 1];
    if (last.status === status) return;
    last.to = { boundary, isIncluded: !isBefore };
    stretches.push({ status, from: { boundary, isIncluded: isBefore } });
  };
  boundaries.forEach((boundary, k) => {
    extend(boundary.status, boundary, true);
    extend(between[k + 1], boundary, false);
  });
  return stretches;
}

function exactEnd({ value, isExact }: Boundary): string | undefined {
  return isExact && formatRational(value).length <= LONGEST_END ? formatRational(value) : undefined;
}

/** With as many digits as tell it from the other ends. Undefined for an end that reads well as it is. */
function roundedEnd(boundary: Boundary, { boundaries }: ValueRanges): string | undefined {
  const [{ value }, exact] = [boundary, exactEnd(boundary)];
  if (exact && !LONG_DENOMINATOR.test(exact)) return undefined;
  let digits = DIGITS.least;
  const isLike = (other: Boundary): boolean =>
    other !== boundary && formatRounded(other.value, digits) === formatRounded(value, digits);
  while (digits < DIGITS.most && boundaries.some(isLike)) digits++;
  return formatRounded(value, digits);
}

/** `marked` shows that the digits are rounded. */
export function formatEnd(boundary: Boundary, ranges: ValueRanges, marked: (digits: string) => string): string {
  const rounded = roundedEnd(boundary, ranges);
  return rounded ? marked(rounded) : formatRational(boundary.value);
}

function equation(boundary: Boundary, ranges: ValueRanges): string {
  const [exact, rounded] = [exactEnd(boundary), roundedEnd(boundary, ranges)];
  return `${ranges.name}${exact ? ` = ${exact}` : ''}${rounded ? ` ≈ ${rounded}` : ''}`;
}

function inequality({ from, to }: Stretch, ranges: ValueRanges): string {
  const { name } = ranges;
  const [low, high] = [from, to].map((end) => end && formatEnd(end.boundary, ranges, (digits) => digits.replace(/(?=e|$)/, '…')));
  const below = (end: End): string => (end.isIncluded ? '≤' : '<');
  if (from && to)
    return from.boundary === to.boundary ? equation(from.boundary, ranges) : `${low} ${below(from)} ${name} ${below(to)} ${high}`;
  return from ? `${name} ${from.isIncluded ? '≥' : '>'} ${low}` : to ? `${name} ${below(to)} ${high}` : `every ${name}`;
}

export function statusWord(status: Status, { isOfBody }: ValueRanges): string {
  if (isOfBody) return status === 'realized' ? 'the body holds' : status === 'undecided' ? status : 'the body fails';
  return status === 'form-fails' ? 'the form fails' : status;
}

function phrase(status: Status, ranges: ValueRanges, most = Infinity): string | undefined {
  const parts = stretchesOf(ranges).flatMap((stretch) => (stretch.status === status ? inequality(stretch, ranges) : []));
  return parts.length > 0 ? `${statusWord(status, ranges)} for ${atMost(parts, most).join(' or ')}` : undefined;
}

/** As in "realized for 1 ≤ k ≤ 2". */
export function rangesInBrief(ranges: ValueRanges): string {
  const { name, boundaries, between, hasNoMethod } = ranges;
  if (hasNoMethod) return `no ranges of ${name}`;
  const isOpen = [...between, ...boundaries.map(({ status }) => status)].includes('undecided');
  const realized = phrase('realized', ranges, MOST_IN_BRIEF);
  if (realized) return isOpen ? `${realized}, and undecided for some others` : realized;
  return isOpen ? `no ${name} is proved to work` : `${statusWord('realized', ranges)} for no ${name}`;
}

/** One sentence for all the ranges, one for each boundary, and the notes. */
export function rangeSentences(ranges: ValueRanges): { summary?: string; boundaries: string[]; notes: readonly string[] } {
  const phrases = (['realized', 'form-fails', 'impossible', 'undecided'] as const).flatMap(
    (status) => phrase(status, ranges) ?? [],
  );
  const text = phrases.join('; ');
  return {
    summary: ranges.hasNoMethod ? undefined : `${text[0].toUpperCase()}${text.slice(1)}${text.endsWith('…') ? '' : '.'}`,
    boundaries: ranges.boundaries.map((boundary) => `At ${equation(boundary, ranges)}: ${boundary.condition}.`),
    notes: ranges.notes,
  };
}

export function rangeLines(ranges: ValueRanges | undefined): string[] {
  if (!ranges) return [];
  const { summary, boundaries, notes } = rangeSentences(ranges);
  return [...(summary ? [summary] : []), ...boundaries, ...notes];
}
