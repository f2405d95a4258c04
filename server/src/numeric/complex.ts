/** Complex numbers in floats. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const ZERO: Complex = { re: 0, im: 0 };
export const ONE: Complex = { re: 1, im: 0 };

export function modulus({ re, im }: Complex): number {
  return Math.hypot(re, im);
}

export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/** The divisor is brought to modulus 1 first, so that its square cannot overflow. */
export function divide(a: Complex, b: Complex): Complex {
  const size = modulus(b);
  const [re, im] = [b.re / size, b.im / size];
  return { re: (a.re * re + a.im * im) / size, im: (a.im * re - a.re * im) / size };
}

export function power(a: Complex, exponent: number): Complex {
  if (exponent === 0 || exponent === 1) return exponent === 0 ? ONE : a;
  const [size, angle] = [modulus(a) ** exponent, exponent * Math.atan2(a.im, a.re)];
  return { re: size * Math.cos(angle), im: size * Math.sin(angle) };
}
