/**
 * A layout for many states in a narrow panel: one column of boxes. Arrows between neighbours run straight. The others that
 * leave or enter one box share a trunk beside the column, as the arteries and veins of a physiological model are drawn.
 */
import { labelSize, LINE_HEIGHT, LOSS_LENGTH, lossAt, MARGIN, sizeOf } from './layout.js';
import type { Drawing } from './layout.js';
import type { Arrow, Box, DiagramParts } from './parts.js';

/** Left and right, as signs of x. */
type Side = -1 | 1;

interface Trunk {
  /** The end that its arrows share. */
  readonly hub: 'from' | 'to';
  readonly arrows: readonly Arrow[];
  readonly side: Side;
}

/** In pixels: between boxes, between trunks, the radius of a bend, and the bare line on either side of a label. */
const [GAP, LANE, BEND, CLEARANCE] = [7, 9, 5, 10];
/** In pixels: the height that a box has beyond its text, and beyond the arrows at its side. */
const PADDING = { text: 9, arrows: 4 };
/** In pixels: the height that a trunk takes at its box, and how far a straight arrow stands from its label and from the middle where one comes back. */
const [TRUNK_HEIGHT, TO_LABEL, TWO_WAYS] = [12, 5, 7];

/** Depth first, which keeps the links of a chain next to each other. Outputs come last. */
function inOrder({ boxes, arrows }: DiagramParts): Box[] {
  const seen = new Set<Box>();
  const visit = (box: Box): void => {
    if (seen.has(box) || box.letter === 'y') return;
    seen.add(box);
    boxes.filter(({ id }) => arrows.some(({ from, to }) => from === box.id && to === id)).forEach(visit);
  };
  [...boxes.filter(({ letter }) => letter === 'u'), ...boxes].forEach(visit);
  return [...new Set([...seen, ...boxes])];
}

/** The largest first. Those that hand out are on the left, and those that collect on the right. */
function trunksOf(arrows: readonly Arrow[], rowOf: (id: string) => number): Trunk[] {
  if (arrows.length === 0) return [];
  const candidates = arrows.flatMap((arrow) =>
    (rowOf(arrow.from) < rowOf(arrow.to) ? (['from', 'to'] as const) : (['to', 'from'] as const)).map((hub): Trunk => {
      const isAlike = (other: Arrow): boolean =>
        other[hub] === arrow[hub] && other.kind === arrow.kind && other.delayed === arrow.delayed;
      return { hub, arrows: arrows.filter(isAlike), side: hub === 'from' ? -1 : 1 };
    }),
  );
  const best = candidates.reduce((a, b) => (b.arrows.length > a.arrows.length ? b : a));
  const rest = arrows.filter((arrow) => !best.arrows.includes(arrow));
  return [best, ...trunksOf(rest, rowOf)];
}

/** Out from a box, along a trunk at `lane`, and in to another. */
function around([x0, y0]: readonly number[], [x1, y1]: readonly number[], lane: number): string {
  const [inner, bend] = [lane - Math.sign(lane - x0) * BEND, Math.sign(y1 - y0) * BEND];
  return `M${x0},${y0}L${inner},${y0}C${lane},${y0},${lane},${y0},${lane},${y0 + bend}L${lane},${y1 - bend}C${lane},${y1},${lane},${y1},${inner},${y1}L${x1},${y1}`;
}

