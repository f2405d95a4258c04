/** Where every state is an input and an output, the first Markov parameters are I and A. That settles all without a transfer. */
import { formatBrief } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import { undelayed } from '../../algebra/quasi/terms.js';
import { checkPositivity } from '../../systems/positivity/index.js';
import { hasDelays, orderOf } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import type { Outcome } from '../forms/form.js';
import { refuted } from '../forms/form.js';
import type { Problem } from '../problem.js';
import { NEVER_NEGATIVE } from '../search/witness/witness.js';
import { asGiven } from './given.js';

/** A single state is left to the usual witnesses, whose words suit one input and one output. */
function isStateMatrix(system: AnySystem): boolean {
  const isIdentity = (matrix: M.Matrix): boolean =>
    matrix.length === M.width(matrix) && M.equals(matrix, M.identity(orderOf(system)));
  const { E, B, C, D } = system;
  return orderOf(system) > 1 && !E && isIdentity(C) && isIdentity(undelayed(B)) && M.isZero(undelayed(D)) && !hasDelays(system);
}

/** Undefined for any other system, and for a request with a form or options. */
export function ofStateMatrix({ target, request }: Problem): Outcome<AnySystem> | undefined {
  const isPlain = request.form === 'general' && !request.structure && Object.keys(request.options).length === 0;
  if (!isPlain || target.kind !== 'matrices' || !isStateMatrix(target.system)) return undefined;
  const { system } = target;
  const entry = checkPositivity(system).at(0)?.place?.entry;
  const own = entry ? undefined : asGiven(system);
  // The Markov parameter I has full rank, so no realization has fewer states.
  if (!entry) return own && { ...own, lowerBound: orderOf(system) };
  const [place, value] = [`(${entry.row + 1}, ${entry.column + 1})`, formatBrief(undelayed(system.A)[entry.row][entry.column])];
  const course =
    system.domain === 'continuous' ? `starts at 0 with the slope A${place} = ${value}` : `is A${place} = ${value} at step 2`;
  const reason = `In entry ${place}, the impulse response ${course}. ${NEVER_NEGATIVE}`;
  return refuted(reason, { culprit: { entry } });
}
