/** A model of rxode2 or nlmixr2: a model block with its ini block, or the older string. */
import { callOf, closingOf, separated } from '../code/brackets.js';
import { withoutPrompts } from '../code/prompts.js';
import { statementsOf } from '../code/statements.js';
import { isCallAt, isName, isSign, readsAs, tokenize } from '../code/tokens.js';
import type { Token } from '../code/tokens.js';
import * as f from '../model/formula.js';
import { refuse } from '../refusal.js';
import { assignmentOf, blockOf, IDENTIFIER, simpleStatements } from './blocks.js';
import { byClearances, compartmentNames, defineFlows, dosesOf, doseTargets, flowsOf } from './compartments.js';
import type { Mammillary } from './compartments.js';
import { RXODE } from './notations.js';
import { EquationReader } from './reader.js';
import { constantsOf, scriptValues } from './rxode-values.js';
import type { EquationSystem } from './system.js';

/** The tokens within the braces of each `name({ … })`. */
function blocksNamed(tokens: readonly Token[], ...names: readonly string[]): Token[][] {
  const code = tokens.filter((token, k) => token.kind !== 'newline' || !isSign(tokens[k - 1], '('));
  return code.flatMap((token, k) => {
    if (!isCallAt(code, k, ...names)) return [];
    if (isSign(code[k + 2], '{')) return [code.slice(k + 3, closingOf(code, k + 2))];
    return isName(token, 'ini', 'model')
      ? refuse('This changes the model afterwards, which cannot be translated.', token.line)
      : [];
  });
}

/** An estimate stands alone, or after its lower bound. */
function readEstimate(tokens: readonly Token[], reader: EquationReader): boolean {
  const { line } = tokens[0];
  const [label] = callOf(tokens, 'label') ?? [];
  if (label) reader.comments.push({ number: line, text: label.tokens[0].text.slice(1, -1) });
  const assignment = assignmentOf(tokens);
  if (!assignment) return label !== undefined || callOf(tokens, 'backTransform') !== undefined;
  if (assignment.sign === '~') {
    if (assignment.target.includes('(')) refuse('A random effect with a distribution of its own cannot be translated.');
    for (const name of assignment.target.split('+')) reader.addRandomEffect(name);
    return true;
  }
  // In log(c(0, 2.7, 100)), the function applies to the estimate and its bounds alike.
  const [inner, more] = callOf(assignment.value, 'log', 'logit', 'exp') ?? [];
  const isApplied = inner !== undefined && more === undefined;
  let value = isApplied ? inner.tokens : assignment.value;
  for (let parts; (parts = callOf(value, 'c', 'fix', 'fixed', 'FIX', 'FIXED'));) {
    const numbers = parts.filter(({ tokens: [first, second] }) => second || !/^fix(ed)?$/i.test(first.text));
    if (numbers.length === 0 || numbers.length > 3 || numbers.some(({ name }) => name))
      refuse('This estimate is not understood.');
    value = numbers[Math.min(numbers.length - 1, 1)].tokens;
  }
  reader.assign({
    ...assignment,
    value: isApplied ? [...assignment.value.slice(0, 2), ...value, assignment.value.at(-1)!] : value,
  });
  return true;
}

/** linCmt() tells the model from the names of its parameters. Only the usual sets of names are read. */
function solvedModel(names: readonly string[], line: number): { model: Mammillary; volume: string } {
  const matching = (pattern: RegExp): string[] =>
    names.filter((name) => pattern.test(name.toLowerCase())).sort((a, b) => a.toLowerCase().localeCompare(b.toLowerCase(), 'en'));
  const [absorption] = matching(/^ka$/);
  const [volumes, clearances, exchanges] = [/^v[cp]?\d?$/, /^cl$/, /^q\d?$/].map(matching);
  const [losses, out, back] = [/^k(e|el|10)?$/, /^k1[23]$/, /^k[23]1$/].map(matching);
  const central = volumes.filter((name) => !/^vp/i.test(name));
  const [volume, ...peripherals] = [
    ...central.filter((name) => /^vc$/i.test(name)),
    ...central.filter((name) => !/^vc$/i.test(name)),
    ...matching(/^vp\d?$/),
  ];
  // V3 beside Vp, or k12 beside k31, does not say which belong together.
  const isPaired =
    new Set(peripherals.map((name) => /^vp/i.test(name))).size <= 1 && out.every((rate, k) => rate[2] === back[k]?.[1]);
  const isPlain = central.length > 0 && isPaired && matching(/^(vss|aob|alpha|cld\d?|vt\d?|k2[34]|k[34]2)$/).length === 0;
  if (isPlain && clearances.length === 1 && exchanges.length === peripherals.length && exchanges.length <= 2 && out.length === 0)
    return {
      volume,
      model: { ...byClearances(clearances[0], volume, ...exchanges.map((q, k) => [q, peripherals[k]] as const)), absorption },
    };
  if (
    isPlain &&
    clearances.length + exchanges.length + peripherals.length === 0 &&
    losses.length === 1 &&
    out.length === back.length
  )
    return { volume, model: { absorption, elimination: losses[0], exchanges: out.map((rate, k) => [rate, back[k]]) } };
  refuse('It is not clear which model linCmt() stands for. Write its equations.', line);
}

