/** The user's names as identifiers of another language. */

const GREEK = (
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho ' +
  'sigma sigma tau upsilon phi chi psi omega'
).split(' ');

function spell(character: string): string {
  const lower = character.toLowerCase();
  const greek = GREEK[lower.charCodeAt(0) - 'α'.charCodeAt(0)];
  if (!greek) return `u${character.codePointAt(0)!.toString(16)}`;
  return lower === character ? greek : greek[0].toUpperCase() + greek.slice(1);
}

/** Starts with an ASCII letter and goes on in ASCII letters, digits and underscores: `τ` is `tau`, and `Réacteur` is `Reacteur`. */
export function asciiName(name: string): string {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\W/gu, spell);
  return /^[A-Za-z]/.test(plain) ? plain : `x${plain}`;
}

/** A distinct identifier for each name. A name that is legal as it stands is never taken by a mapped one. */
export function identifiersFor(names: readonly string[], legalize: (name: string) => string, reserved: string): string[] {
  const taken = new Set(reserved.split(/\s+/));
  const claim = (identifier: string): string | undefined => {
    if (taken.has(identifier)) return undefined;
    taken.add(identifier);
    return identifier;
  };
  const kept = names.map((name) => (legalize(name) === name ? claim(name) : undefined));
  const counts = new Map<string, number>();
  const reservedWords = new Set(reserved.split(/\s+/));
  return names.map((name, index) => {
    const legal = legalize(name);
    const base = reservedWords.has(legal) ? `${legal}_` : legal;
    let identifier = kept[index] ?? claim(base);
    while (identifier === undefined) {
      const count = (counts.get(base) ?? 1) + 1;
      counts.set(base, count);
      identifier = claim(`${legal}_${count}`);
    }
    return identifier;
  });
}
