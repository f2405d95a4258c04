/** SBML, levels 2 and 3, as differential equations in the amounts of the species. */
import { sumOf } from '../../expression/terms.js';
import type { Expression } from '../../expression/tree.js';
import { withValue } from '../equations/system.js';
import type { EquationSystem, State, Variable } from '../equations/system.js';
import * as f from '../model/formula.js';
import { onLine, refuse } from '../refusal.js';
import { expressionOf, numberIn, cancelled } from './mathml.js';
import { child, isSet, items, readXml, within } from './xml.js';
import type { Element } from './xml.js';

/** An initial assignment means each symbol as it is at the start, and every other formula as it is now. */
type Moment = 'start' | 'now';

/** A species as a reactant or a product. */
interface Part {
  readonly reference: Element;
  readonly isUsedUp: boolean;
}

const idOf = (element: Element): string => element.attributes.id?.trim() ?? '';
const atTheStart = (id: string): Omit<Variable, 'line'> => ({ key: `${id} at the start`, name: `${id}_0`, isInline: true });

/** Refuses what would change the course of the species, and that equations cannot hold. */
function modelIn(root: Element): Element {
  if (root.name !== 'sbml')
    refuse(`This is XML with the root <${root.name}>. Of such formats, Preal reads only SBML.`, root.line);
  if (!/^\s*[23]\s*$/.test(root.attributes.level ?? '')) refuse('Preal reads levels 2 and 3 of SBML.', root.line);
  const model = child(root, 'model') ?? refuse('This SBML holds no model.', root.line);
  for (const element of within(root)) {
    const { name, prefix, attributes, line } = element;
    const prefixes = [prefix, ...Object.keys(element === root ? {} : attributes).map((key) => key.split(':').at(-2))];
    const needed = prefixes.find((each) => each && isSet(root, `${each}:required`));
    if (needed && !name.startsWith('listOf')) refuse(`This needs the SBML package ${needed}, which Preal does not read.`, line);
    if (name === 'event') refuse('An event changes the model while it runs, which a linear system cannot do.', line);
    if (name === 'algebraicRule')
      refuse('An algebraic rule cannot be kept. Solve it for one variable, as an assignment rule.', line);
    if (name === 'reaction' && isSet(element, 'fast')) refuse('A fast reaction is an equilibrium, which cannot be kept.', line);
  }
  return model;
}

class Reader {
  private readonly elements = new Map<string, Element>();
  private readonly functions: ReadonlyMap<string, Element>;
  /** By the symbol that each sets. */
  private readonly rules: ReadonlyMap<string, Element>;
  private readonly starts: ReadonlyMap<string, Element>;
  /** For each species that reactions change, its parts in each of them. */
  private readonly changes = new Map<string, Map<string, Part[]>>();
  private readonly variables = new Map<string, Variable>();
  private readonly remarks: string[] = [];

  constructor(private readonly model: Element) {
    const reactions = items(model, 'Reactions');
    const references = reactions.flatMap((reaction) => [...items(reaction, 'Reactants'), ...items(reaction, 'Products')]);
    const lists = ['Compartments', 'Species', 'Parameters'].flatMap((list) => items(model, list));
    for (const element of [...lists, ...reactions, ...references.filter(idOf)]) {
      if (this.elements.has(idOf(element))) refuse(`The id "${idOf(element)}" is used twice.`, element.line);
      this.elements.set(idOf(element), element);
    }
    this.functions = new Map(items(model, 'FunctionDefinitions').map((each) => [idOf(each), each]));
    this.rules = this.byTarget('Rules', 'variable');
    this.starts = this.byTarget('InitialAssignments', 'symbol');
    if (items(model, 'Constraints').length > 0) this.remarks.push('The constraints are not checked.');
  }

  read(): EquationSystem {
    for (const reaction of items(this.model, 'Reactions')) this.addChanges(reaction);
    const all = [...this.elements.values()];
    const states = all.filter((element) => this.isState(idOf(element))).map((element) => this.state(element));
    if (states.length === 0) refuse('Nothing in this model changes with time.', this.model.line);
    // What a rule works out and no formula uses is there to be looked at.
    const used = new Set(within(this.model).flatMap(({ name, texts }) => (name === 'ci' ? texts : [])));
    const outputs = [...this.rules.keys()].filter((id) => !this.isState(id) && !used.has(id));
    for (const id of outputs) this.symbol(id, 'now');
    const isScaled = states.some(({ key }) => this.volumeOf(this.element(key)));
    return {
      name: idOf(this.model) || 'Model',
      states,
      inputs: all.filter((element) => this.isInput(element)).map((input) => ({ key: idOf(input), line: input.line })),
      outputs,
      // Many editors make up ids that say nothing.
      comments: all
        .filter(({ name, attributes }) => name !== 'reaction' && (attributes.name || attributes.id) !== attributes.id)
        .filter((element) => this.isState(idOf(element)) || this.variables.has(idOf(element)))
        .map((element) => ({ number: 0, text: `${idOf(element)}: ${element.attributes.name}` })),
      variables: [...this.variables.values()],
      remarks: [...(isScaled ? ['The states are amounts, not concentrations.'] : []), ...this.remarks],
    };
  }

