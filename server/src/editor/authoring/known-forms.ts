import { FORMS, hasMatrices, solveJob } from '../../engine/index.js';
import { QUICK_STEPS } from '../../jobs/scheduler.js';
import { modelNamed } from '../../language/analysis.js';
import type { Realize } from '../../language/generated/ast.js';
import type { Revision } from '../workspace/revision.js';

/** For all forms together. Only a few quick jobs fit into the moment before the list must show. */
const STEPS = 4 * QUICK_STEPS;

/**
 * For each form whose verdict on the target is known or quick to find, whether it works. It never waits:
 * the other forms are left out, and tried in the background for the next time.
 */
export function knownForms(revision: Revision, realize: Realize): Map<string, boolean> {
  const model = modelNamed(revision.analysis, realize);
  if (!model) return new Map();
  const lookup = revision.lookup('spare', STEPS);
  return new Map(
    FORMS.flatMap(({ name: form }) => {
      const verdict = lookup(solveJob(model, { form, options: {} }, revision.analysis.budget));
      return verdict && verdict.status !== 'undecided' ? [[form, hasMatrices(verdict)] as const] : [];
    }),
  );
}
