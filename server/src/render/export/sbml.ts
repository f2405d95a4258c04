/** A positive continuous model as reactions, in SBML Level 3 Version 2. Each state is a species, in amounts. */
import { indices } from '../../algebra/lists.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { multiply, named, negate, sum } from '../../expression/build.js';
import { netOf } from '../../expression/terms.js';
import { substitute } from '../../expression/tree.js';
import type { Expression } from '../../expression/tree.js';
import type { Omission } from '../../protocol.js';
import { checkPositivity } from '../../systems/positivity/index.js';
import { hasDelays, inputsOf, orderOf, outputsOf } from '../../systems/state-space.js';
import type { Letter } from '../../systems/state-space.js';
import { asciiName, IdentifierScope } from '../identifiers.js';
import { resultWithInitialValues } from '../initial-values.js';
import type { Report } from '../report.js';
import { resultOf } from '../shown.js';
import type { Shown } from '../shown.js';
import { describe, omissionSentence } from './comments.js';
import { double, mathml } from './mathml.js';

export function obstacleToSbml(report: Report, held: readonly Report[]): string | undefined {
  const system = resultOf(report)?.system;
  if (system?.domain !== 'continuous' || system.E || report.alpha || hasDelays(system))
    return 'Reactions have no delay, no matrix E, no fractional order and no discrete time.';
  if (orderOf(system) === 0) return 'It has no states to become species.';
  if (checkPositivity(system).length > 0) return 'Its matrices are not positive, so a reaction would run backwards.';
  return held.length > 0 ? 'A file of SBML holds one model, so export this one alone.' : undefined;
}

