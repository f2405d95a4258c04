/** A block's matrices with some of its names kept as symbols: a declared form, or a model that is to be written another way. */
import * as M from '../../algebra/matrix.js';
import { denseList, powersOf, suitsDenseList, undelayed } from '../../algebra/quasi/terms.js';
import type { InDelay } from '../../algebra/quasi/terms.js';
import { spend } from '../../algebra/steps.js';
import type { AnyStructure } from '../../engine/index.js';
import { numberOf } from '../../expression/build.js';
import { productOf, sumOf } from '../../expression/terms.js';
import type { Expression } from '../../expression/tree.js';
import type { ModelEntries } from '../../render/layouts.js';
import type { Letter } from '../../systems/state-space.js';
import { entriesOf } from '../../systems/transfer.js';
import type { Domain } from '../../systems/transfer.js';
import { refuse } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import type { Block, Declaration } from '../generated/ast.js';
import { LIMITS } from '../limits.js';
import { membersOf, nameSpan, spanOf } from '../nodes.js';
import { hasSignals } from '../scoping/signals.js';
import type { Formulas } from '../values/formulas.js';
import { lower } from '../values/lower.js';
import { refuseDegree, STEPS_TO_STORE } from '../values/scalar.js';
import { expressionOf, lifted, refuseDeadTime, SymbolicReader } from '../values/symbolic.js';
import type { Sums, Product } from '../values/symbolic.js';
import { commonUnit, inUnit, stretchFactor } from '../values/units.js';
import { roundingOf } from '../values/value.js';
import type { Rounding, Unit } from '../values/value.js';
import { declaredUnit } from './contents.js';
import { readEquations, shapeOf } from './equations.js';
import { slotOf } from './given.js';
import type { Slot } from './given.js';
import { inDelay, measure } from './matrices.js';
import type { Model } from './model.js';
import { impliedIn, NONE_IMPLIED } from './ports.js';

export interface SymbolicLayout extends ModelEntries, Rounding {
  readonly unit?: Unit;
  /** x(0), where the last input stands for it. */
  readonly initial?: readonly Expression[];
  readonly deadTimes?: AnyStructure['deadTimes'];
}

interface GivenGrid extends Slot {
  readonly name: string;
  readonly grid: Sums;
  readonly span: Span;
}

function gridsOf(
  reader: SymbolicReader,
  block: Block,
  owner: Span,
): { grids: GivenGrid[] } & Pick<SymbolicLayout, 'names' | 'initial'> {
  if (!hasSignals(block)) {
    const grids = membersOf(block, 'Field').flatMap((field) => {
      const slot = slotOf(field.name);
      if (slot?.letter === 'E')
        refuse('dimension', nameSpan(field), 'E cannot be given here: solve the equations for the change of each state.');
      if (slot && reader.around.domain === 'discrete' && slot.delay > LIMITS.degree) refuseDegree(nameSpan(field), slot.delay);
      return slot ? [{ ...slot, name: field.name, grid: reader.read(lower(field.value)), span: spanOf(field.value) }] : [];
    });
    const [implied, order] = [impliedIn(block), grids.find(({ letter }) => letter === 'A')?.grid.length ?? 0];
    const letters = [...(implied.inputs ? 'B' : ''), ...(implied.outputs ? 'C' : '')] as Letter[];
    const identity = (letter: Letter): GivenGrid => ({
      letter,
      delay: 0n,
      name: letter,
      grid: lifted({ rows: M.identity(order) }),
      span: owner,
    });
    return { grids: [...grids, ...letters.map(identity)] };
  }
  const { names, contributions, initial } = readEquations(reader, block);
  const grids = (['A', 'B', 'C', 'D'] as const).map((letter) => {
    const grid = M.build(...shapeOf(letter, names), (): Product[] => []);
    for (const { row, column, parts } of contributions.filter((each) => each.letter === letter)) grid[row][column].push(...parts);
    return { letter, delay: 0n, name: letter, grid, span: owner };
  });
  return { grids, names, initial: initial?.map((parts) => sumOf(parts.map(expressionOf))) };
}

