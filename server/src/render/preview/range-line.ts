/** The ranges of a let on a line, with its present value. The boundaries stand evenly apart, since they may differ by decades. */
import { formatRounded } from '../../algebra/format.js';
import * as Q from '../../algebra/rational.js';
import type { ValueRanges } from '../../verdicts/ranges.js';
import { DIGITS } from '../numbers.js';
import { formatEnd, rangeSentences, statusWord } from '../value-ranges.js';
import { LETTER_WIDTH, markup, paragraph, remark, section, withMinus } from './html.js';
import type { Html } from './html.js';

/** In pixels. */
const [WIDTH, LEAST_RANGE, HEIGHT, AXIS, RADIUS] = [480, 100, 84, 36, 5];
/** More would not fit across a page, even when it is scaled down. */
const MOST_BOUNDARIES = 12;
/** Of a range: nearer to an end, the present value would look like that end. */
const CLEARANCE = 0.12;

/** In ranges from the left end. Within a range it is to scale, but keeps clear of the ends. */
function placeOfPresent({ boundaries, present }: ValueRanges): number {
  const index = boundaries.filter(({ value }) => Q.compare(value, present) < 0).length;
  const [low, high] = [boundaries[index - 1]?.value, boundaries.at(index)?.value];
  if (high && Q.equals(high, present)) return index + 1;
  const share = low && high ? Q.toFloat(Q.div(Q.sub(present, low), Q.sub(high, low))) : 0.5;
  return index + Math.min(Math.max(share, CLEARANCE), 1 - CLEARANCE);
}

function drawing(ranges: ValueRanges, summary: string): Html {
  const { name, boundaries, between, present } = ranges;
  const step = Math.max(WIDTH / between.length, LEAST_RANGE);
  const width = step * between.length;
  const bars = between.map(
    (status, k) =>
      markup`<g class="${status}"><path d="M${k * step} ${AXIS}h${step}"/><text x="${(k + 0.5) * step}" y="${AXIS + 40}">${statusWord(status, ranges)}</text></g>`,
  );
  const ends = boundaries.map((boundary, k) => {
    const { status, condition } = boundary;
    const x = (k + 1) * step;
    return markup`<g class="${status}"><title>${statusWord(status, ranges)}: ${condition}</title><circle cx="${x}" cy="${AXIS}" r="${RADIUS}"/></g><text x="${x}" y="${AXIS + 22}">${withMinus(formatEnd(boundary, ranges, (digits) => `≈${digits}`))}</text>`;
  });
  const [x, label] = [placeOfPresent(ranges) * step, `${name} = ${withMinus(formatRounded(present, DIGITS))}`];
  const half = Math.min((label.length * LETTER_WIDTH) / 2, width / 2);
  const mark = markup`<g class="present"><path d="M${x} ${AXIS - RADIUS - 2}l-5 -9h10z"/><text x="${Math.min(Math.max(x, half), width - half)}" y="${AXIS - 22}">${label}</text></g>`;
  return markup`<svg class="range-line" role="img" aria-label="${summary}" width="${width}" viewBox="0 0 ${width} ${HEIGHT}">${bars}${ends}${mark}</svg>`;
}

export function rangeLine(ranges: ValueRanges | undefined): Html | undefined {
  if (!ranges) return undefined;
  const { summary, boundaries, notes } = rangeSentences(ranges);
  const items = boundaries.slice(0, MOST_BOUNDARIES).map((text) => markup`<li>${text}</li>`);
  return section('For which values?', [
    summary && boundaries.length <= MOST_BOUNDARIES && drawing(ranges, summary),
    summary && paragraph(summary),
    items.length > 0 && markup`<ul>${items}</ul>`,
    notes.map(remark),
  ]);
}
