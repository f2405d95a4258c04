/** A SPICE subcircuit for each system, whose impedance between its two pins is the system's transfer. */
import { formatRounded } from '../../algebra/format.js';
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { attempt } from '../../algebra/steps.js';
import type { Omission } from '../../protocol.js';
import { ratioOf } from '../../systems/markov.js';
import { cauerLadder, fosterChain } from '../../systems/rc-networks.js';
import type { Stage } from '../../systems/rc-networks.js';
import { hasDelays, inputsOf, isDense, outputsOf } from '../../systems/state-space.js';
import { transferOf } from '../../systems/transfer-of.js';
import { asciiName, IdentifierScope } from '../identifiers.js';
import type { Report } from '../report.js';
import { resultOf } from '../shown.js';
import { commentLines, describe, joinBlocks, omissionSentence } from './comments.js';

interface Network {
  readonly isLadder: boolean;
  /** A resistor before the stages, for the feedthrough. */
  readonly series: Rational;
  readonly stages: readonly Stage[];
}

/** More than any data sheet or simulator needs, and short enough to read. */
const DIGITS = 10;
/** About two seconds, for the transfer and its poles. */
const STEPS = 2e9;

/** The network, or the reason why there is none. */
function findNetwork(report: Report): Network | string {
  const system = resultOf(report)?.system;
  const isPlain = system?.domain === 'continuous' && !report.alpha && isDense(system) && !hasDelays(system);
  if (!isPlain) return 'Resistors and capacitors have no delay, no fractional order and no discrete time.';
  if (inputsOf(system) !== 1 || outputsOf(system) !== 1) return 'An impedance has one input and one output.';
  const found = attempt(STEPS, () => {
    const entry = transferOf(system)?.entries[0][0];
    if (!entry) return 'It has no transfer.';
    const { numerator, denominator } = ratioOf(entry);
    const { quotient, remainder } = P.divide(numerator, denominator);
    const [series, rest] = [P.leading(quotient), { numerator: remainder, denominator }];
    const chain = quotient.length <= 1 && !Q.isNegative(series) && !P.isZero(numerator) && fosterChain(rest);
    if (!chain) return 'Resistors and capacitors give a sum of decaying exponentials with positive weights, and this is none.';
    const isLadder = report.request.form === 'cauer' && Q.isZero(series);
    return { isLadder, series, stages: isLadder ? cauerLadder(rest) : chain };
  });
  return found ?? 'It is too large to be written as a network.';
}

/** An export first asks whether there is a network, and then writes it. */
const networks = new WeakMap<Report, Network | string>();

function networkOf(report: Report): Network | string {
  if (!networks.has(report)) networks.set(report, findNetwork(report));
  return networks.get(report)!;
}

export function obstacleToSpice(report: Report): string | undefined {
  const network = networkOf(report);
  return typeof network === 'string' ? network : undefined;
}

/** Values have no suffix, so no simulator can take milli for mega. */
function elementsOf({ isLadder, series, stages }: Network): string[] {
  const first = Q.isZero(series) ? 0 : 1;
  const node = (k: number): string => (k === 0 ? 'in' : k === first + stages.length ? 'ref' : `n${k + 1}`);
  const element = (name: string, from: string, to: string, value: Rational): string =>
    `${name} ${from} ${to} ${formatRounded(value, DIGITS)}`;
  return [
    ...(first ? [element('R0', node(0), node(1), series)] : []),
    ...stages.flatMap(({ R, C }, k) => {
      const [from, to] = [node(first + k), node(first + k + 1)];
      return [element(`C${k + 1}`, from, isLadder ? 'ref' : to, C), element(`R${k + 1}`, from, to, R)];
    }),
  ];
}

export function exportSpice(reports: readonly Report[], omitted: readonly Omission[]): string {
  const scope = new IdentifierScope({ reserved: new Set(), spell: asciiName, ignoresCase: true });
  const blocks = reports.map((report) => {
    const [network, shown] = [networkOf(report), resultOf(report)];
    if (typeof network === 'string') return commentLines([omissionSentence({ name: report.name, reason: network })], '*');
    const kind = network.isLadder ? 'A Cauer ladder' : 'A Foster chain, whose inner nodes have no physical meaning';
    const name = scope.claim(report.name);
    const use = `${kind}. The input is the current into the pin in, and the output the voltage from in to ref.`;
    return [
      ...commentLines(describe(report, shown, [use]), '*'),
      `.subckt ${name} in ref`,
      ...elementsOf(network),
      `.ends ${name}`,
    ];
  });
  // In ngspice, backslashes at the end of a comment would draw the next line into it.
  return joinBlocks(['* Exported by Preal.'], omitted, '*', blocks).replace(/\\$/gm, '\\.');
}
