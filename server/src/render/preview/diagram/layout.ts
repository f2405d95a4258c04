/** Places for the boxes and arrows, in pixels. */
import { Graph, layout } from '@dagrejs/dagre';
import type { EdgeLabel, GraphLabel, NodeLabel, Point } from '@dagrejs/dagre';
import { curveBasis, line } from 'd3-shape';
import { LETTER_WIDTH } from '../html.js';
import type { Arrow, Box, LabelLine, DiagramParts } from './parts.js';

/** By its centre. */
export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly (Box & Rectangle)[];
  /** The rectangle is the label's, and `path` is SVG's, of M, L and C alone. */
  readonly arrows: readonly (Arrow & Rectangle & { readonly path: string })[];
}

export const LINE_HEIGHT = 15;
export const MARGIN = 5;
/** Names are larger, and bold. */
const NAME_WIDTH = 1.4 * LETTER_WIDTH;
/** What each shape adds to the size of its text, and the least sizes, at which short names get boxes of one shape. */
const PADDING = { label: 4, port: 8, box: 14 };
const LEAST = { portHeight: 26, width: 46, height: 40 };
/** In dagre's terms. A drawing that runs down is for a narrow panel, so its boxes stand closer. */
const SPACING = { LR: { nodesep: 18, edgesep: 10, ranksep: 38 }, TB: { nodesep: 10, edgesep: 10, ranksep: 38 } };
/** Of an arrow between states. Heavier arrows come out straighter, and the chains of states are what the eye should follow. */
const CHAIN_WEIGHT = 6;
/** A loss is a short arrow across the direction of the drawing, with its label at its tip. */
export const LOSS_LENGTH = 26;
/** A loss is laid out as a loop, which keeps the room beside its box free. Its label takes this much more width and height. */
const LOSS_ROOM = { LR: [0, LOSS_LENGTH - 12], TB: [LOSS_LENGTH - 8, 0] };

function widthOf(lines: readonly LabelLine[]): number {
  return Math.max(...lines.map(({ text }) => text.length), 0) * LETTER_WIDTH;
}

export function labelSize({ lines }: Arrow): { width: number; height: number } {
  return { width: widthOf(lines) + PADDING.label, height: lines.length * LINE_HEIGHT };
}

export function sizeOf({ kind, lines }: Box): { width: number; height: number } {
  const width = Math.max(lines[0].text.length * NAME_WIDTH, widthOf(lines.slice(1)));
  return kind === 'port'
    ? { width: width + PADDING.port, height: LEAST.portHeight }
    : {
        width: Math.max(LEAST.width, width + PADDING.box),
        height: Math.max(LEAST.height, lines.length * LINE_HEIGHT + PADDING.box),
      };
}

const curve = line<Point>(
  (point) => point.x,
  (point) => point.y,
)
  .curve(curveBasis)
  .digits(1);

/** From a point on the edge of its box. */
export function lossAt(arrow: Arrow, x: number, y: number, isAcross: boolean): Drawing['arrows'][number] {
  const { width, height } = labelSize(arrow);
  const end = isAcross ? { x, y: y + LOSS_LENGTH } : { x: x + LOSS_LENGTH, y };
  const label = isAcross ? { x, y: end.y + height / 2 + 1 } : { x: end.x + width / 2 + 1, y };
  return { ...arrow, ...label, width, height, path: curve([{ x, y }, end]) ?? '' };
}

export function arrange({ boxes, arrows }: DiagramParts, rankdir: 'LR' | 'TB'): Drawing {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  const isAcross = rankdir === 'LR';
  graph.setGraph({ rankdir, ...SPACING[rankdir], marginx: MARGIN, marginy: MARGIN });
  for (const box of boxes) graph.setNode(box.id, sizeOf(box));
  for (const arrow of arrows) {
    const [{ from, to, kind }, { width, height }] = [arrow, labelSize(arrow)];
    const weight = boxes.some(({ id, letter }) => letter !== 'x' && (id === from || id === to)) ? 1 : CHAIN_WEIGHT;
    const [wider, taller] = kind === 'loss' ? LOSS_ROOM[rankdir] : [0, 0];
    graph.setEdge(from, to, { weight, width: width + wider, height: height + taller, labelpos: 'c' });
  }
  layout(graph);
  const rectangle = ({ x = 0, y = 0, width = 0, height = 0 }: Partial<Rectangle>): Rectangle => ({ x, y, width, height });
  const placedBoxes = boxes.map((box) => ({ ...box, ...rectangle(graph.node(box.id)) }));
  const placedArrows = arrows.map((arrow) => {
    const { x, y, width, height } = rectangle(graph.node(arrow.from));
    if (arrow.kind === 'loss') return isAcross ? lossAt(arrow, x, y + height / 2, true) : lossAt(arrow, x + width / 2, y, false);
    const edge = graph.edge(arrow.from, arrow.to);
    return { ...arrow, ...rectangle(edge), path: curve(edge.points ?? []) ?? '' };
  });
  const all = [...placedBoxes, ...placedArrows];
  return {
    width: Math.max(...all.map(({ x, width }) => x + width / 2)) + MARGIN,
    height: Math.max(...all.map(({ y, height }) => y + height / 2)) + MARGIN,
    boxes: placedBoxes,
    arrows: placedArrows,
  };
}
