/** The compartments of NONMEM, mrgsolve and rxode2: the built-in models as equations, and where the doses enter. */
import * as Q from '../../algebra/rational.js';
import { callsIn } from '../code/brackets.js';
import { textOf } from '../code/tokens.js';
import type { Token } from '../code/tokens.js';
import * as f from '../model/formula.js';
import { excerpt } from '../refusal.js';
import { formulaOf } from './lower.js';
import { spelledFor } from './notations.js';
import type { EquationReader } from './reader.js';
import { tokensOf } from './sections.js';
import type { Dose } from './system.js';

/** From one compartment to another, by their numbers, at a rate in the dialect's own names. 0 is the outside. */
export type NumberedFlow = readonly [from: number, to: number, rate: string];

export interface Mammillary {
  readonly absorption?: string;
  readonly elimination: string;
  /** The rate to each peripheral compartment, and the rate back. */
  readonly exchanges: readonly (readonly [string, string])[];
}

/** `peripherals` has a clearance and a volume for each. */
export function byClearances(
  clearance: string,
  volume: string,
  ...peripherals: readonly (readonly [string, string])[]
): Mammillary {
  return { elimination: `${clearance}/${volume}`, exchanges: peripherals.map(([q, v]) => [`${q}/${volume}`, `${q}/${v}`]) };
}

/** The depot comes first, then the central compartment. */
export function flowsOf({ absorption, elimination, exchanges }: Mammillary): NumberedFlow[] {
  const central = absorption ? 2 : 1;
  return [
    ...(absorption ? [[1, 2, absorption] as const] : []),
    [central, 0, elimination],
    ...exchanges.flatMap(([out, back], k): NumberedFlow[] => [
      [central, central + k + 1, out],
      [central + k + 1, central, back],
    ]),
  ];
}

export function compartmentNames({ absorption, exchanges }: Mammillary): string[] {
  return [
    ...(absorption ? ['depot'] : []),
    'central',
    ...exchanges.map((_, k) => `peripheral${exchanges.length > 1 ? k + 1 : ''}`),
  ];
}

/** Gives each of the reader's states its derivative. */
export function defineFlows(reader: EquationReader, flows: readonly NumberedFlow[], line: number): void {
  reader.run([]);
  reader.states.forEach(({ name }, k) => {
    const target = spelledFor(reader.notation.derivative[0], name!, k);
    reader.define(target, line, () =>
      f.sum(
        flows.flatMap(([from, to, rate]) => {
          if (from !== k + 1 && to !== k + 1) return [];
          const flow = f.multiply(formulaOf(tokensOf({ text: rate, line }), reader), f.named(reader.states[from - 1].key));
          return from === k + 1 ? f.negate(flow) : flow;
        }),
      ),
    );
  });
}

/** The compartment of each dose in an R script's events, by its name or number. It is empty for the default one. */
export function doseTargets(script: readonly Token[]): string[] {
  return callsIn(script, 'et', 'add.dosing', 'ev', 'expand.ev', 'ev_expand').flatMap((given) => {
    const target = given.find(({ name }) => name === 'cmt' || name === 'dosing.to');
    return given.some(({ name }) => name === 'amt' || name === 'dose') ? textOf(target?.tokens ?? []).replace(/["'\s]/g, '') : [];
  });
}

/**
 * A dose enters each compartment that has a bioavailability, a lag or an infusion, and each of the script's `doseTargets`.
 * Where the script names none, one enters the `usual` compartment, unless that has an initial value.
 */
export function dosesOf(reader: EquationReader, usual?: number, labels: readonly string[] = []): Dose[] {
  const { notation, remarks, states } = reader;
  const targets = labels.map((label) => states.findIndex(({ name }, k) => label === name || label === `${k + 1}`));
  const hasDefault = targets.length === 0 || targets.includes(-1);
  for (const label of labels.filter((each, k) => each && targets[k] < 0))
    remarks.push(`The script sends a dose to ${excerpt(label)}, which is not understood. The default compartment is taken.`);
  const doses = states.flatMap(({ key, name, line }, k) => {
    const [initial, bioavailability, lag] = [notation.initial, notation.bioavailability, notation.lag].map((each) =>
      reader.partOf(k, each),
    );
    const isInfused = notation.infusion.filter((spelling) => reader.partOf(k, [spelling])).length > 0;
    const isDefault = hasDefault && k === usual && Q.isZero(reader.exact(initial ?? f.ZERO) ?? Q.ONE);
    if (isInfused) remarks.push(`The rate or duration of a dose into ${name} is left out: it shapes the input, not the system.`);
    const isDosed = bioavailability || lag || isInfused || isDefault || targets.includes(k);
    return isDosed ? { key: `dose ${k}`, name: `dose_${name}`, line, state: key, bioavailability, lag } : [];
  });
  return doses.length === 1 ? [{ ...doses[0], name: 'dose' }] : doses;
}
