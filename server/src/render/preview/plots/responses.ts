/** The impulse and step responses to draw. The system's never come from a body, which may be wrong. */
import * as B from '../../../algebra/bivariate.js';
import * as G from '../../../algebra/quasi/function.js';
import * as Q from '../../../algebra/rational.js';
import type { QuasiFunction } from '../../../algebra/rational-function.js';
import { isRetarded } from '../../../systems/split.js';
import { orderOf } from '../../../systems/state-space.js';
import type { AnySystem } from '../../../systems/state-space.js';
import { entriesOf } from '../../../systems/transfer.js';
import type { AnyTransfer, Entry } from '../../../systems/transfer.js';
import { transferOf } from '../../../systems/transfer-of.js';
import type { Report } from '../../report.js';
import { observerForm, floatSystemOf } from '../../../systems/response/float-system.js';
import type { FloatSystem } from '../../../systems/response/float-system.js';
import { discreteResponse, simulationOf } from '../../../systems/response/index.js';
import type { ResponseCurves } from '../../../systems/response/index.js';
import type { Curve, TestSignal } from '../../../systems/response/simulate.js';
import { LARGEST_DRAWN } from './chart.js';
import { joinCurves, sampleCount, timingOf } from './timing.js';
import type { Timing } from './timing.js';

export interface PlottedResponses {
  readonly entries: readonly Entry[];
  /** The system's, for each entry. */
  readonly curves: readonly ResponseCurves[];
  readonly logarithmicFrom?: number;
  /** Those of other matrices, for the same entries and times. */
  readonly of: (system: AnySystem) => ResponseCurves[] | undefined;
}

/** The entry at fault. */
export interface MarkedEntry {
  readonly entry: Entry;
  readonly time?: number;
}

/** More could not be told apart by colour. */
export const MOST_CURVES = 6;
/** Past this order, floats lose the response of a companion matrix. */
const MOST_COMPANION_ORDER = 30;
/** The matrix exponential costs the cube of the order, and a preview must not lag. */
const MOST_ORDER = 48;
/** Up to this order, a companion matrix for each entry is cheaper than the matrices of the whole. */
const LOW_ORDER = 12;

function isSimulable(system: AnySystem): boolean {
  return !system.E && orderOf(system) <= MOST_ORDER;
}

/** Matrices with this very transfer are better conditioned than its coefficients. */
function matricesOf({ target, verdict }: Report): AnySystem | undefined {
  const systems = [
    target.kind === 'matrices' && target.system,
    verdict?.status === 'realized' && verdict.exact && verdict.system,
  ];
  return systems.filter((system) => system !== false).find(isSimulable);
}

function simulate(
  { alpha }: Report,
  floats: FloatSystem,
  entries: readonly Entry[],
  timing: Timing,
): ResponseCurves[] | undefined {
  const outputs = Math.max(...entries.map(({ row }) => row)) + 1;
  const runs = timing.grids.map((grid) => simulationOf(floats, outputs, grid, alpha && Q.toFloat(alpha)));
  if (!runs.every((run) => run !== undefined)) return undefined;
  const curve = (kind: TestSignal, { row, column }: Entry): Curve =>
    joinCurves(
      runs.map((run) => run(kind, column)[row]),
      timing,
    );
  return entries.map((entry) => ({ impulse: curve('impulse', entry), step: curve('step', entry) }));
}

/** At a fractional order, the polynomial part responds with more than impulses, and cannot be left out. */
function canSimulate({ alpha }: Report, value: QuasiFunction): boolean {
  const order = B.degreeInX(value.denominator);
  return isRetarded(value) && order <= MOST_COMPANION_ORDER && !(alpha && B.degreeInX(value.numerator) > order);
}

function simulateEach(report: Report, values: readonly QuasiFunction[], timing: Timing): ResponseCurves[] | undefined {
  if (!values.every((value) => canSimulate(report, value))) return undefined;
  const responses = values.map((value) => simulate(report, observerForm(value), [{ row: 0, column: 0 }], timing)?.[0]);
  return responses.every((response) => response !== undefined) ? responses : undefined;
}

/** The first nonzero entries of the wanted inputs, led by the one at fault. Undefined where floats cannot follow the system. */
export function responsesOf(
  report: Report,
  transfer: AnyTransfer,
  witness?: MarkedEntry,
  isWanted: (input: number) => boolean = () => true,
): PlottedResponses | undefined {
  const isWitness = ({ row, column }: Entry): boolean => row === witness?.entry.row && column === witness.entry.column;
  const others = entriesOf(transfer.entries).filter(
    ({ entry, value }) => isWanted(entry.column) && !isWitness(entry) && !B.isZero(value.numerator),
  );
  const entries = [...(witness ? [witness.entry] : []), ...others.map(({ entry }) => entry)].slice(0, MOST_CURVES);
  if (entries.length === 0) return { entries, curves: [], of: () => [] };
  const valuesIn = (matrix: AnyTransfer): QuasiFunction[] => entries.map(({ row, column }) => matrix.entries[row][column]);
  const values = valuesIn(transfer);
  const timing = transfer.domain === 'continuous' ? timingOf(report, values, witness?.time) : undefined;
  if (timing?.grids.some(({ step, count }) => !(step > 0 && Number.isFinite(count)))) return undefined;
  const ofTransfer = (matrix: AnyTransfer | undefined): ResponseCurves[] | undefined => {
    if (!matrix) return undefined;
    if (timing) return simulateEach(report, valuesIn(matrix), timing);
    return valuesIn(matrix).map((value) => discreteResponse(G.ranked(value), sampleCount(report, values, witness?.time)));
  };
  const of = (system: AnySystem): ResponseCurves[] | undefined =>
    timing && isSimulable(system) ? simulate(report, floatSystemOf(system), entries, timing) : ofTransfer(transferOf(system));
  const isLow = values.every((value) => canSimulate(report, value) && B.degreeInX(value.denominator) <= LOW_ORDER);
  const system = timing && !isLow ? matricesOf(report) : undefined;
  const curves = system ? of(system) : ofTransfer(transfer);
  const isDrawable = (curve: Curve): boolean => curve.every(([, value]) => Math.abs(value) < LARGEST_DRAWN);
  if (!curves?.every(({ impulse, step }) => isDrawable(impulse) && isDrawable(step))) return undefined;
  return { entries, curves, logarithmicFrom: timing?.logarithmicFrom, of };
}