/** Refuses as `stateSpaceOf` does. Numbered matrices count in the declared delay, or else in one without a length. */
export function readSymbolic(reader: SymbolicReader, block: Block, domain: Domain, owner: Span): SymbolicLayout {
  const declared = reader.around.unit;
  const { grids, names, initial } = gridsOf(reader, block, owner);
  const { order, inputs, outputs } = measure(
    grids.map(({ grid, ...given }) => ({ ...given, rows: grid, isZero: grid.flat(2).length === 0 })),
    owner,
    NONE_IMPLIED,
  );
  const values = grids.flatMap(({ grid }) => grid.flat(2)).map(({ value }) => value);
  const used = values.reduce((unit, value) => commonUnit(unit, value.unit, owner), declared);
  const isNumbered = domain === 'continuous' && grids.some(({ delay }) => delay > 0);
  const unit = isNumbered && !declared ? commonUnit(used, { name: 'w' }, owner) : used;
  const step = stretchFactor(declared, unit);
  const terms = grids.flatMap(({ letter, grid, delay, span, name }) =>
    entriesOf(grid).flatMap(({ value: products, entry }) =>
      products.flatMap(({ value, symbols, deadTime }) => {
        if (deadTime && ('AC'.includes(letter) || domain === 'discrete' || delay > 0n || value.variable)) refuseDeadTime(span);
        const own = inDelay(inUnit(value, unit, span)[0][0], domain);
        if (!own || (letter === 'C' && own.some(([power]) => power > 0n)))
          refuse(
            'wrong-variable',
            span,
            `The entries of ${name} cannot depend on ${letter === 'C' ? 'a delay or on ' : ''}the variable.`,
          );
        return own.map(([power, c]) => ({
          letter,
          power: delay * step + power,
          entry,
          deadTime,
          product: productOf([numberOf(c), ...(symbols ? [symbols] : [])]),
        }));
      }),
    ),
  );
  const isDenseEnough = domain === 'discrete' || suitsDenseList(powersOf(terms));
  const family = (letter: Letter, rows: number, columns: number, deadTime?: string): InDelay<Expression[][]> => {
    const own = terms.filter((term) => term.letter === letter && term.deadTime === deadTime);
    const grid = (): Expression[][][] => (
      spend(2 * STEPS_TO_STORE * rows * columns),
      M.build(rows, columns, (): Expression[] => [])
    );
    const sums = new Map(powersOf(own).map((power) => [power, grid()]));
    for (const { power, entry, product } of own) sums.get(power)?.[entry.row][entry.column].push(product);
    const found = [...sums].map(([power, parts]) => ({ power, coefficient: M.map(parts, sumOf) }));
    return isDenseEnough ? denseList(found, M.map(grid(), sumOf)) : found;
  };
  const [A, B, C, D] = [
    family('A', order, order),
    family('B', order, inputs),
    family('C', outputs, order),
    family('D', outputs, inputs),
  ];
  const deadTimes = [...new Set(terms.flatMap(({ deadTime }) => deadTime ?? []))].map((unknown) => ({
    unknown,
    B: undelayed(family('B', order, inputs, unknown)),
    D: undelayed(family('D', outputs, inputs, unknown)),
  }));
  return {
    domain,
    A,
    B,
    C: undelayed(C),
    D,
    ...(deadTimes.length > 0 && { deadTimes }),
    names,
    initial,
    unit,
    ...roundingOf(values),
  };
}

/** The form that has these of the layout's symbols as its unknowns. */
export function structureOf(layout: SymbolicLayout, name: string, unknowns: readonly string[]): AnyStructure {
  const { domain, A, B, C, D, deadTimes, names, unit } = layout;
  return { name, domain, unknowns, states: names?.states, delay: unit?.length, A, B, C, D, ...(deadTimes && { deadTimes }) };
}

/** The block of a model or of its body, in terms of its lets that are numbers. Undefined where it cannot be had in that way. */
export function layoutInLets(
  formulas: Formulas,
  { domain, declared }: Model,
  block: Block,
  isSymbol = (declaration: Declaration): boolean => formulas.numberOf(declaration) !== undefined,
): SymbolicLayout | undefined {
  const around = formulas.surroundings(domain, declaredUnit(formulas, block, declared)?.declared);
  return formulas.metered(spanOf(block), () => readSymbolic(new SymbolicReader(around, isSymbol), block, domain, spanOf(block)));
}
