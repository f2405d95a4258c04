/** What to suggest for a word after `as` that names no form. */

/** A name from the literature that is no form's, with the form that it leads to. */
interface OtherName {
  readonly names: readonly string[];
  readonly form: string;
  /** To follow "There is no form named …". */
  readonly sentence: string;
}

export const OTHER_NAMES: readonly OtherName[] = [
  {
    names: ['tridiagonal', 'jacobi', 'line'],
    form: 'catenary',
    sentence: 'The catenary form has a tridiagonal A: compartments in a line. For an RC ladder, use cauer.',
  },
  {
    names: ['foster'],
    form: 'gilbert',
    sentence: 'A Foster network has a diagonal A, which is the gilbert form. To turn one into a ladder, use cauer.',
  },
  {
    names: ['diagonal', 'modal', 'parallel', 'hyperexponential'],
    form: 'gilbert',
    sentence: 'The gilbert form has the poles on a diagonal A.',
  },
  {
    names: ['phasetype', 'phase', 'ph', 'markov'],
    form: 'compartmental',
    sentence:
      'At gain 1, the compartmental form is a phase-type distribution: B holds the starting probabilities and C the exit rates.',
  },
  {
    names: ['compartment', 'compartments'],
    form: 'compartmental',
    sentence: 'The compartmental form conserves mass. For named rate constants, use mammillary or catenary.',
  },
  {
    names: ['mamillary', 'star', 'central', 'pk'],
    form: 'mammillary',
    sentence: 'The mammillary form has a central compartment that exchanges with each of the others.',
  },
  { names: ['ladder', 'rc', 'thermal'], form: 'cauer', sentence: 'The cauer form is the RC ladder.' },
  {
    names: ['coxian', 'erlang', 'transit', 'cascade', 'series', 'chain', 'jordan'],
    form: 'bidiagonal',
    sentence: 'The bidiagonal form is a chain with a stage for each pole. For stages that conserve mass, use compartmental.',
  },
  {
    names: ['controllable', 'observable', 'canonical', 'frobenius', 'leslie'],
    form: 'companion',
    sentence: 'The companion form is the controllable canonical form, and with dual the observable one.',
  },
  {
    names: ['minimal', 'positive'],
    form: 'general',
    sentence: 'The general form gives the smallest positive realization found.',
  },
];

/** In any case, and with or without hyphens and underscores. */
export function otherName(name: string): OtherName | undefined {
  return OTHER_NAMES.find(({ names }) => names.includes(name.toLowerCase().replace(/[-_]/g, '')));
}
