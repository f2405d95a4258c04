/** The stages of `general`, in their order: exact forms, the least order, any order, and then the orders between. */
import * as M from '../../algebra/matrix.js';
import { byCascade, byLongChain, chainAtBound, chainNearPoles, chainsAboveBound } from './chains/index.js';
import { closedForms } from './closed-forms/index.js';
import { delayedFlowsFit, exactCone, hessenbergFit, similarityFit } from './fit/index.js';
import { cutFlows, cutOutput } from './loops/index.js';
import { byDeadTimes, byEarlySamples, hasDeadTimes } from './splits/dead-times.js';
import { byFeedback } from './splits/feedback.js';
import { byConnections, byCycles, byOwnPoles, byPartition, byPhases, withoutRepeats } from './splits/index.js';
import type { SearchStage, SearchTask } from './task.js';

const isMatrix = ({ transfer: { entries } }: SearchTask): boolean => entries.length * M.width(entries) > 1;

const unfinished = (task: SearchTask): boolean => !task.isDone;
const undelayed = (task: SearchTask): boolean => !task.isDone && !task.hasLoop;
const undelayedMatrix = (task: SearchTask): boolean => undelayed(task) && isMatrix(task);
/** Also where the order is the least already, since delay lines give shorter numbers. */
const withDeadTimes = (task: SearchTask): boolean =>
  hasDeadTimes(task.transfer) && (undelayed(task) || !task.search.context.hasty);
/** One input or one output, and no delay in a loop. */
const vector = (task: SearchTask): boolean => !task.isDone && task.column !== undefined;
const vectorOrLong = (task: SearchTask): boolean => task.column !== undefined && !task.isSettled;
const scalar = (task: SearchTask): boolean => vector(task) && !isMatrix(task);
const mimo = (task: SearchTask): boolean => undelayed(task) && task.column === undefined;
const loop = (task: SearchTask): boolean => !task.isDone && task.hasLoop;
const scalarLoop = (task: SearchTask): boolean => loop(task) && !isMatrix(task);
/** A delay cannot move to C, so with one in a loop a chain serves a single output. */
const chain = (task: SearchTask): boolean => vector(task) || (loop(task) && task.transfer.entries.length === 1);
const connectable = (task: SearchTask): boolean =>
  vector(task) || scalarLoop(task) || (task.column !== undefined && task.hasLongEntry);
const matrix = (task: SearchTask): boolean => !task.isDone && isMatrix(task);

// prettier-ignore
export const STAGES: readonly SearchStage[] = [
  { name: 'closed forms',                share: 0.4,  run: closedForms,      applies: unfinished },
  { name: 'delay lines',                 share: 0.3,  run: byDeadTimes,      applies: withDeadTimes },
  { name: 'decoupled columns or rows',   share: 0.3,  run: byOwnPoles,       applies: undelayedMatrix },
  { name: 'output feedback',             share: 0.3,  run: byFeedback,       applies: scalar },
  { name: 'sum of cycles',               share: 0.2,  run: byCycles,         applies: vector },
  { name: 'redundant inputs or outputs', share: 0.8,  run: withoutRepeats,   applies: mimo },
  { name: 'series or parallel parts',    share: 0.15, run: byConnections,    applies: connectable },
  { name: 'perturbed bidiagonal form',   share: 0.15, run: chainNearPoles,   applies: vector },
  { name: 'opened delay loop',           share: 0.3,  run: cutFlows,         applies: loop },
  { name: 'chain with feedback',         share: 0.2,  run: chainAtBound,     applies: vectorOrLong },
  { name: 'Hessenberg fit',              share: 0.3,  run: hessenbergFit,    applies: chain },
  { name: 'fit of delayed flows',        share: 0.3,  run: delayedFlowsFit,  applies: loop },
  { name: 'similarity transformation',   share: 0.53, run: similarityFit,    applies: mimo },
  { name: 'opened output loop',          share: 0.15, run: cutOutput,        applies: scalarLoop },
  { name: 'long chain',                  share: 0.06, run: byLongChain,      applies: vector },
  { name: 'cascade of cycles',           share: 0.15, run: byCascade,        applies: vector },
  { name: 'polyphase decomposition',     share: 0.15, run: byPhases,         applies: vector },
  { name: 'partition of the matrix',     share: 0.5,  run: byPartition,      applies: matrix },
  { name: 'invariant cone',              share: 0.55, run: exactCone,        applies: mimo },
  { name: 'shift register',              share: 0.2,  run: byEarlySamples,   applies: vector },
  { name: 'chains above the bound',      share: 0.12, run: chainsAboveBound, applies: vector },
];
