/** The compartment diagram of a realization. */
import { Graph, layout } from '@dagrejs/dagre';
import type { EdgeLabel, GraphLabel, NodeLabel, Point } from '@dagrejs/dagre';
import { curveBasis, line } from 'd3-shape';
import * as Q from '../../algebra/rational.js';
import { inputsOf, namedMatrices, orderOf, outputsOf } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import { flowsOf } from './flows.js';
import type { Node, Signal, Term } from './flows.js';
import { LETTER_WIDTH, markup, remark } from './html.js';
import type { Html } from './html.js';
import type { Typesetter } from './typeset.js';

const MOST_SIGNALS = 30;
const MOST_ENTRIES = 90;
const LONGEST_GAIN = 7;
/** A wider diagram is laid out downwards, to stay legible in a side panel. */
const WIDEST = 760;

interface Arrow {
  readonly from: string;
  readonly to: string;
  readonly label: string;
  readonly delayed: boolean;
}

interface Box {
  readonly id: string;
  readonly kind: 'compartment' | 'algebraic' | 'port';
  /** The diagonal entry of a compartment. */
  readonly rate: string;
}

type Drawing = Graph<GraphLabel, NodeLabel, EdgeLabel>;

function script(value: number, digits: string): string {
  return `${value}`.replace('-', '⁻').replace(/\d/g, (digit) => digits[Number(digit)]);
}

function nameOf({ letter, index }: Signal): string {
  return letter + script(index + 1, '₀₁₂₃₄₅₆₇₈₉');
}

function power(name: string, exponent: number): string {
  return exponent === 0 ? '' : exponent === 1 ? name : name + script(exponent, '⁰¹²³⁴⁵⁶⁷⁸⁹');
}

function labelOf(terms: readonly Term[], writer: Typesetter): string {
  const written = terms.map(({ gain, advance, delay }) => {
    const powers = writer.x === 'z' ? power('z', advance - delay) : power('s', advance) + power(writer.w, delay);
    return powers !== '' && Q.equals(gain, Q.ONE) ? powers : `${writer.number(gain, LONGEST_GAIN)} ${powers}`.trim();
  });
  return written.join(' + ').replaceAll('+ -', '- ').replaceAll('-', '−');
}

function partsOf({ signal, isCompartment, terms }: Node, writer: Typesetter): { box: Box; arrows: Arrow[] } {
  const to = nameOf(signal);
  const isRate = (term: Term): boolean => isCompartment && nameOf(term.from) === to;
  const sources = new Set(terms.filter((term) => !isRate(term)).map((term) => nameOf(term.from)));
  const arrows = [...sources].map((from) => {
    const parallel = terms.filter((term) => nameOf(term.from) === from);
    return { from, to, label: labelOf(parallel, writer), delayed: parallel.some((term) => term.delay > 0) };
  });
  const kind = isCompartment ? 'compartment' : signal.letter === 'x' ? 'algebraic' : 'port';
  return { box: { id: to, kind, rate: labelOf(terms.filter(isRate), writer) }, arrows };
}

function arrange(boxes: readonly Box[], arrows: readonly Arrow[], rankdir: 'LR' | 'TB'): Drawing {
  const graph: Drawing = new Graph();
  graph.setGraph({ rankdir, nodesep: 22, edgesep: 14, ranksep: 34, marginx: 4, marginy: 6 });
  for (const { id, kind, rate } of boxes) {
    const width = Math.max(46, rate.length * LETTER_WIDTH + 14);
    graph.setNode(id, kind === 'port' ? { width: 26, height: 26 } : { width, height: 44 });
  }
  for (const { from, to, label } of arrows) {
    // Heavier arrows come out straighter, and the chains of states are what the eye should follow.
    const weight = from.startsWith('x') && to.startsWith('x') ? 6 : 1;
    graph.setEdge(from, to, { weight, width: label.length * LETTER_WIDTH + 4, height: 14, labelpos: 'c' });
  }
  layout(graph);
  return graph;
}

function drawBox({ id, kind, rate }: Box, graph: Drawing): Html {
  const { x = 0, y = 0, width, height } = graph.node(id);
  return markup`<g class="${kind}" transform="translate(${x} ${y})">
    <rect x="${-width / 2}" y="${-height / 2}" width="${width}" height="${height}" rx="9"/>
    <text class="name" y="${rate ? -9 : -1}">${id}</text>${rate !== '' && markup`<text y="11">${rate}</text>`}
  </g>`;
}

/** The arrow must not show through, or 1.2 reads as 1:2. */
function drawGain({ label }: Arrow, { x = 0, y = 0, width = 0, height = 0 }: EdgeLabel): Html {
  return markup`<g class="gain" transform="translate(${x} ${y})">
    <rect x="${-width / 2}" y="${-height / 2}" width="${width}" height="${height}"/><text>${label}</text>
  </g>`;
}

const curve = line<Point>(
  (point) => point.x,
  (point) => point.y,
)
  .curve(curveBasis)
  .digits(1);

function draw(boxes: readonly Box[], arrows: readonly Arrow[], graph: Drawing): Html {
  const { width = 0, height = 0 } = graph.graph();
  const placed = arrows.map((arrow) => ({ arrow, edge: graph.edge(arrow.from, arrow.to) }));
  return markup`<svg class="diagram" role="img" aria-label="Compartment diagram" width="${width}" viewBox="0 0 ${width} ${height}">
    <marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
      <path d="M0 0L8 4L0 8z"/>
    </marker>
    ${placed.map(
      ({ arrow, edge }) =>
        markup`<path class="arrow${arrow.delayed && ' delayed'}" marker-end="url(#head)" d="${curve(edge.points ?? []) ?? ''}"/>`,
    )}
    ${boxes.map((box) => drawBox(box, graph))}
    ${placed.map(({ arrow, edge }) => drawGain(arrow, edge))}
  </svg>`;
}

function isTooLarge(system: StateSpace): boolean {
  if (orderOf(system) + inputsOf(system) + outputsOf(system) > MOST_SIGNALS) return true;
  const entries = namedMatrices(system).flatMap(({ matrix }) => matrix.flat());
  return entries.filter((entry) => !Q.isZero(entry)).length > MOST_ENTRIES;
}

export function diagram(system: StateSpace, writer: Typesetter): Html {
  if (isTooLarge(system)) return remark(`With ${orderOf(system)} states, the diagram has too many arrows to read.`);
  const parts = flowsOf(system)?.map((node) => partsOf(node, writer));
  if (!parts) return remark('These equations cannot be solved for one state each, so there is no diagram.');
  const [boxes, arrows] = [parts.map(({ box }) => box), parts.flatMap((part) => part.arrows)];
  const across = arrange(boxes, arrows, 'LR');
  const graph = (across.graph().width ?? 0) > WIDEST ? arrange(boxes, arrows, 'TB') : across;
  const legend = [
    boxes.some(({ rate }) => rate !== '') && 'The number in a compartment is its diagonal entry.',
    boxes.some(({ kind }) => kind === 'algebraic') && 'A dotted state stores nothing: it is the sum of its arrows.',
    arrows.some(({ delayed }) => delayed) && 'A dashed arrow is delayed.',
  ];
  return markup`${draw(boxes, arrows, graph)}${remark(legend.filter(Boolean).join(' '))}`;
}
