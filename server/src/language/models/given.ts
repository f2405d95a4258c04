/** The matrices of a block, each with the text that its entries came from. */
import * as M from '../../algebra/matrix.js';
import { coefficientsIn } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Letter } from '../../systems/state-space.js';
import type { Entry } from '../../systems/transfer.js';
import type { Span } from '../diagnostic.js';
import type { Block, Field } from '../generated/ast.js';
import { following, nameSpan, spanOf } from '../nodes.js';
import { summed } from '../values/operations.js';
import * as S from '../values/scalar.js';
import { commonSymbols, inSymbols } from '../values/units.js';
import type { Value } from '../values/value.js';
import { shapeOf } from './equations.js';
import type { Contribution, BlockEquations } from './equations.js';
import { locateEntry } from './locate.js';
import { packed } from './packed.js';

export interface Slot {
  readonly letter: Letter;
  /** The number in its name. */
  readonly delay: bigint;
}

export interface GivenMatrix extends Slot {
  readonly name: string;
  readonly value: Value;
  /** Absent where the matrix comes from equations or flows. */
  readonly field?: Field;
  readonly nameSpan: Span;
  readonly span: Span;
  /** Undefined where the entry has no text of its own. */
  locate(entry: Entry): Span | undefined;
}

/** The letter and the delay that a field's name gives, if it names a matrix. */
export function slotOf(name: string): Slot | undefined {
  const match = /^([ABD])(0|[1-9]\d{0,99})?$|^([CE])$/.exec(name);
  return match ? { letter: (match[1] ?? match[3]) as Letter, delay: BigInt(match[2] ?? 0) } : undefined;
}

export function givenByField(field: Field, slot: Slot, value: Value): GivenMatrix {
  const locate = (entry: Entry): Span | undefined =>
    locateEntry(field.value, entry, { rows: value.rows.length, columns: M.width(value.rows) });
  return {
    ...slot,
    name: field.name,
    value,
    field,
    locate,
    get nameSpan(): Span {
      return nameSpan(field);
    },
    get span(): Span {
      return spanOf(field.value);
    },
  };
}

function subtracts({ parts }: Contribution): boolean {
  return parts.some(({ value: { rows } }) => coefficientsIn(S.toFunction(rows[0][0]).numerator).flat().some(Q.isNegative));
}

/** For equations without symbols. `owner` is where an error of the whole goes. */
export function givenByEquations({ names, contributions }: BlockEquations, block: Block, owner: Span): GivenMatrix[] {
  const now = following(block);
  return (['A', 'B', 'C', 'D'] as const).flatMap((letter) => {
    const [height, width] = shapeOf(letter, names);
    const own = contributions.filter((contribution) => contribution.letter === letter);
    const symbols = commonSymbols(
      own.flatMap(({ parts }) => parts.map(({ value }) => value)),
      owner,
    );
    const total = summed(symbols, (plus) => {
      const rows: S.Scalar[][] = M.zeros(height, width);
      for (const { row, column, parts, span } of own)
        for (const { value } of parts) rows[row][column] = plus(rows[row][column], inSymbols(value, symbols, span)[0][0], span);
      return rows;
    });
    const locate = ({ row, column }: Entry): Span | undefined => {
      const terms = own.filter((term) => term.row === row && term.column === column);
      // A delayed term is at fault before a loss on the diagonal is.
      const blamed =
        terms.find((term) => subtracts(term) && term.parts.some(({ value }) => value.variable)) ??
        terms.find(subtracts) ??
        terms.at(0);
      return blamed && now(blamed.span);
    };
    const given = {
      letter,
      delay: 0n,
      name: letter,
      value: packed(total, height * width),
      locate,
      get nameSpan(): Span {
        return now(owner);
      },
      get span(): Span {
        return now(owner);
      },
    };
    return height * width > 0 ? [given] : [];
  });
}
