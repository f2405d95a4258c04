import { Graph, layout } from '@dagrejs/dagre';
import type { EdgeLabel, GraphLabel, NodeLabel, Point } from '@dagrejs/dagre';
import { curveBasis, line } from 'd3-shape';
import * as Q from '../../algebra/rational.js';
import { inputsOf, orderOf, outputsOf } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import { flowsOf } from './flows.js';
import type { Flow, Term } from './flows.js';
import { elide, markup, note, subscript, superscript } from './html.js';
import type { Content, Html } from './html.js';
import type { Typesetter } from './typesetter.js';

/** Past these a diagram cannot be read, and its layout gets slow. */
const MOST_NODES = 24;
const MOST_ARROWS = 60;

const RADIUS = 17;
const LOOP_HEIGHT = 34;
const CHARACTER_WIDTH = 6.6;

const curve = line<Point>(
  (point) => point.x,
  (point) => point.y,
)
  .curve(curveBasis)
  .digits(1);

function labelOf({ terms }: Flow, discrete: boolean, setter: Typesetter): string {
  const power = (base: string, exponent: number): string =>
    exponent === 0 ? '' : base + (exponent === 1 ? '' : superscript(exponent));
  const text = ({ gain, advance, delay }: Term): string => {
    const powers = discrete ? power('z', advance - delay) : power(setter.delayName.slice(0, 12), delay) + power('s', advance);
    const size = powers && Q.equals(Q.abs(gain), Q.ONE) ? '' : setter.spell(Q.abs(gain), 8, 4);
    return `${Q.isNegative(gain) ? '−' : '+'} ${[size, powers].join(' ').trim()}`;
  };
  const texts = elide(terms, 4).map((term) => (term ? text(term) : '+ …'));
  return texts.join(' ').replace(/^\+ /, '').replace(/^− /, '−');
}

function kindOf({ from, to, terms }: Flow): string {
  // A state's own undelayed rate may be negative in a positive system.
  const negative = terms.some(({ gain, delay }) => Q.isNegative(gain) && (from !== to || delay !== 0));
  return `flow${terms.some(({ delay }) => delay > 0) ? ' delayed' : ''}${negative ? ' negative' : ''}`;
}

/** The point on a node's rim that faces `toward`. */
function rim(centre: Point, toward: Point): Point {
  const share = (RADIUS + 1) / (Math.hypot(toward.x - centre.x, toward.y - centre.y) || 1);
  return { x: centre.x + (toward.x - centre.x) * share, y: centre.y + (toward.y - centre.y) * share };
}

function arrow(flow: Flow, path: string, label: string, at: Point): Html {
  return markup`<g class="${kindOf(flow)}"><path d="${path}" marker-end="url(#arrowhead)"/><text x="${at.x}" y="${at.y}">${label}</text></g>`;
}

function draw(system: StateSpace, flows: readonly Flow[], algebraic: ReadonlySet<string>, setter: Typesetter): Html {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'LR', nodesep: 12, edgesep: 14, ranksep: 44, marginx: 6, marginy: 6 });
  const labels = new Map(flows.map((flow) => [flow, labelOf(flow, system.domain === 'discrete', setter)]));
  const widthOf = (flow: Flow): number => labels.get(flow)!.length * CHARACTER_WIDTH;
  const counts: Record<string, number> = { u: inputsOf(system), x: orderOf(system), y: outputsOf(system) };
  const names = Object.keys(counts).flatMap((kind) => Array.from({ length: counts[kind] }, (_, k) => `${kind}${k + 1}`));
  for (const name of names) {
    // dagre draws loops poorly, so it only keeps room for them.
    const loop = flows.find(({ from, to }) => from === name && to === name);
    graph.setNode(name, {
      width: Math.max(2 * RADIUS, loop ? widthOf(loop) : 0),
      height: 2 * (RADIUS + (loop ? LOOP_HEIGHT : 0)),
    });
  }
  for (const flow of flows.filter(({ from, to }) => from !== to)) {
    graph.setEdge(flow.from, flow.to, { width: widthOf(flow), height: 14, labelpos: 'c' });
  }
  layout(graph);

  const centreOf = (name: string): Point => graph.node(name) as Point;
  const arrows = flows.map((flow) => {
    const { x, y } = centreOf(flow.from);
    if (flow.from === flow.to) {
      const path = `M${x - 9},${y - 15}C${x - 22},${y - 44} ${x + 22},${y - 44} ${x + 9.5},${y - 16}`;
      return arrow(flow, path, labels.get(flow)!, { x, y: y - RADIUS - LOOP_HEIGHT + 6 });
    }
    const edge = graph.edge(flow.from, flow.to);
    const bends = edge.points!.slice(1, -1);
    const points = [rim({ x, y }, bends[0]), ...bends, rim(centreOf(flow.to), bends[bends.length - 1])];
    return arrow(flow, curve(points) ?? '', labels.get(flow)!, edge as Point);
  });
  const nodes = names.map((name) => {
    const { x, y } = centreOf(name);
    const kind = name[0] !== 'x' ? 'port' : algebraic.has(name) ? 'state algebraic' : 'state';
    const text = name[0] + (counts[name[0]] > 1 ? subscript(Number(name.slice(1))) : '');
    return markup`<g class="${kind}"><circle cx="${x}" cy="${y}" r="${RADIUS}"/><text x="${x}" y="${y}">${text}</text></g>`;
  });
  const { width = 0, height = 0 } = graph.graph();
  return markup`<div class="wide"><svg class="diagram" role="img" aria-label="Compartment diagram" width="${width}" viewBox="0 0 ${width} ${height}" data-style="min-width: ${0.7 * width}px">
<marker id="arrowhead" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="6" markerHeight="6" orient="auto"><path d="M0,0L8,4L0,8z"/></marker>
${arrows}${nodes}</svg></div>`;
}

/** The states as compartments, with the gains and delays on the arrows. */
export function compartmentDiagram(system: StateSpace, setter: Typesetter): Content {
  const nodes = inputsOf(system) + orderOf(system) + outputsOf(system);
  if (nodes > MOST_NODES) return note(`With ${nodes} inputs, states and outputs, the diagram is too large to draw.`);
  const found = flowsOf(system);
  if (!found)
    return note('An equation does not hold the state of its own number, so the matrices are not drawn as compartments.');
  const { flows, algebraic } = found;
  if (flows.length > MOST_ARROWS) return note(`With ${flows.length} arrows, the diagram is too dense to draw.`);
  const sum = system.domain === 'continuous' ? 'its rate of change' : 'its next value';
  const dashed = algebraic.size > 0 ? ' A dashed state stores nothing: it equals that sum.' : '';
  return [
    draw(system, flows, algebraic, setter),
    orderOf(system) > 0 && note(`The arrows into a state add up to ${sum}.${dashed}`),
  ];
}