export function arrangeInColumn(parts: DiagramParts): Drawing {
  const ordered = inOrder(parts);
  const rowOf = (id: string): number => ordered.findIndex((box) => box.id === id);
  const distance = ({ from, to }: Arrow): number => Math.abs(rowOf(from) - rowOf(to));
  const losses = parts.arrows.filter(({ kind }) => kind === 'loss');
  const steps = parts.arrows.filter((arrow) => distance(arrow) === 1);
  const others = parts.arrows.filter((arrow) => !losses.includes(arrow) && !steps.includes(arrow));
  const trunks = trunksOf(others, rowOf);

  // Each side of a box has a place for every trunk that starts there, and for every label that ends there.
  const places = [
    ...trunks.flatMap((trunk) => {
      const { hub, arrows, side } = trunk;
      const ends = arrows.map((arrow) => ({
        owner: arrow,
        id: arrow[hub === 'from' ? 'to' : 'from'],
        side,
        ...labelSize(arrow),
      }));
      return [{ owner: trunk, id: arrows[0][hub], side, width: 0, height: TRUNK_HEIGHT }, ...ends];
    }),
    ...losses.map((arrow) => ({
      owner: arrow,
      id: arrow.from,
      side: 1,
      ...labelSize(arrow),
      width: labelSize(arrow).width + LOSS_LENGTH - CLEARANCE,
    })),
  ];
  const placesAt = (id: string, side: number): typeof places => places.filter((place) => place.id === id && place.side === side);
  const heightOf = (own: typeof places): number => own.reduce((sum, { height }) => sum + height, 0);
  const width = 2 * Math.ceil(Math.max(...ordered.map((box) => sizeOf(box).width)) / 2);
  const heightAt = new Map<Arrow | Trunk, number>();
  let bottom = MARGIN - GAP;
  const rows = ordered.map((box, row) => {
    const above = steps.filter(({ from, to }) => Math.max(rowOf(from), rowOf(to)) === row);
    const sides = [placesAt(box.id, -1), placesAt(box.id, 1)];
    const height = Math.max(box.lines.length * LINE_HEIGHT + PADDING.text, ...sides.map((own) => heightOf(own) + PADDING.arrows));
    const y = bottom + GAP + Math.max(0, ...above.map((arrow) => labelSize(arrow).height - 2)) + height / 2;
    for (const own of sides)
      own.forEach((place, k) => heightAt.set(place.owner, y - heightOf(own) / 2 + heightOf(own.slice(0, k)) + place.height / 2));
    bottom = y + height / 2;
    return { ...box, y, height, width: box.kind === 'port' ? sizeOf(box).width : width };
  });

  // A label between two boxes stands left of an arrow that goes down, and right of one that goes up.
  const sideOf = ({ from, to }: Arrow): Side => (rowOf(from) < rowOf(to) ? -1 : 1);
  const offsetOf = (arrow: Arrow): number =>
    steps.some(({ from, to }) => from === arrow.to && to === arrow.from) ? TWO_WAYS : 0;
  const roomOn = (side: Side): number =>
    Math.max(
      width / 2,
      ...places.flatMap((place) => (place.side === side ? width / 2 + place.width + 2 * CLEARANCE : [])),
      ...steps.flatMap((arrow) => (sideOf(arrow) === side ? offsetOf(arrow) + labelSize(arrow).width + CLEARANCE : [])),
    );
  // Shorter trunks lie further in, so that fewer arrows cross.
  const spans = trunks
    .map((trunk) => {
      const heights = [trunk, ...trunk.arrows].map((owner) => heightAt.get(owner) ?? 0);
      return { trunk, top: Math.min(...heights), end: Math.max(...heights), lane: 0 };
    })
    .sort((a, b) => a.end - a.top - (b.end - b.top));
  spans.forEach((span, k) => {
    const met = spans
      .slice(0, k)
      .filter(({ trunk, top, end }) => trunk.side === span.trunk.side && top <= span.end && span.top <= end);
    while (met.some(({ lane }) => lane === span.lane)) span.lane++;
  });
  const reach = (side: Side): number =>
    Math.ceil(roomOn(side) + LANE * Math.max(0, ...spans.flatMap(({ trunk, lane }) => (trunk.side === side ? lane : []))));
  const x = MARGIN + reach(-1);
  const edge = (id: string, side: Side): number => Math.round(x + (side * rows[rowOf(id)].width) / 2);

  const alongTrunks = spans.flatMap(({ trunk, lane }) =>
    trunk.arrows.map((arrow) => {
      const [{ side, hub }, size, own, shared] = [trunk, labelSize(arrow), heightAt.get(arrow) ?? 0, heightAt.get(trunk) ?? 0];
      const [start, end] = hub === 'from' ? [shared, own] : [own, shared];
      const across = Math.round(x + side * (roomOn(side) + LANE * lane));
      const path = around([edge(arrow.from, side), start], [edge(arrow.to, side), end], across);
      return { ...arrow, ...size, x: x + side * (width / 2 + CLEARANCE + size.width / 2), y: own, path };
    }),
  );
  const straight = steps.map((arrow) => {
    const [side, size, from, to] = [sideOf(arrow), labelSize(arrow), rows[rowOf(arrow.from)], rows[rowOf(arrow.to)]];
    const [across, start, end] = [x + side * offsetOf(arrow), from.y - (side * from.height) / 2, to.y + (side * to.height) / 2];
    const path = `M${across},${start}L${across},${end}`;
    return { ...arrow, ...size, x: across + side * (TO_LABEL + size.width / 2), y: (start + end) / 2, path };
  });
  const lost = losses.map((arrow) => lossAt(arrow, edge(arrow.from, 1), heightAt.get(arrow) ?? 0, false));
  return {
    width: x + reach(1) + MARGIN,
    height: bottom + MARGIN,
    boxes: rows.map((row) => ({ ...row, x })),
    arrows: [...alongTrunks, ...straight, ...lost],
  };
}
