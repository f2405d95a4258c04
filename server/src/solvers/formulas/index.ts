/** A result in terms of the user's lets. The formulas are read back, and must give the system's transfer as an identity. */
import * as M from '../../algebra/matrix.js';
import type { Rational } from '../../algebra/rational.js';
import { FactoredField } from '../../algebra/symbolic/factored.js';
import type { Factored } from '../../algebra/symbolic/factored.js';
import type { Grid } from '../../algebra/symbolic/field.js';
import { matrix, named } from '../../expression/build.js';
import { freshName, substitute } from '../../expression/tree.js';
import type { Expression } from '../../expression/tree.js';
import { hasDelays, isDense, namedMatrices, orderOf } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import { entriesOf } from '../../systems/transfer.js';
import { mapEntries } from '../../verdicts/parametric.js';
import type { Request } from '../../verdicts/request.js';
import { NoMethod, refuseDelay } from '../../verdicts/template.js';
import type { TemplateSource, Template } from '../../verdicts/template.js';
import type { Parameter, Parametric, Realized } from '../../verdicts/verdict.js';
import { within } from '../search/budget.js';
import { Evaluator } from '../symbolic/evaluate.js';
import { exponentialsOf, matricesOf, parametersOf, SPECIAL } from './forms.js';
import type { LetField } from './forms.js';
import { lengthOf, Speller } from './spelling.js';
import type { Earlier } from './spelling.js';

export const FORMULA_FORMS = ['companion', 'gilbert', 'bidiagonal', 'mammillary', 'catenary', 'cauer'];

/** In names and numbers: about three lines of text. */
const LONGEST_FORMULA = 70;

/** In millions of steps, for each parameter. A sum that takes longer to factor is not short. */
const SUMS_BUDGET = 10;

export interface ResultInLets {
  readonly parametric: Parametric;
  /** Together they keep the result positive. */
  readonly conditions: readonly string[];
}

interface Setting extends LetField {
  readonly speller: Speller;
  readonly template: Template;
  readonly system: StateSpace;
}

function readable(formula: Expression): Expression {
  if (lengthOf(formula) > LONGEST_FORMULA) throw new NoMethod('they would be too long to read');
  return formula;
}

/** The shortest formula comes next, so that longer ones can use it. */
function inParameters({ speller, template }: Setting, values: readonly Factored[], parametric: Parametric): Parametric {
  const { parameters } = parametric;
  const taken = new Set(template.symbols.map(({ name }) => name));
  const names = new Map(parameters.map(({ name }) => [name, freshName(name, taken)]));
  const fresh = (name: string): string => names.get(name) ?? name;
  const left = parameters.map((parameter, k) => ({ parameter, name: fresh(parameter.name), value: values[k] }));
  const [earlier, done]: [Earlier[], Parameter[]] = [[], []];
  const isLadder = parameters[0].name === 'C1';
  while (left.length > 0) {
    const formulas = (isLadder ? left.slice(0, 1) : left).map(({ value }) => speller.formula(value, earlier));
    const next = formulas.map(lengthOf).indexOf(Math.min(...formulas.map(lengthOf)));
    const [{ parameter, name, value }] = left.splice(next, 1);
    const alike = earlier.filter((other) => other.name[0] === name[0]);
    const shortest = within(SUMS_BUDGET, 1, () => speller.remainder(value, earlier, alike));
    done.push({ ...parameter, name, formula: readable(shortest ?? formulas[next]) });
    earlier.push({ name, value });
  }
  return { parameters: done, matrices: mapEntries(parametric, (entry) => substitute(entry, (name) => named(fresh(name)))) };
}

