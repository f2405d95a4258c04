/** How each dialect spells the parts of a model. In a spelling, % stands for a state's name and # for its number. */
import { IDENTIFIER } from './blocks.js';

export interface Notation {
  readonly derivative: readonly string[];
  /** Where a spelling fits other names too: those that are derivatives. */
  readonly only?: ReadonlySet<string>;
  readonly initial: readonly string[];
  readonly bioavailability: readonly string[];
  readonly lag: readonly string[];
  /** The rate or the duration of an infusion. */
  readonly infusion: readonly string[];
  /** The time, and what changes from one record of the data to the next. */
  readonly time?: RegExp;
  readonly randomEffect?: RegExp;
  /** The arrays, whose entries are written like calls. */
  readonly arrays?: RegExp;
  /** Statements that change no equation. */
  readonly ignored?: RegExp;
  /** What an assignment to a state's name means. Without it, that is an error. */
  readonly assignedState?: 'initial' | 'local';
  /** A name may get its value after its use. */
  readonly isUnordered?: boolean;
}

export const NONE: Notation = { derivative: [], initial: [], bioavailability: [], lag: [], infusion: [] };

export const RXODE: Notation = {
  derivative: ['d/dt(%)'],
  initial: ['%(0)'],
  bioavailability: ['f(%)', 'F(%)'],
  lag: ['alag(%)', 'lag(%)'],
  infusion: ['rate(%)', 'dur(%)'],
  time: /^(t|time|tlast|podo|amt|newind|cmt|dvid)$/i,
  randomEffect: /^eta([._]|\d|\[)/i,
  ignored: /^((cmt|params?|dvid|label|print|printf|Rprintf|locf|nocb|linear|midpoint)\(|df\(.*\)\/dy\()/,
};

const NONMEM_ARRAYS = /^(THETA|ETA|EPS|ERR|A|A_0|DADT)$/;

export const MRGSOLVE: Notation = {
  derivative: ['dxdt_%'],
  initial: ['%_0'],
  bioavailability: ['F_%'],
  lag: ['ALAG_%'],
  infusion: ['R_%', 'D_%'],
  time: /^(SOLVERTIME|TIME|NEWIND|EVID|AMT|self\..*)$/,
  randomEffect: /^(ETA|EPS)\(/,
  arrays: NONMEM_ARRAYS,
};

export const NONMEM: Notation = {
  derivative: ['DADT(#)'],
  initial: ['A_0(#)', 'A_INITIAL(#)'],
  bioavailability: ['F#'],
  lag: ['ALAG#'],
  infusion: ['R#', 'D#'],
  time: /^(T|TIME|TAD|TAFD|TSTATE|DOSTIM|NEWIND|EVID|AMT|RATE|MDV|DV)$/,
  randomEffect: /^(ETA|EPS|ERR)\(/,
  arrays: NONMEM_ARRAYS,
  ignored: /^(EXIT|WRITE|PRINT|CALLFL|\((ONLY|OBSERVATION|EVERY|NEW|ONCE))/,
};

export const MONOLIX: Notation = { ...NONE, derivative: ['ddt_%'], initial: ['%_0'] };

/** As on paper, and in Pumas and Antimony. */
export const PLAIN: Notation = {
  ...NONE,
  derivative: ["%'", "%'(t)", 'd%/dt', 'd%(t)/dt', 'd(%)/dt'],
  initial: ['%(0)', '%_0'],
  time: /^(t|time)$/,
};

export const DESOLVE: Notation = { ...NONE, ignored: /^(print|cat|message)\(/, assignedState: 'local' };

/** A text that may use the spellings of each. */
export function joined(notations: readonly Notation[]): Notation {
  const all = (part: 'derivative' | 'initial' | 'bioavailability' | 'lag' | 'infusion'): string[] =>
    notations.flatMap((each) => each[part]);
  const any = (part: 'time' | 'randomEffect' | 'arrays' | 'ignored'): RegExp =>
    new RegExp(notations.flatMap((each) => each[part]?.source ?? []).join('|') || '(?!)');
  return {
    derivative: all('derivative'),
    initial: all('initial'),
    bioavailability: all('bioavailability'),
    lag: all('lag'),
    infusion: all('infusion'),
    time: any('time'),
    randomEffect: any('randomEffect'),
    arrays: any('arrays'),
    ignored: any('ignored'),
  };
}

/** A spelling as it is for one state, whose position counts from 0. */
export function spelledFor(spelling: string, name: string, position: number): string {
  return spelling.replace(/[%#]/, (mark) => (mark === '%' ? name : `${position + 1}`));
}

/** The name or the number of the state, where the target of an assignment is its derivative. */
export function differentiated({ derivative, only }: Notation, target: string): string | undefined {
  // The longest spelling comes first, so that dXdt is the derivative of X.
  for (const spelling of only?.has(target) === false ? [] : derivative.toSorted((a, b) => b.length - a.length)) {
    const [before, after] = spelling.split(/[%#]/);
    const inner =
      target.startsWith(before) && target.endsWith(after) ? target.slice(before.length, target.length - after.length) : '';
    if ((spelling.includes('#') ? /^[1-9]\d{0,3}$/ : IDENTIFIER).test(inner)) return inner;
  }
  return undefined;
}
