/** A NONMEM control stream: its $PK, $DES, $ERROR and $THETA, and the models of its library. */
import { lineCounter } from '../line.js';
import * as f from '../model/formula.js';
import { excerpt, onLine, refuse } from '../refusal.js';
import { blockOf } from './blocks.js';
import type { CodeBlock } from './blocks.js';
import { byClearances, compartmentNames, defineFlows, dosesOf, flowsOf } from './compartments.js';
import type { NumberedFlow, Mammillary } from './compartments.js';
import { fromFortran, withSpellings } from './fortran.js';
import { NONMEM } from './notations.js';
import { EquationReader } from './reader.js';
import { sectionsOf, tokensOf, withoutComments } from './sections.js';
import type { Section } from './sections.js';
import type { EquationSystem } from './system.js';

const UNREAD: Readonly<Record<string, string>> = {
  PRED: '$PRED gives a formula and no differential equations.',
  AES: 'The algebraic equations of $AES cannot be translated.',
  THETAI: '$THETAI transforms the parameters, which cannot be translated.',
  THI: '$THI transforms the parameters, which cannot be translated.',
};
/** For each ADVAN of the library, the number of peripheral compartments and whether there is a depot. */
const LIBRARY: Readonly<Record<string, readonly [number, boolean]>> = {
  1: [0, false],
  2: [0, true],
  3: [1, false],
  4: [1, true],
  11: [2, false],
  12: [2, true],
};

/**
 * The rates of a library model for a TRANS routine. `derived` are formulas that the routine works out first. They are in lower
 * case, so that they meet no name of the user's.
 */
function libraryRates(peripherals: number, c: number, trans: number): (Mammillary & { derived?: string }) | undefined {
  const numbers = Array.from({ length: peripherals }, (_, k) => c + k + 1);
  const [out, back] = [numbers.map((p) => `K${c}${p}`), numbers.map((p) => `K${p}${c}`)];
  const [k12, k13, k21] = [out[0], out[1], back[0]].map((name) => name?.toLowerCase());
  const twoPoles = (rate: string): string => `k = ALPHA*BETA/${rate}\n${k12} = ALPHA + BETA - ${rate} - k`;
  if (trans === 1) return { elimination: 'K', exchanges: out.map((rate, k) => [rate, back[k]]) };
  if (trans === 2 && peripherals === 0) return byClearances('CL', 'V');
  if (trans === 3 && peripherals === 1) return byClearances('CL', 'V', ['Q', '(VSS - V)']);
  if (trans === 4 && peripherals > 0)
    return byClearances('CL', `V${c}`, ...numbers.map((p) => [peripherals > 1 ? `Q${p}` : 'Q', `V${p}`] as const));
  if (trans === 5 && peripherals === 1)
    return { derived: `${k21} = (AOB*BETA + ALPHA)/(AOB + 1)\n${twoPoles(k21)}`, elimination: 'k', exchanges: [[k12, k21]] };
  if (trans === 6 && peripherals === 1) return { derived: twoPoles(back[0]), elimination: 'k', exchanges: [[k12, back[0]]] };
  if (trans !== 6 || peripherals !== 2) return undefined;
  // The characteristic polynomial has the roots -ALPHA, -BETA and -GAMMA.
  const [a, b] = back;
  const derived = [
    `k = ALPHA*BETA*GAMMA/(${a}*${b})`,
    `${k13} = (ALPHA*BETA + ALPHA*GAMMA + BETA*GAMMA - ${b}*(ALPHA + BETA + GAMMA - ${b}) - k*${a})/(${a} - ${b})`,
    `${k12} = ALPHA + BETA + GAMMA - k - ${k13} - ${a} - ${b}`,
  ];
  return {
    derived: derived.join('\n'),
    elimination: 'k',
    exchanges: [
      [k12, a],
      [k13, b],
    ],
  };
}