/** The matrices that the formulas give when they are read anew. */
function readBack(
  { field, template, system }: Setting,
  { parameters, matrices }: Parametric,
): [Evaluator<Factored>, TemplateSource & { kind: 'matrices' }] {
  const { domain } = system;
  const definitions = parameters.map(({ name, formula }) => ({
    name,
    source: { kind: 'transfer', domain, expression: formula as Expression } as const,
  }));
  const evaluator = new Evaluator(field, { ...template, definitions }, (index) => field.variable(index + 1));
  const fields = Object.fromEntries(Object.entries(matrices).map(([letter, cells]) => [letter, matrix(cells)]));
  return [evaluator, { kind: 'matrices', domain, fields, terms: [], system }];
}

function check(setting: Setting, parametric: Parametric, transfer: Grid<Factored>): void {
  const { field, system, valueOf } = setting;
  const [evaluator, source] = readBack(setting, parametric);
  const matrices = evaluator.matrices(source);
  const isPresent = namedMatrices(system).every(({ letter, matrix: numbers }) =>
    M.equals(M.map(matrices[letter] ?? [], valueOf), numbers),
  );
  const isIdentity =
    isPresent &&
    entriesOf(evaluator.transfer(source)).every(({ value, entry }) =>
      field.isZero(field.sub(value, transfer[entry.row][entry.column])),
    );
  if (!isIdentity) throw new NoMethod(SPECIAL);
}

function formulasIn(
  setting: Setting,
  transfer: Grid<Factored>,
  { form, options }: Request,
  result: Realized,
): [Parametric, Factored[], Factored[]] {
  const { speller, system } = setting;
  if (result.parametric) {
    const values = parametersOf(setting, transfer[0][0], form, orderOf(system));
    return [inParameters(setting, values, result.parametric), ...(exponentialsOf(setting, transfer[0][0]) ?? [values, []])];
  }
  const entries = matricesOf(setting, transfer, form, options, system);
  const letters = ['A', 'B', 'C', 'D'] as const;
  const matrices = letters.map((letter) => [letter, M.map(entries[letter], (entry) => readable(speller.formula(entry)))]);
  const diagonal = system.domain === 'continuous' ? entries.A.map((row, i) => row[i]) : [];
  const signed = letters.flatMap((letter) =>
    entriesOf(entries[letter]).flatMap(({ value, entry }) =>
      letter === 'A' && diagonal.length > 0 && entry.row === entry.column ? [] : value,
    ),
  );
  return [{ parameters: [], matrices: Object.fromEntries(matrices) }, signed, diagonal];
}

/** `result` is the verified answer to the request in numbers. Throws `NoMethod` where there are no formulas. */
export function formulasOf(template: Template, request: Request, result: Realized): ResultInLets {
  const { system } = result;
  const { symbols } = template;
  if (request.options.similarity) throw new NoMethod('a similarity is asked for');
  if (!isDense(system) || hasDelays(system)) refuseDelay();
  if (orderOf(system) === 0) throw new NoMethod('the result has no states');
  const field = new FactoredField(symbols.length + 1);
  const speller = new Speller(field, symbols);
  const valueOf = (a: Factored): Rational => {
    const value = field.valueAt(a, speller.point);
    if (!value) throw new NoMethod(SPECIAL);
    return value;
  };
  const transfer = new Evaluator(field, template, (index) => field.variable(index + 1)).transfer(template.model);
  // The check reads a symbol such as ln(2) by its name, so the formulas are spelled out only after it.
  const plain = new Speller(
    field,
    symbols.map((symbol) => ({ ...symbol, expression: named(symbol.name) })),
  );
  const setting = { field, valueOf, speller: plain, template, system };
  const [found, signed, free] = formulasIn(setting, transfer, request, result);
  check(setting, found, transfer);
  const spelled = (a: Expression): Expression =>
    substitute(a, (name) => symbols.find((symbol) => symbol.name === name)?.expression);
  const parametric = {
    parameters: found.parameters.map((parameter) => ({ ...parameter, formula: parameter.formula && spelled(parameter.formula) })),
    matrices: mapEntries(found, spelled),
  };
  return { parametric, conditions: speller.conditions(signed, free, result.parametric !== undefined) };
}
