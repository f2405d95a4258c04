/** Writes members between braces. The comments of the block that they replace stay, each beside what it was beside. */
import type { MemberLines } from '../../render/layouts.js';
import type { Analysis } from '../analysis.js';
import { commentsIn } from '../comments.js';
import type { Span } from '../diagnostic.js';
import type { Block, Let, Member } from '../generated/ast.js';
import { hasLineEnd } from '../lexing/scanner.js';
import { slotOf } from '../models/given.js';
import { spanOf } from '../nodes.js';

export type SourceText = Pick<Analysis, 'text' | 'lines'>;

/** A member with the comments above and after it. `remark` is written only where the user has none of their own. */
export interface Item extends MemberLines {
  readonly remark?: string;
}

/** Whether a new value can take the place of the old one's text. A printed fraction has text outside its own range. */
export function isReplaceable(text: string, { value }: Let): boolean {
  return !/-{3}|─/.test(value.$cstNode?.text ?? '') && commentsIn(text, spanOf(value)).length === 0;
}

export function indentAt({ lines }: SourceText, offset: number): string {
  return /^[ \t]*/.exec(lines.line(lines.positionAt(offset).line))?.[0] ?? '';
}

function keyOf(member: Member): string {
  switch (member.$type) {
    case 'Field': {
      const slot = slotOf(member.name);
      return slot ? `${slot.letter}${slot.delay}` : member.name;
    }
    case 'Flow':
      return `flow ${member.from.signal.$refText} ${member.to.signal.$refText}`;
    case 'Equation':
      return `state ${member.name}`;
    case 'Initial':
      return `initial ${member.state.$refText}`;
    case 'Inputs':
    case 'Unknowns':
      return member.$type === 'Inputs' ? 'input' : 'unknown';
    default:
      return `${member.$type.toLowerCase()} ${member.name}`;
  }
}

/** A member as it was typed. */
export function kept(member: Member): Item {
  return { key: keyOf(member), lines: [member.$cstNode?.text ?? ''] };
}

/** By item, its comments; and those that follow the opening brace, or belong to no member any more. */
function placeComments(
  text: string,
  block: Block,
  items: readonly Item[],
): Map<Item | 'opening' | 'rest', { above: string[]; after: string[] }> {
  const placed: ReturnType<typeof placeComments> = new Map();
  const byKey = new Map(items.map((item) => [item.key, item]));
  const members = block.members.map((member) => ({ ...spanOf(member), key: keyOf(member) }));
  let next = 0;
  for (const comment of commentsIn(text, spanOf(block))) {
    while (next < members.length && members[next].end <= comment.start) next++;
    const [before, holder] = [next > 0 ? members[next - 1] : undefined, members.at(next)];
    const isInside = holder && holder.start < comment.start;
    const isTrailing = !isInside && !hasLineEnd(text.slice(before?.end ?? spanOf(block).start, comment.start));
    const owner = isTrailing ? before : holder;
    const item = owner && byKey.get(owner.key);
    // A member that is kept as it was typed still has the comments inside it.
    if (isInside && item?.lines[0] === text.slice(holder.start, holder.end)) continue;
    const place = isTrailing && !before ? 'opening' : (item ?? 'rest');
    if (!placed.has(place)) placed.set(place, { above: [], after: [] });
    placed.get(place)?.[isTrailing && place !== 'rest' ? 'after' : 'above'].push(comment.text);
  }
  return placed;
}

/** What a fit wrote into a comment that the next fit outdates: a standard error, and that there is none. */
const FITTED_REMARKS = /(?<=^\/\/ )± [^\s,]+(?:, |$)|(?:, )?one choice of many: the data do not fix it/g;

/** The old comments after a member, or else its remark. A standard error always takes the place of the old one. */
function endingOf({ remark = '' }: Item, after: readonly string[]): string[] {
  if (after.length === 0) return remark ? [`// ${remark}`] : [];
  const error = /^± [^\s,]+/.exec(remark)?.[0];
  const [last, others] = [after[after.length - 1], after.slice(0, -1)];
  if (!error || last.startsWith('/*')) return [...after, ...(error ? [`// ${remark}`] : [])];
  const own = last.replace(FITTED_REMARKS, '').replace(/^(\/+|%+|#+) */, '');
  return [...others, `// ${!own || remark.includes(own) ? remark : `${error}, ${own}`}`];
}

/** From the opening brace to the closing one, for a statement that starts at `at`. `like` shows how the user indents. */
export function blockText(page: SourceText, at: number, items: readonly Item[], like: Span | undefined, old?: Block): string {
  const comments = old && placeComments(page.text, old, items);
  const inside = items.flatMap((item) => {
    const { above = [], after = [] } = comments?.get(item) ?? {};
    return [...above, ...item.lines.slice(0, -1), [item.lines[item.lines.length - 1], ...endingOf(item, after)].join(' ')];
  });
  const outer = indentAt(page, at);
  const step = like && indentAt(page, like.start).startsWith('\t') ? '\t' : '  ';
  // The standard error of a parameter that is gone goes with it.
  const rest = comments?.get('rest')?.above.filter((comment) => !comment.startsWith('// ± ')) ?? [];
  const indented = [...inside, ...rest].map((line) => outer + step + line);
  return [['{', ...(comments?.get('opening')?.after ?? [])].join(' '), ...indented, `${outer}}`].join(page.lines.eol);
}