/** The initial estimates. Each is a number, or stands in brackets after its lower bound. */
function readThetas(sections: readonly Section[], reader: EquationReader): void {
  let count = 0;
  for (const { text, line: first } of sections) {
    const [upper, lineAt] = [text.toUpperCase(), lineCounter(text, first)];
    let label = '';
    for (const found of upper.matchAll(/\(([^()]*)\)(?:\s*X\s*(\d{1,3}))?|[^\s,()=]+(?:\s*=)?|[()]/g)) {
      const [[item, group, times = '1'], line] = [found, lineAt(found.index)];
      const word = item.replace(/(?<=[\d.])FIX(ED?)?$/, '');
      if (/^(FIX(ED?)?|UNINT|(NO)?ABORT\w*)$/.test(word)) continue;
      if (/^(?!NUM)\w+\s*=$/.test(word)) {
        label = word.replace(/\s*=/, '');
        continue;
      }
      const bare = (group ?? word).replace(/FIX(ED?)?|UNINT/g, '').trim();
      const parts = bare.split(/\s*,\s*|\s+/);
      const numbers = parts.map((part) => onLine(line, () => f.signedLiteral(part.replace('D', 'E'))));
      const estimate = Math.min(parts.length - 1, 1);
      // A bound may be infinite, and any part may be left out.
      const isUnderstood = (part: string, k: number): boolean =>
        numbers[k] !== undefined || part === '' || (k !== estimate && /^[-+]?INF\w*$/.test(part));
      if (parts.length > 3 || !parts.every(isUnderstood)) refuse(`"${excerpt(item)}" is not understood in $THETA.`, line);
      for (let k = 0; k < Number(times); k++) {
        const key = reader.create(label || `THETA${count + 1}`, line, () => numbers[estimate]);
        for (const name of [`THETA(${++count})`, ...(label ? [label, `THETA(${label})`] : [])]) reader.scope.set(name, key);
      }
      label = '';
    }
  }
  if (count > 0) reader.remarks.push('The values are the initial estimates of $THETA, not the results of a fit.');
}

