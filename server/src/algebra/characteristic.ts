import * as Z from './integer.js';
import type { Matrix } from './matrix.js';
import * as Mod from './modular.js';
import type { Polynomial } from './polynomial.js';
import * as Q from './rational.js';
import { spend } from './steps.js';

/** Brings the n×n matrix in `a` to upper Hessenberg form by a similarity modulo p. */
function toHessenberg(a: number[], n: number, p: number): void {
  for (let k = 1; k < n - 1; k++) {
    let pivot = k;
    while (pivot < n && a[pivot * n + k - 1] === 0) pivot++;
    if (pivot === n) continue;
    if (pivot !== k) {
      for (let j = 0; j < n; j++) [a[pivot * n + j], a[k * n + j]] = [a[k * n + j], a[pivot * n + j]];
      for (let i = 0; i < n; i++) [a[i * n + pivot], a[i * n + k]] = [a[i * n + k], a[i * n + pivot]];
    }
    const inverse = Mod.inverse(a[k * n + k - 1], p);
    for (let i = k + 1; i < n; i++) {
      if (a[i * n + k - 1] === 0) continue;
      const factor = Mod.reduce(a[i * n + k - 1] * inverse, p);
      spend(12 * n);
      for (let j = k - 1; j < n; j++) a[i * n + j] = Mod.reduce(a[i * n + j] - factor * a[k * n + j], p);
      for (let j = 0; j < n; j++) a[j * n + k] = Mod.reduce(a[j * n + k] + factor * a[j * n + i], p);
    }
  }
}

function characteristicModulo(a: number[], n: number, p: number): number[] {
  toHessenberg(a, n, p);
  const minors = [[1]];
  for (let k = 0; k < n; k++) {
    const next = [0, ...minors[k]];
    for (let i = k, below = 1; i >= 0 && below !== 0; i--) {
      const factor = Mod.reduce(below * a[i * n + k], p);
      spend(factor === 0 ? 10 : 6 * i + 10);
      if (factor !== 0) for (let j = 0; j <= i; j++) next[j] = Mod.reduce(next[j] - factor * minors[i][j], p);
      if (i > 0) below = Mod.reduce(below * a[i * n + i - 1], p);
    }
    minors.push(next);
  }
  return minors[n];
}

/** det(xI − A), from its images modulo enough primes to pass Hadamard's bound. */
export function characteristicPolynomial(A: Matrix): Polynomial {
  const n = A.length;
  // Each column keeps its own denominator: one long column must not lengthen all the others.
  const columns = A.map((_, j) => Q.overCommonDenominator(A.map((row) => row[j])));
  const bits = columns.reduce((sum, { integers, denominator }) => {
    const squares = integers.reduce((total, entry) => total + entry * entry, 0n);
    return sum + Z.bitLength(Z.sqrt(squares) + 1n + denominator);
  }, 2);
  const scale = columns.reduce((product, column) => product * column.denominator, 1n);
  let known = new Array<bigint>(n + 1).fill(0n);
  for (let index = 0, modulus = 1n, reached = 0; reached < bits; index++) {
    spend(100 * n * n);
    const p = Mod.prime(index);
    const [scaleImage] = Mod.residues([scale], p);
    if (scaleImage === 0) continue;
    const transposed = columns.flatMap(({ integers, denominator }) =>
      Mod.scale(Mod.residues(integers, p), Mod.inverse(Mod.residues([denominator], p)[0], p), p),
    );
    const image = transposed.map((_, k) => transposed[(k % n) * n + Math.floor(k / n)]);
    known = Mod.lift(known, modulus, Mod.scale(characteristicModulo(image, n, p), scaleImage, p), p);
    modulus *= BigInt(p);
    reached += Mod.PRIME_BITS;
  }
  return known.map((c) => Q.of(c, scale));
}