  /** One without a formula has no effect. */
  private byTarget(list: string, attribute: string): Map<string, Element> {
    const found = new Map<string, Element>();
    for (const element of items(this.model, list).filter((each) => child(each, 'math')?.children.length)) {
      const id = idOf(onLine(element.line, () => this.element(element.attributes[attribute])));
      if (found.has(id)) refuse(`${id} is set twice.`, element.line);
      found.set(id, element);
    }
    return found;
  }

  private element(id = ''): Element {
    return this.elements.get(id.trim()) ?? refuse(`The model does not define "${id}".`);
  }

  private isState(id: string): boolean {
    return this.changes.has(id) || this.rules.get(id)?.name === 'rateRule';
  }

  /** As Preal's export marks one. */
  private isInput(element: Element): boolean {
    const isMarked = child(child(element, 'annotation'), 'input')?.attributes.xmlns === 'urn:preal';
    return isMarked && !this.rules.has(idOf(element)) && !this.starts.has(idOf(element));
  }

  /** The compartment of a species whose symbol stands for its concentration. */
  private volumeOf(species: Element): Element | undefined {
    if (species.name !== 'species' || isSet(species, 'hasOnlySubstanceUnits')) return undefined;
    const compartment = onLine(species.line, () => this.element(species.attributes.compartment));
    const { spatialDimensions, size } = compartment.attributes;
    const hasSize = size !== undefined || this.starts.has(idOf(compartment)) || this.rules.has(idOf(compartment));
    return Number(spatialDimensions ?? 3) === 0 && !hasSize ? undefined : compartment;
  }

  private volume(element: Element, moment: Moment): Expression {
    const compartment = this.volumeOf(element);
    return compartment ? this.symbol(idOf(compartment), moment) : f.ONE;
  }

  private formula(owner: Element, moment: Moment, symbol = (id: string): Expression => this.symbol(id, moment)): Expression {
    const context = { functions: this.functions, symbol, time: moment === 'start' ? f.ZERO : undefined };
    return onLine(owner.line, () => expressionOf(child(owner, 'math'), context, owner.line));
  }

  /** Defines a variable when it is first used. What cannot be translated is an error only if the equations need it. */
  private variable(head: Variable, compute: () => Expression | undefined): Expression {
    if (!this.variables.has(head.key)) {
      // It is entered first, so that a formula that leads back to it does not define it again.
      this.variables.set(head.key, head);
      this.variables.set(head.key, withValue(head, compute));
    }
    return f.named(head.key);
  }

  /** What an id stands for in a formula. */
  private symbol(id: string, moment: Moment): Expression {
    const [element, rule] = [this.element(id), this.rules.get(id)];
    const head = moment === 'now' ? { key: id } : atTheStart(id);
    if (this.isInput(element) && moment === 'now') return f.named(id);
    if (rule?.name === 'assignmentRule') return this.variable({ ...head, line: rule.line }, () => this.formula(rule, moment));
    if (element.name === 'reaction') {
      const law = child(element, 'kineticLaw');
      return this.variable({ ...head, line: (law ?? element).line, isInline: true }, () => this.rate(element, law, moment));
    }
    const { line } = this.starts.get(id) ?? element;
    const isMoving = this.isState(id) || this.isInput(element);
    const amount =
      isMoving && moment === 'now'
        ? f.named(id)
        : this.variable({ ...(isMoving ? head : { key: id }), line }, () => this.start(element));
    return cancelled([amount], [this.volume(element, moment)]);
  }

