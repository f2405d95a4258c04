/** The RC ladder Z = 1/(sC1 + 1/(R1 + 1/(sC2 + …))). */
import * as M from '../../../algebra/matrix.js';
import { negate, ONE, sum, ZERO } from '../../../expression/build.js';
import type { Expression } from '../../../expression/tree.js';
import type { Ratio } from '../../../systems/markov.js';
import { cauerLadder } from '../../../systems/rc-networks.js';
import type { TransferForm } from '../form.js';
import type { Parameter } from '../../../verdicts/verdict.js';
import { fromExponentials, oneOver } from './exponentials.js';
import type { PhysicalModel } from './exponentials.js';
import { catenary } from './rate-constants.js';

interface Rung {
  readonly C: Parameter;
  readonly R: Parameter;
}

function rungsOf(ratio: Ratio): Rung[] {
  return cauerLadder(ratio).map(({ R, C }, k, { length }) => {
    const [node, next] = [k + 1, k === length - 1 ? 'the ambient' : `node ${k + 2}`];
    return {
      C: { name: `C${node}`, value: C, meaning: `capacity of node ${node}` },
      R: { name: `R${node}`, value: R, meaning: `resistance from node ${node} to ${next}` },
    };
  });
}

export function cauerModel(ratio: Ratio): PhysicalModel {
  const rungs = rungsOf(ratio);
  const A = M.build(rungs.length, rungs.length, (i, j): Expression => {
    const through = ({ R }: Rung): Expression => oneOver(R, rungs[i].C);
    if (i === j) return negate(sum(rungs.slice(Math.max(i - 1, 0), i + 1).map(through)));
    return Math.abs(i - j) === 1 ? through(rungs[Math.min(i, j)]) : ZERO;
  });
  return {
    parameters: rungs.flatMap(({ C, R }) => [C, R]),
    A,
    fed: oneOver(rungs[0].C),
    read: ONE,
    note: 'The states are the temperatures of the nodes above the ambient. The input is the power into node 1, and the output its temperature.',
    step: { title: 'Ladder', text: 'The transfer is written as the continued fraction 1/(s·C1 + 1/(R1 + 1/(s·C2 + …))).' },
  };
}

export const cauer: TransferForm = {
  ...catenary,
  name: 'cauer',
  summary:
    'The RC ladder of a thermal impedance, with temperatures as its states: C1, R1, C2, R2, … For a sum of decaying exponentials.',
  build: (transfer) => fromExponentials('cauer', transfer, cauerModel),
};
