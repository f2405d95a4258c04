/** Writes a model as its author would: with initial values, and without the inputs and outputs that go without saying. */
import * as M from '../../algebra/matrix.js';
import { mapTerms, termsIn, undelayed } from '../../algebra/quasi/terms.js';
import type { InDelay } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import { isNumber } from '../../expression/build.js';
import { formatExpression } from '../../expression/text.js';
import type { Expression, ExpressionMatrix } from '../../expression/tree.js';
import type { ModelEntries, MemberLines } from '../../render/layouts.js';
import type { Implied } from '../models/ports.js';

/** `allowed` says which ports may be left out. They are where reading the text gives the same matrices again. */
export function impliedBy({ A, B, C, D }: ModelEntries, allowed: Implied, hasInitial: boolean): Implied {
  const order = undelayed(A).length;
  const isIdentity = (list: InDelay<ExpressionMatrix>): boolean =>
    order > 0 &&
    undelayed(list).length === order &&
    M.width(undelayed(list)) === order &&
    termsIn(list).every(({ power, coefficient }) =>
      coefficient.every((row, i) => row.every((entry, j) => isNumber(entry, i === j && power === 0n ? Q.ONE : Q.ZERO))),
    );
  const isIndirect = termsIn(D).every(({ coefficient }) =>
    coefficient.every((row) => row.slice(0, hasInitial ? -1 : undefined).every((entry) => isNumber(entry, Q.ZERO))),
  );
  return {
    inputs: allowed.inputs && isIndirect && !hasInitial && isIdentity(B),
    outputs: allowed.outputs && isIndirect && isIdentity([C]),
  };
}

/** The part that equations or flows declare. */
export function declaredPart(layout: ModelEntries, implied: Implied, hasInitial: boolean): ModelEntries {
  const { B, C, D, names } = layout;
  const inputs = <T>(row: readonly T[]): T[] => row.slice(0, implied.inputs ? 0 : hasInitial ? -1 : undefined);
  const outputs = <T>(rows: readonly T[]): T[] => rows.slice(0, implied.outputs ? 0 : undefined);
  return {
    ...layout,
    B: mapTerms(B, (entries): ExpressionMatrix => entries.map(inputs)),
    C: outputs(C),
    // D keeps its rows, since its width is the number of inputs.
    D: mapTerms(D, (entries): ExpressionMatrix => entries.map(inputs)),
    names: {
      states: names?.states,
      inputs: names?.inputs && inputs(names.inputs),
      outputs: implied.outputs ? [] : names?.outputs,
    },
  };
}

/** Without an `input` line that names none, and with the initial values before the equations or flows. */
export function withInitialLines(written: readonly MemberLines[], initials: readonly MemberLines[]): MemberLines[] {
  const [input, ...rest] = written;
  return [...(input.lines[0].trim() === 'input' ? [] : [input]), ...initials, ...rest];
}

export function initialLines(states: readonly string[], values: readonly Expression[]): MemberLines[] {
  return values.flatMap((value, k) =>
    isNumber(value, Q.ZERO) ? [] : { key: `initial ${states[k]}`, lines: [`${states[k]}(0) = ${formatExpression(value)}`] },
  );
}

export function declaredMatrices(written: readonly MemberLines[], { inputs, outputs }: Implied): MemberLines[] {
  const left = [inputs && 'B0', outputs && 'C0', (inputs || outputs) && 'D0'];
  return written.filter(({ key }) => !left.includes(key));
}
