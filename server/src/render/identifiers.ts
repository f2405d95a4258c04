/** The user's names as identifiers of another language. */

export interface NameRules {
  readonly reserved: ReadonlySet<string>;
  /** A legal spelling, and the name itself where that is legal. */
  readonly spell: (name: string) => string;
  /** Two names that differ only in their letters' case are the same. */
  readonly ignoresCase?: boolean;
}

/** The names of the letters α to ω, with both sigmas. */
export const GREEK =
  `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon
  phi chi psi omega`.split(/\s+/);

export function wordsOf(text: string): Set<string> {
  return new Set(text.split(/\s+/));
}

function asciiLetter(letter: string): string {
  const small = letter.toLowerCase();
  const greek = GREEK[small.charCodeAt(0) - 'α'.charCodeAt(0)];
  if (!greek) return `u${letter.codePointAt(0)?.toString(16)}`;
  return small === letter ? greek : greek[0].toUpperCase() + greek.slice(1);
}

/** `Débit` becomes `Debit` and `τ` becomes `tau`; other letters go by their code points. */
export function asciiName(name: string): string {
  const ascii = name.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\W/gu, asciiLetter);
  return /^[A-Za-z]/.test(ascii) ? ascii : `x${ascii}`;
}

/** Hands out identifiers, each once. */
export class IdentifierScope {
  private readonly taken = new Set<string>();
  private readonly lastNumber = new Map<string, number>();

  constructor(private readonly rules: NameRules) {}

  private keyOf(identifier: string): string {
    return this.rules.ignoresCase ? identifier.toLowerCase() : identifier;
  }

  claim(name: string): string {
    const spelled = this.rules.spell(name);
    const base = this.rules.reserved.has(spelled) ? `${spelled}_` : spelled;
    let [identifier, number] = [base, this.lastNumber.get(base) ?? 1];
    while (this.taken.has(this.keyOf(identifier))) identifier = `${base}_${++number}`;
    this.lastNumber.set(base, number);
    this.taken.add(this.keyOf(identifier));
    return identifier;
  }

  /** A name that is legal as it stands is never displaced by the respelling or numbering of another. */
  claimAll(names: readonly string[]): string[] {
    const isFree = (name: string): boolean =>
      this.rules.spell(name) === name && !this.rules.reserved.has(name) && !this.taken.has(this.keyOf(name));
    return names.map((name) => (isFree(name) ? this.claim(name) : undefined)).map((kept, k) => kept ?? this.claim(names[k]));
  }
}