export function readRxode(given: string): EquationSystem {
  const text = withoutPrompts(given, 'r');
  const script = tokenize(text, 'r');
  const strings = script.tokens
    .filter(({ kind, text: own }) => kind === 'text' && /d ?\/ ?dt ?\(|linCmt\(/.test(own))
    .map(({ text: own, line }) => tokenize(own.slice(1, -1), 'r', line));
  const [code = refuse('There is no model block here.'), other] = [
    ...blocksNamed(script.tokens, 'model', 'rxode2', 'rxode', 'RxODE'),
    ...strings.map(({ tokens }) => tokens),
  ];
  if (other) refuse('There are several models here. Keep one.', other[0]?.line);
  const comments = [script, ...strings].flatMap((each) => each.comments);
  const reader = new EquationReader(RXODE, comments);
  const statements = statementsOf(script.tokens, 'r', text);
  const { all: outside, passed } = scriptValues(statements, reader);
  // linCmt() becomes a name, whose value is added once the parameters are known.
  const solved = code.find((_, k) => readsAs(code, k, 'linCmt', '(', ')'));
  const block = blockOf(code.filter((_, k) => !solved || !(isName(code[k - 1], 'linCmt') || isName(code[k - 2], 'linCmt'))));
  const targets = new Set(simpleStatements(block).map((tokens) => assignmentOf(tokens)?.target ?? ''));
  reader.findStates(
    block,
    (tokens) =>
      callOf(tokens, 'cmt')
        ?.map((argument) => argument.tokens[0].text)
        .filter((name) => targets.has(`d/dt(${name})`)) ?? [],
  );
  for (const [name, key] of outside) reader.scope.set(reader.isState(name) ? `${name}(0)` : name, key);
  const isReplaced = (tokens: readonly Token[], names?: ReadonlySet<string>): boolean => {
    const { target = '', sign } = assignmentOf(tokens) ?? {};
    return sign !== '~' && passed.has(target) && !reader.isState(target) && names?.has(target) !== false;
  };
  for (const estimates of blocksNamed(script.tokens, 'ini'))
    reader.run(blockOf(estimates), { special: (tokens) => isReplaced(tokens) || readEstimate(tokens, reader) });
  if (solved && reader.states.length > 0) refuse('linCmt() beside differential equations cannot be translated.', solved.line);
  const library =
    solved &&
    solvedModel(
      [...new Set([...targets, ...reader.scope.keys()])].filter((name) => IDENTIFIER.test(name)),
      solved.line,
    );
  for (const name of library ? compartmentNames(library.model) : []) reader.addState(name, solved!.line);
  if (library) reader.scope.set('linCmt', 'linCmt');

  const [observed, hidden] = [[] as string[], new Set<string>()];
  const isEndpoint = (tokens: readonly Token[]): boolean => {
    const { target = '', sign, value = [] } = assignmentOf(tokens) ?? {};
    if (sign !== '~') return false;
    const isResidual =
      separated(value, '|')[0][0]?.kind === 'name' && isSign(value[1], '(') && !/^(exp|log|sqrt)$/.test(value[0].text);
    if (target.startsWith('ll(')) return true;
    if (!isResidual || !reader.scope.has(target) || !IDENTIFIER.test(target)) return (hidden.add(target), false);
    return (observed.push(reader.scope.get(target)!), true);
  };
  const constants = constantsOf(block);
  reader.run(block, { special: (tokens) => isReplaced(tokens, constants) || isEndpoint(tokens) });
  if (library) {
    const central = reader.states[Number(library.model.absorption !== undefined)];
    reader.create('concentration', solved.line, () => f.divide(f.named(central.key), reader.read(library.volume)), 'linCmt');
    reader.mark('linCmt', { isInline: true });
    defineFlows(reader, flowsOf(library.model), solved.line);
  }
  const used = [...outside].filter(([, key]) => reader.reads.has(key)).map(([name]) => name);
  const overruled = [...outside]
    .map(([name, key]) => [reader.isState(name) ? `${name}(0)` : name, key])
    .flatMap(([name, key]) => (reader.reads.has(key) || reader.scope.get(name) === key ? [] : name));
  if (used.length > 0) reader.remarks.push(`Taken from the script's named vectors: ${used.join(', ')}.`);
  if (overruled.length > 0)
    reader.remarks.push(`The script has other values for ${overruled.join(', ')}. The model's own are taken.`);
  const likely = reader.likelyOutputs().filter((key) => !hidden.has(reader.variables.get(key)!.name!));
  const statement = statements.find(({ tokens }) => tokens.at(-1)!.line >= (code[0]?.line ?? 0))?.tokens ?? [];
  const name = isSign(statement[1], '<-', '=') && statement[2]?.kind !== 'text' ? statement[0].text : 'Model';
  return reader.finish(name, {
    doses: dosesOf(reader, 0, doseTargets(script.tokens)),
    outputs: observed.length > 0 ? observed : likely,
    spareOutputs: likely,
  });
}
