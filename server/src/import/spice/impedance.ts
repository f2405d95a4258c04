/** The impedance between two nodes of a network of resistors and capacitors, as a formula in their values. */
import * as M from '../../algebra/matrix.js';
import type { Expression } from '../../expression/tree.js';
import * as f from '../model/formula.js';
import { charge } from '../steps.js';

export interface RcBranch {
  readonly ends: readonly [string, string];
  readonly formula: Expression;
  /** The formula is the reciprocal of an impedance. */
  readonly isAdmittance: boolean;
}

const S = f.named('s');
/** Each stage of a ladder nests two brackets, and a file may nest 200. */
const MOST_NESTED_NODES = 60;

export function resistor(ends: RcBranch['ends'], value: Expression): RcBranch {
  return { ends, formula: value, isAdmittance: false };
}

export function capacitor(ends: RcBranch['ends'], value: Expression): RcBranch {
  return { ends, formula: f.multiply(value, S), isAdmittance: true };
}

function as(isAdmittance: boolean, branch: RcBranch): Expression {
  return branch.isAdmittance === isAdmittance ? branch.formula : f.divide(f.ONE, branch.formula);
}

/** A resistor beside a capacitor is written as a data sheet has it. */
function parallel(a: RcBranch, b: RcBranch): RcBranch {
  const [R, C] = a.isAdmittance ? [b, a] : [a, b];
  if (R.formula.kind === 'name' && !R.isAdmittance && C.formula.kind === 'product' && C.isAdmittance)
    return resistor(a.ends, f.divide(R.formula, f.add(f.ONE, f.multiply(R.formula, C.formula))));
  return { ends: a.ends, formula: f.add(as(true, C), as(true, R)), isAdmittance: true };
}

/** Joins branches in series and in parallel, and drops those that lead nowhere, for as long as that works. */
function reduced(given: readonly RcBranch[], pins: RcBranch['ends']): RcBranch[] {
  let branches = [...given];
  const other = ({ ends }: RcBranch, node: string): string => ends[ends[0] === node ? 1 : 0];
  for (;;) {
    charge('analyse', branches.length);
    const byEnds = new Map<string, RcBranch>();
    const byNode = new Map<string, RcBranch[]>();
    for (const branch of branches.filter(({ ends }) => ends[0] !== ends[1])) {
      const key = branch.ends.toSorted().join(' ');
      byEnds.set(key, byEnds.has(key) ? parallel(byEnds.get(key)!, branch) : branch);
    }
    branches = [...byEnds.values()];
    for (const branch of branches) for (const node of branch.ends) byNode.set(node, [...(byNode.get(node) ?? []), branch]);
    const [node, [a, b]] = [...byNode].find(([name, joined]) => !pins.includes(name) && joined.length <= 2) ?? ['', []];
    if (!a) return branches;
    const series = b ? [resistor([other(a, node), other(b, node)], f.add(as(false, a), as(false, b)))] : [];
    branches = branches.flatMap((branch) => (branch === a ? series : branch === b ? [] : branch));
  }
}

/** The first entry of the inverse of the nodal admittance matrix. */
function nodal(branches: readonly RcBranch[], nodes: readonly string[]): Expression {
  charge('build', nodes.length ** 2);
  const at = nodes.map((node) => branches.filter(({ ends }) => ends.includes(node) && ends[0] !== ends[1]));
  const admittances = M.build(nodes.length, nodes.length, (i, j) => {
    const total = f.sum(at[i].filter(({ ends }) => ends.includes(nodes[j])).map((branch) => as(true, branch)));
    return i === j ? total : f.negate(total);
  });
  const first = f.matrix([nodes.map((_, k) => (k === 0 ? f.ONE : f.ZERO))]);
  return f.multiply(f.multiply(first, f.call('inv', f.matrix(admittances))), f.transpose(first));
}

/** Undefined where nothing joins the pins. */
export function impedance(branches: readonly RcBranch[], pins: RcBranch['ends']): Expression | undefined {
  // A set is also iterated over what is added to it.
  const reached = new Set([pins[0]]);
  for (const node of reached) {
    charge('visit', branches.length);
    if (node !== pins[1]) for (const { ends } of branches) if (ends.includes(node)) ends.forEach((end) => reached.add(end));
  }
  if (!reached.delete(pins[1])) return undefined;
  const joined = branches.filter(({ ends }) => ends.some((end) => reached.has(end)));
  const rest = reached.size <= MOST_NESTED_NODES ? reduced(joined, pins) : [];
  return rest.length === 1 ? as(false, rest[0]) : nodal(joined, [...reached]);
}