  /** The value at the start. That of a species is an amount. */
  private start(element: Element): Expression | undefined {
    const { name, attributes, line } = element;
    const [id, assignment] = [idOf(element), this.starts.get(idOf(element))];
    if (assignment) return cancelled([this.formula(assignment, 'start'), this.volume(element, 'start')]);
    if (attributes.initialConcentration !== undefined) {
      const compartment = this.element(attributes.compartment);
      const isPoint = Number(compartment.attributes.spatialDimensions ?? 3) === 0 && compartment.attributes.size === undefined;
      return cancelled([
        numberIn(attributes.initialConcentration, line),
        isPoint ? f.ONE : this.symbol(idOf(compartment), 'start'),
      ]);
    }
    const given = attributes.value ?? attributes.size ?? attributes.initialAmount ?? attributes.stoichiometry;
    if (given !== undefined) return numberIn(given, line);
    if (name === 'parameter') return undefined;
    if (name === 'species') this.remarks.push(`${id} has no initial value, so it starts at 0.`);
    if (name === 'compartment') this.remarks.push(`The compartment ${id} has no size, so 1 is assumed.`);
    return name === 'species' ? f.ZERO : f.ONE;
  }

  private rate(reaction: Element, law: Element | undefined, moment: Moment): Expression {
    if (!law) refuse(`The reaction ${idOf(reaction)} has no kinetic law.`, reaction.line);
    const locals = new Map([...items(law, 'Parameters'), ...items(law, 'LocalParameters')].map((each) => [idOf(each), each]));
    return this.formula(law, moment, (id) => {
      if (!locals.has(id)) return this.symbol(id, moment);
      const { attributes, line } = locals.get(id)!;
      const head = { key: `${id} of ${idOf(reaction)}`, name: `${id}_${idOf(reaction)}`, line };
      return this.variable(head, () => (attributes.value === undefined ? undefined : numberIn(attributes.value, line)));
    });
  }

  /** Notes which species a reaction changes. */
  private addChanges(reaction: Element): void {
    const parts = new Map<string, Part[]>();
    for (const [list, isUsedUp] of [
      ['Reactants', true],
      ['Products', false],
    ] as const) {
      for (const reference of items(reaction, list)) {
        const species = onLine(reference.line, () => this.element(reference.attributes.species));
        if (isSet(species, 'boundaryCondition') || isSet(species, 'constant')) continue;
        if (this.rules.has(idOf(species))) refuse(`Both a rule and this reaction change ${idOf(species)}.`, reference.line);
        parts.set(idOf(species), [...(parts.get(idOf(species)) ?? []), { reference, isUsedUp }]);
      }
    }
    for (const [id, own] of parts) {
      // A catalyst is used up and made again, so it stays a constant and its rate stays linear.
      if (own.every(({ reference }) => this.isPlain(reference)) && f.isZero(this.stoichiometry(own))) continue;
      this.changes.set(id, (this.changes.get(id) ?? new Map<string, Part[]>()).set(idOf(reaction), own));
    }
  }

  private isPlain(reference: Element): boolean {
    return !child(reference, 'stoichiometryMath') && !this.rules.has(idOf(reference)) && !this.starts.has(idOf(reference));
  }

  private stoichiometry(parts: readonly Part[]): Expression {
    const terms = parts.map(({ reference, isUsedUp }) => {
      const math = child(reference, 'stoichiometryMath');
      const count = this.isPlain(reference)
        ? numberIn(reference.attributes.stoichiometry ?? '1', reference.line)
        : math
          ? this.formula(math, 'now')
          : this.symbol(idOf(reference), 'now');
      return isUsedUp ? f.negate(count) : count;
    });
    return terms.length === 1 ? terms[0] : sumOf(terms);
  }

  private state(element: Element): State {
    const [key, rule] = [idOf(element), this.rules.get(idOf(element))];
    const compartment = element.name === 'compartment' ? element : this.volumeOf(element);
    if (rule && compartment && this.rules.has(idOf(compartment)))
      refuse('A compartment whose size changes cannot be kept.', rule.line);
    const head = { ...atTheStart(key), line: (this.starts.get(key) ?? element).line };
    const initial = this.variable(head, () => this.start(element));
    if (rule)
      return { key, initial, line: rule.line, derivative: cancelled([this.formula(rule, 'now'), this.volume(element, 'now')]) };
    const factor = element.attributes.conversionFactor ?? this.model.attributes.conversionFactor;
    const terms = [...this.changes.get(key)!].map(([reaction, parts]) =>
      f.multiply(this.stoichiometry(parts), this.symbol(reaction, 'now')),
    );
    const scale = factor === undefined ? f.ONE : onLine(element.line, () => this.symbol(factor, 'now'));
    return { key, initial, line: element.line, derivative: f.multiply(scale, f.sum(terms)) };
  }
}

export function readSbml(text: string): EquationSystem {
  return new Reader(modelIn(readXml(text))).read();
}
