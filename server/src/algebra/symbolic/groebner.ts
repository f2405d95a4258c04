/** Buchberger's algorithm, for polynomials without negative powers. */
import * as P from '../polynomial.js';
import * as Q from '../rational.js';
import { spend } from '../steps.js';
import * as V from './multivariate.js';
import type { Multivariate, MultivariateTerm } from './multivariate.js';

export function divides(a: MultivariateTerm, b: MultivariateTerm): boolean {
  return a.degree <= b.degree && a.powers.every((power, k) => power <= b.powers[k]);
}

function lcm(a: MultivariateTerm, b: MultivariateTerm): MultivariateTerm {
  spend(150);
  return V.term(
    Q.ONE,
    a.powers.map((power, k) => Math.max(power, b.powers[k])),
  );
}

/** The multiple of a polynomial that leads with `lead`. */
function leadingWith(a: Multivariate, lead: MultivariateTerm): Multivariate {
  return V.timesTerm(a, V.timesTerm([lead], V.inverseTerm(a[0]))[0]);
}

/** With whole coefficients that have no common factor. */
function primitive(a: Multivariate): Multivariate {
  const whole = P.toIntegers(a.map(({ coefficient }) => coefficient));
  return a.map(({ powers, degree }, k) => ({ coefficient: Q.of(whole[k]), powers, degree }));
}

/** Takes away term k by a multiple of the divisor. With `staysWhole`, `a` is first scaled so that this needs no fraction. */
function cancelled(a: Multivariate, k: number, divisor: Multivariate, staysWhole: boolean): Multivariate {
  const factor = staysWhole ? Q.div(divisor[0].coefficient, Q.gcd(divisor[0].coefficient, a[k].coefficient)) : Q.ONE;
  const scaled = Q.equals(factor, Q.ONE) ? a : V.scale(a, factor);
  return V.add(scaled, leadingWith(divisor, { ...scaled[k], coefficient: Q.neg(scaled[k].coefficient) }));
}

/** The remainder on division, or with `staysWhole` a multiple of it. */
export function normalForm(a: Multivariate, basis: readonly Multivariate[], staysWhole = false): Multivariate {
  let rest = a;
  for (let k = 0; k < rest.length;) {
    spend(50 + 15 * basis.length);
    const divisor = basis.find((each) => divides(each[0], rest[k]));
    if (divisor) rest = cancelled(rest, k, divisor, staysWhole);
    else k++;
  }
  return staysWhole && rest !== a ? primitive(rest) : rest;
}

function sPolynomial([a, b]: readonly Multivariate[], lead: MultivariateTerm): Multivariate {
  return cancelled(leadingWith(a, { ...lead, coefficient: a[0].coefficient }), 0, b, true);
}

/** A polynomial that is yet to be reduced: a given one, or that of a pair whose leading terms meet in `lead`. */
type Task = { readonly lead: MultivariateTerm } & ({ readonly given: Multivariate } | { readonly pair: readonly Multivariate[] });

/** Gebauer and Möller's criteria: the tasks that are still needed once `next` joins the basis. */
function updated(tasks: readonly Task[], basis: readonly Multivariate[], next: Multivariate): Task[] {
  spend(30 * (tasks.length + basis.length ** 2));
  const old = tasks.filter(
    (task) =>
      'given' in task ||
      !divides(next[0], task.lead) ||
      task.pair.some((each) => V.compare(lcm(each[0], next[0]), task.lead) === 0),
  );
  const pairs = basis.map((each) => {
    const lead = lcm(each[0], next[0]);
    return { lead, pair: [each, next], isCoprime: lead.degree === each[0].degree + next[0].degree };
  });
  const needed = new Set(pairs);
  for (const task of pairs) {
    if (!task.isCoprime && pairs.some((other) => other !== task && needed.has(other) && divides(other.lead, task.lead)))
      needed.delete(task);
  }
  return [...old, ...[...needed].filter((task) => !task.isCoprime)];
}

/**
 * A monic Gröbner basis. It is the constant 1 just where the polynomials have no common complex zero. Until the end all
 * coefficients are whole, since cancelling fractions would take most of the time.
 */
export function groebnerBasis(polynomials: readonly Multivariate[]): Multivariate[] {
  let basis: Multivariate[] = [];
  let tasks: Task[] = polynomials.filter((given) => given.length > 0).map((given) => ({ lead: given[0], given }));
  // Pairs keep the polynomials that they were made of; dividing by the reduced ones keeps the numbers short.
  let reduced: Multivariate[] = [];
  while (tasks.length > 0) {
    const task = tasks.reduce((least, each) => (V.compare(each.lead, least.lead) < 0 ? each : least));
    tasks = tasks.filter((each) => each !== task);
    const whole = 'given' in task ? primitive(task.given) : sPolynomial(task.pair, task.lead);
    const next = primitive(normalForm(whole, reduced, true));
    if (next.length === 0) continue;
    if (next[0].degree === 0) return [V.constant(Q.ONE, next[0].powers.length)];
    tasks = updated(tasks, basis, next);
    const stays = (each: Multivariate): boolean => !divides(next[0], each[0]);
    basis = [...basis.filter(stays), next];
    reduced = [...reduced.filter(stays).map((each) => normalForm(each, [next], true)), next];
  }
  return reduced.map((each) => V.scale(each, Q.inverse(each[0].coefficient)));
}
