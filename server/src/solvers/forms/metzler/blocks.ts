/** A matrix for a polynomial, with a block for each group of its factors. */
import { irreducibleFactors, subsets } from '../../../algebra/factors/index.js';
import { abridge, formatPolynomial } from '../../../algebra/format.js';
import { indices, repeated } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import type { Matrix } from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import { isMetzler, patternMatrix } from './pattern.js';

/** For trying every grouping with blocks that take no search. */
export const STEPS_FOR_PLAIN_BLOCKS = 1e8;

export type Found = { readonly A: Matrix; readonly how: string };
type BlockFinder = (polynomial: Polynomial) => Matrix | undefined;

export function traceOf(polynomial: Polynomial): Q.Rational {
  return Q.neg(polynomial[P.degree(polynomial) - 1]);
}

export function withEqualDiagonal(polynomial: Polynomial): Matrix | undefined {
  const n = P.degree(polynomial);
  const A = patternMatrix(polynomial, new Array<Q.Rational>(n).fill(P.meanOfRoots(polynomial)));
  return isMetzler(A) ? A : undefined;
}

/** Groups the factors, the highest degree first and in groups as small as possible, so that each group has a block. */
function findBlocks(factors: readonly Polynomial[], blockFor: BlockFinder): Matrix[] | undefined {
  if (factors.length === 0) return [];
  const [first, ...others] = factors;
  for (let size = 0; size <= others.length; size++) {
    for (const partners of subsets(indices(others.length), size)) {
      const block = blockFor(P.product([first, ...partners.map((k) => others[k])]));
      const rest =
        block &&
        findBlocks(
          others.filter((_, k) => !partners.includes(k)),
          blockFor,
        );
      if (rest) return [...rest, block];
    }
  }
  return undefined;
}

export function fromFactors(polynomial: Polynomial, blockFor: BlockFinder): Found | undefined {
  const factors = repeated(irreducibleFactors(polynomial)).map(({ factor }) => factor);
  const known = new Map<string, Matrix | undefined>();
  const blocks = findBlocks(factors.reverse(), (group) => {
    const key = formatPolynomial(group, 's');
    if (!known.has(key)) known.set(key, blockFor(group));
    return known.get(key);
  });
  if (!blocks) return undefined;
  const sizes = abridge(blocks.map((block) => block.length).join(', '));
  return {
    A: M.blockDiagonal(blocks),
    how: blocks.length > 1 ? `A has blocks of sizes ${sizes}, for the factors.` : 'A search found the matrix.',
  };
}