function escaped(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ').replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** The lines of an element. A list without items is left out. */
function element(tag: string, attributes: Readonly<Record<string, string>>, children: readonly string[] = []): string[] {
  const head = [tag, ...Object.entries(attributes).map(([name, value]) => `${name}="${escaped(value)}"`)].join(' ');
  if (children.length === 0) return tag.startsWith('listOf') ? [] : [`<${head}/>`];
  return [`<${head}>`, ...children.map((line) => `  ${line}`), `</${tag}>`];
}

/** An entry of a matrix, as a number and as it is shown. */
interface Coefficient {
  readonly value: Rational;
  readonly formula: Expression;
}

/** Its rate is `constant` times `source`, which is a species or an input. */
interface Reaction {
  readonly from?: string;
  readonly to?: string;
  readonly source: string;
  readonly constant: Coefficient;
}

/** A state that passes on no more than it loses has flows. One that passes on more has products that do not use it up. */
function reactionsOf(column: readonly Coefficient[], own: number, states: readonly string[]): Reaction[] {
  const source = states[own];
  const total = { value: Q.sum(column.map(({ value }) => value)), formula: netOf(column.map(({ formula }) => formula)) };
  const isConserving = Q.sign(total.value) <= 0;
  const from = isConserving ? source : undefined;
  const net = isConserving ? total : column[own];
  const loss = { value: Q.neg(net.value), formula: negate(net.formula) };
  return [
    ...column.flatMap((constant, i) => (i === own ? [] : { from, to: states[i], source, constant })),
    Q.sign(net.value) > 0 ? { to: source, source, constant: net } : { from: source, source, constant: loss },
  ];
}

function modelOf(report: Report, shown: Shown, omitted: readonly Omission[]): string[] {
  const { system, names, parameters, tables, initial } = shown;
  const scope = new IdentifierScope({ reserved: new Set(), spell: asciiName });
  const labels = (given: readonly string[] | undefined, letter: string, count: number): string[] =>
    scope.claimAll(given ?? indices(count).map((k) => `${letter}${k + 1}`));
  const states = labels(names.states, 'x', orderOf(system));
  const ids = new Map(scope.claimAll(parameters.map(({ name }) => name)).map((id, k) => [parameters[k].name, id]));
  const [inputs, outputs] = [labels(names.inputs, 'u', inputsOf(system)), labels(names.outputs, 'y', outputsOf(system))];
  const [compartment, model] = [scope.claim('compartment'), scope.claim(report.name)];
  const withIds = (formula: Expression): Expression => substitute(formula, (name) => named(ids.get(name) ?? name));
  const math = (formula: Expression): string[] => [mathml(formula)];
  const matrix = (letter: Letter): Coefficient[][] => {
    const { cells = [], values = [] } = tables.find((table) => table.letter === letter) ?? {};
    return M.map(values, (value, i, j) => ({ value, formula: withIds(cells[i][j]) }));
  };
  const [A, B, C, D] = (['A', 'B', 'C', 'D'] as const).map(matrix);
  // A coefficient that is 0 only at these values of the parameters still belongs to the model.
  const isPresent = ({ value, formula }: Coefficient): boolean => !Q.isZero(value) || formula.kind !== 'number';
  const reactions = [
    ...inputs.flatMap((source, j) => B.map((row, i): Reaction => ({ to: states[i], source, constant: row[j] }))),
    ...M.transpose(A).flatMap((column, own) => reactionsOf(column, own, states)),
  ].filter(({ constant }) => isPresent(constant));
  const reaction = ({ from, to, source, constant }: Reaction): string[] => {
    const part = (tag: string, species: string | undefined): string[] =>
      element(tag, {}, species ? element('speciesReference', { species, stoichiometry: '1', constant: 'true' }) : []);
    const modifiers = !from && states.includes(source) ? element('modifierSpeciesReference', { species: source }) : [];
    return element('reaction', { id: scope.claim(`${source}_to_${to ?? 'out'}`), reversible: 'false' }, [
      ...part('listOfReactants', from),
      ...part('listOfProducts', to),
      ...element('listOfModifiers', {}, modifiers),
      ...element('kineticLaw', {}, math(multiply(constant.formula, named(source)))),
    ]);
  };
  const terms = (row: readonly Coefficient[], signals: readonly string[]): Expression[] =>
    row.flatMap((entry, j) => (isPresent(entry) ? multiply(entry.formula, named(signals[j])) : []));
  const output = (id: string, i: number): string[] =>
    element('assignmentRule', { variable: id }, math(sum([...terms(C[i], states), ...terms(D[i], inputs)])));
  const species = (id: string, i: number): string[] =>
    element('species', {
      id,
      compartment,
      initialAmount: double(initial?.values[i][0] ?? Q.ZERO),
      hasOnlySubstanceUnits: 'true',
      boundaryCondition: 'false',
      constant: 'false',
    });
  const start = (symbol: string, i: number): string[] =>
    !initial || initial.cells[i][0].kind === 'number'
      ? []
      : element('initialAssignment', { symbol }, math(withIds(initial.cells[i][0])));
  const derived = parameters.flatMap(({ name, formula }) =>
    formula ? element('initialAssignment', { symbol: ids.get(name)! }, math(withIds(formula))) : [],
  );
  // The annotation lets Preal read an input back as one.
  const input = (id: string, j: number): string[] =>
    element('parameter', { id, value: names.inputs?.[j] === 'constant' ? '1' : '0', constant: 'false' }, [
      '<annotation><input xmlns="urn:preal"/></annotation>',
    ]);
  const notes = [
    'Exported by Preal.',
    ...describe(report, shown),
    ...(inputs.length > 0 ? [`The inputs are parameters, for you to set: ${inputs.join(', ')}.`] : []),
    ...omitted.map(omissionSentence),
  ];
  const paragraphs = notes.map((text) => `<p xmlns="http://www.w3.org/1999/xhtml">${escaped(text)}</p>`);
  const space = element('compartment', { id: compartment, size: '1', spatialDimensions: '3', constant: 'true' });
  return element('model', { id: model, name: report.name }, [
    ...element('notes', {}, paragraphs),
    ...element('listOfCompartments', {}, space),
    ...element('listOfSpecies', {}, states.flatMap(species)),
    ...element('listOfParameters', {}, [
      ...parameters.flatMap(({ name, value }) =>
        element('parameter', { id: ids.get(name)!, value: double(value), constant: 'true' }),
      ),
      ...inputs.flatMap(input),
      ...outputs.flatMap((id) => element('parameter', { id, constant: 'false' })),
    ]),
    ...element('listOfInitialAssignments', {}, [...derived, ...states.flatMap(start)]),
    ...element('listOfRules', {}, outputs.flatMap(output)),
    ...element('listOfReactions', {}, reactions.flatMap(reaction)),
  ]);
}

/** Of the first report, since a file of SBML holds one model. */
export function exportSbml([report]: readonly Report[], omitted: readonly Omission[]): string {
  const shown = report && resultWithInitialValues(report);
  const head = { xmlns: 'http://www.sbml.org/sbml/level3/version2/core', level: '3', version: '2' };
  const lines = element('sbml', head, shown ? modelOf(report, shown, omitted) : []);
  return `${['<?xml version="1.0" encoding="UTF-8"?>', ...lines].join('\n')}\n`;
}