/** Each compartment's name and attributes. */
function compartmentsOf({ text, line }: Section): string[][] {
  const upper = text.toUpperCase();
  if (/\b(EQUIL|NEQ|LINK\b|I_SS)/.test(upper))
    refuse('Equilibria, links and steady states in $MODEL cannot be translated.', line);
  const listed = [...upper.matchAll(/\bCOM\w*\s*=?\s*(?:\(([^()]*)\)|([\w"']+))/g)].map(
    ([, inner, name]) => (inner ?? name).match(/"[^"]*"|'[^']*'|[^\s,]+/g) ?? [],
  );
  const count = Number(/\bNC\w*\s*=?\s*(\d{1,3})/.exec(upper)?.[1] ?? 0);
  return Array.from({ length: Math.max(count, listed.length) }, (_, k) => {
    const words = listed[k] ?? [];
    return /^(DEF(DOS|OBS)|NO(OFF|DOS)|INITIAL|EXCL|$)/.test(words[0] ?? '')
      ? [`A${k + 1}`, ...words]
      : [words[0].replace(/["']/g, ''), ...words.slice(1)];
  });
}

/** ADVAN5 and ADVAN7 take each Kij or KiTj as a rate. The compartment after the last is the outside too. */
function generalFlows(reader: EquationReader): NumberedFlow[] {
  const count = reader.states.length;
  return [...reader.scope].flatMap(([name, key]): NumberedFlow[] => {
    if (/^K\d{3,4}$/.test(name) && count > 8)
      refuse(`${name} can be read in two ways. Put a T between its numbers.`, reader.variables.get(key)?.line);
    const [from, to] = (/^K(\d)(\d)$/.exec(name) ?? /^K(\d+)T(\d+)$/.exec(name) ?? []).slice(1).map(Number);
    return from >= 1 && from <= count && to <= count + 1 && to !== from ? [[from, to > count ? 0 : to, name]] : [];
  });
}

export function readNonmem(text: string): EquationSystem {
  const { code, comments } = withoutComments(text, /;+(.*)/g);
  const all = sectionsOf(code, /^\s*\$([A-Za-z]+)/);
  const second = all.filter(({ name }) => name.startsWith('PROB'))[1];
  const sections = all.filter(({ line }) => !second || line < second.line);
  // A record's name may be cut short, down to three letters.
  const named = (full: string): Section[] =>
    sections.filter(({ name }) => name === full || (name.length >= 3 && full.startsWith(name) && name !== 'PRE'));
  const codeOf = (full: string): CodeBlock =>
    named(full).flatMap(({ text: own, line }) => {
      const verbatim = own.split('\n').findIndex((each) => /^\s*"/.test(each));
      return verbatim < 0
        ? blockOf(tokensOf({ text: fromFortran(own), line }))
        : refuse('Verbatim Fortran cannot be translated.', line + verbatim);
    });
  for (const { name, line, text: own } of sections) {
    if (Object.hasOwn(UNREAD, name)) refuse(UNREAD[name], line);
    if (name.startsWith('ABB') && /REPLACE/i.test(own)) refuse('The replacements of $ABBREVIATED cannot be translated.', line);
  }
  const titles = named('PROBLEM').map(({ text: own }) => ({ number: 0, text: own.split('\n')[0] }));
  const reader = new EquationReader(NONMEM, [...titles.filter((title) => title.text.trim()), ...comments]);
  if (second) reader.remarks.push('Only the first problem is read.');
  const items = named('INPUT')
    .flatMap(({ text: own }) => own.toUpperCase().match(/\w+(=\w+)?/g) ?? [])
    .map((item) => item.split('='));
  for (const names of items)
    if (names.some((name) => NONMEM.time!.test(name))) for (const name of names) reader.scope.set(name, reader.time(name));
  if (items.flat().includes('CMT'))
    reader.remarks.push('The CMT column of the data may dose or observe other compartments than these.');
  // The flags as they are while NONMEM sets the initial amounts for a fit.
  for (const [name, value] of Object.entries({ A_0FLG: 1, ICALL: 2 })) reader.define(name, 0, () => f.integer(value));
  readThetas(named('THETA'), reader);

  const [routines = { text: '', line: 1 }] = [...named('SUBROUTINES'), ...named('SUBS')];
  const [advan, trans = 1] = ['ADVAN', 'TRANS']
    .map((word) => new RegExp(`${word}\\s*=?\\s*(\\d+)`, 'i').exec(routines.text)?.[1])
    .map((digits) => (digits ? Number(digits) : undefined));
  if (advan === 10) refuse('ADVAN10 has Michaelis-Menten elimination, which is not linear.', routines.line);
  const [peripherals, hasDepot] = LIBRARY[advan ?? 0] ?? [];
  const rates =
    peripherals === undefined
      ? undefined
      : (libraryRates(peripherals, hasDepot ? 2 : 1, trans) ?? refuse(`ADVAN${advan} has no TRANS${trans}.`, routines.line));
  const model = rates && { ...rates, absorption: hasDepot ? 'KA' : undefined };
  const [listing] = named('MODEL');
  const compartments = model
    ? compartmentNames(model).map((name) => [name.toUpperCase()])
    : listing
      ? compartmentsOf(listing)
      : [];
  compartments.forEach(([name], k) => reader.addState(name, (model ? routines : listing).line, [`A(${k + 1})`]));
  const equations = codeOf('DES');
  if (!listing) reader.findStates(equations);

  reader.run(codeOf('PK'), { runsAt: 'records' });
  for (const name of ['XSCALE', 'TSCALE', 'I_SS'])
    if (reader.scope.has(name)) refuse(`${name} cannot be translated.`, reader.variables.get(reader.scope.get(name)!)!.line);
  if (model) {
    const flows = flowsOf(model);
    const missing = `${model.derived ?? ''} ${flows.map(([, , rate]) => rate).join(' ')}`
      .match(/\b[A-Z]\w*/g)!
      .find((name) => !reader.scope.has(name) && !items.flat().includes(name));
    if (missing && named('PK').length > 0)
      refuse(`ADVAN${advan} with TRANS${trans} needs ${missing}, which $PK does not set.`, routines.line);
    reader.run(blockOf(tokensOf({ text: (model.derived ?? '').replaceAll('\n', ';'), line: routines.line })));
    defineFlows(reader, flows, routines.line);
  } else if (advan === 5 || advan === 7) defineFlows(reader, generalFlows(reader), routines.line);
  else if (equations.length === 0) refuse('There is no $DES here, and no ADVAN with built-in linear equations.', routines.line);
  else reader.run(equations, { runsAt: 'steps' });

  const defaultOf = (attribute: string, name: string, first = 0): number =>
    [
      compartments.findIndex((words) => words.slice(1).some((word) => word.startsWith(attribute))),
      compartments.findIndex((words) => words[0] === name),
      first,
      0,
    ].find((k) => k >= 0)!;
  const firstDosable = compartments.findIndex((words) => !words.includes('NODOSE'));
  const observed = defaultOf('DEFOBS', 'CENTRAL');
  const scale = [`S${observed + 1}`, ...(compartments[observed]?.[0] === 'CENTRAL' ? ['SC'] : [])].find((name) =>
    reader.scope.has(name),
  );
  // Without $MODEL, nothing says which compartment is observed.
  const prediction =
    compartments.length > 0
      ? reader.create('F', routines.line, () =>
          f.divide(f.named(reader.states[observed].key), scale ? reader.read(scale) : f.ONE),
        )
      : undefined;
  reader.scope.set(
    'F',
    prediction ?? reader.create('F', 0, () => refuse('Without $MODEL, it is not known which compartment F observes.')),
  );
  // What $ERROR assigns is no parameter of the equations.
  const parameters = new Map(reader.scope);
  reader.run(codeOf('ERROR'));
  const [y, individual] = ['Y', 'IPRED'].map((name) => reader.scope.get(name));
  reader.scope = parameters;
  const system = reader.finish('Model', {
    doses: dosesOf(reader, defaultOf('DEFDOS', 'DEPOT', firstDosable)),
    outputs: [individual ?? y ?? []].flat(),
    spareOutputs: prediction ? [prediction] : [],
  });
  const spelled = ['MODEL', 'PK', 'DES', 'ERROR'].flatMap(named).map((section) => section.text);
  return withSpellings(system, spelled.join('\n'));
}
