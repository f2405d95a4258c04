/** The compartment diagram of a realization. */
import { counted } from '../../../algebra/format.js';
import * as Q from '../../../algebra/rational.js';
import type { DiagramFormat } from '../../../protocol.js';
import { inputsOf, orderOf, outputsOf } from '../../../systems/state-space.js';
import type { Report } from '../../report.js';
import { isNumber } from '../../../expression/build.js';
import type { Shown } from '../../shown.js';
import { markup, remark, section } from '../html.js';
import type { Html } from '../html.js';
import type { Typesetter } from '../typeset.js';
import { arrangeInColumn } from './column.js';
import { arrange } from './layout.js';
import type { Drawing } from './layout.js';
import { partsOf } from './parts.js';
import type { DiagramParts } from './parts.js';
import { svgOf } from './svg.js';
import { tikzOf } from './tikz.js';

/** A larger diagram is slow to lay out, and too tangled to read. */
const MOST_SIGNALS = 30;
const MOST_ENTRIES = 90;
/** In pixels: the room in a side panel, and the text width of a page. */
const [NARROW, PAGE] = [310, 640];
/** In pixels: the height of a panel. */
const TALL = 800;
/** media/preview.js shrinks a drawing by up to this factor. */
const MOST_SHRINKING = 1.25;

function isTooLarge({ system, tables }: Shown): boolean {
  const ports = (letter: string, count: number): number => (tables.some((table) => table.letter === letter) ? count : 0);
  if (orderOf(system) + ports('B', inputsOf(system)) + ports('C', outputsOf(system)) > MOST_SIGNALS) return true;
  return tables.flatMap(({ cells }) => cells.flat()).filter((cell) => !isNumber(cell, Q.ZERO)).length > MOST_ENTRIES;
}

function legendOf({ boxes, arrows, conserves }: DiagramParts, { system }: Shown): string {
  const flow = system.domain === 'discrete' ? 'the share of it that moves in one step' : 'a flow, at that rate';
  const sentences = [
    conserves && `An arrow from a compartment is ${flow}.`,
    arrows.some(({ kind }) => kind === 'loss') && 'One that leads nowhere is a loss.',
    conserves && arrows.some(({ kind }) => kind === 'reading') && 'An output only reads, and takes nothing away.',
    !conserves &&
      boxes.some(({ lines }) => lines.length > 1) &&
      'The arrows are gains, not flows of material, and the number in a box is its diagonal entry.',
    boxes.some(({ kind }) => kind === 'algebraic') && 'A dotted state stores nothing: it is the sum of its arrows.',
    arrows.some(({ delayed }) => delayed) && 'A dashed arrow is delayed.',
  ];
  return sentences.filter(Boolean).join(' ');
}

function saveButton(format: DiagramFormat, label: string, text: string): Html {
  return markup`<button data-save="${format}" data-text="${text}">Save as ${label}…</button>`;
}

/** The drawing for a wide panel, and another for a narrow one where that helps. */
function drawingsOf(parts: DiagramParts): { across: Drawing; down?: Drawing } {
  const overflow = ({ width, height }: Drawing): number => Math.max(width / NARROW, height / TALL);
  const across = arrange(parts, 'LR');
  const tall = across.width > NARROW ? arrange(parts, 'TB') : across;
  const narrow = tall.width < across.width ? tall : across;
  const column = overflow(narrow) > MOST_SHRINKING ? arrangeInColumn(parts) : narrow;
  if (overflow(column) >= overflow(narrow)) return { across, down: narrow === across ? undefined : narrow };
  return across.height > TALL ? { across: column } : { across, down: column };
}

export function diagram(report: Report, shown: Shown, writer: Typesetter): Html {
  const title = shown.origin === 'computed' ? 'Computed compartments' : 'Compartments';
  if (isTooLarge(shown)) {
    return section(title, remark(`With ${counted(orderOf(shown.system), 'state')}, the diagram has too many arrows to read.`));
  }
  const parts = partsOf(report, shown, writer);
  if (!parts) return section(title, remark('These equations cannot be solved for one state each, so there is no diagram.'));
  const { across, down } = drawingsOf(parts);
  const saved = across.width > PAGE && down ? down : across;
  // media/preview.js shows the one that fits.
  const drawings = markup`<div class="drawings">${svgOf(across, 'across')}${down && svgOf(down, 'down')}</div>`;
  const buttons = [saveButton('svg', 'SVG', `${svgOf(saved, 'saved').markup}\n`), saveButton('tikz', 'TikZ', tikzOf(saved))];
  return section(title, [drawings, remark(legendOf(parts, shown))], buttons);
}
