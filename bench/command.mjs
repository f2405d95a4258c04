/** `preal check`: its start, its speed beside SymPy and PARI/GP, and how it scales. */
import { spawnSync } from 'node:child_process';
import { check, here, median, ms, report, scratch } from './measure.mjs';
import { core, heavyFile, heavyWork, manySystems, range } from './models.mjs';

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median of what a peer prints, or undefined if it is missing. */
function peer(commands, args) {
  for (const command of commands) {
    const run = () => spawnSync(command, args, { encoding: 'utf8', input: '' });
    if (run().status === 0) return median(range(3).map(() => Number(run().stdout)));
  }
  return undefined;
}

/** The peers compute the transfer of each system, but not of its body, so they have less to do than Preal. */
function peers({ pairs, numerator, denominator }) {
  const texts = (values) => values.map(core.formatFraction);
  const systems = pairs.map(([{ A, B, C }]) => [A[0], B[0], C].map((matrix) => matrix.map(texts)));
  const work = { systems, numerator: texts(numerator).reverse(), denominator: texts(denominator).reverse() };
  const matrices = systems.map((system) => `[${system.map((rows) => `Mat([${rows.join(';')}])`)}]`);
  const script = `systems = [${matrices}]; n = Pol([${work.numerator}]); d = Pol([${work.denominator}]); start = getwalltime();
    whole(a) = my(c = denominator(content(a))); subst(charpoly(c * a), x, c * x) / c^#a;
    foreach(systems, m, p = whole(m[1]); (whole(m[1] - m[2] * m[3]) - p) / p);
    if(#nfroots(, denominator(n / d)) != poldegree(d), quit(1)); print(getwalltime() - start); quit`;
  return {
    sympy: peer(['python3', '/usr/bin/python3'], [here('peer_sympy.py'), scratch('work.json', JSON.stringify(work))]),
    pari: peer(['gp'], ['-q', '-f', '-s', '256M', scratch('work.gp', script)]),
  };
}

export function benchCommand() {
  const small = check(here('../examples/first-steps.preal'), 21);
  const bare = median(range(11).map(() => timed(() => spawnSync(process.execPath, ['-e', '']))));
  report('start of preal check, on a small file', `${ms(small.time)} (Node alone ${ms(bare)})`, 'under 400 ms', small.time < 400);

  const work = heavyWork();
  const heavy = check(scratch('heavy.preal', heavyFile(work)), 21).time - small.time;
  const { sympy, pari } = peers(work);
  report('four bodies of 40 states, and gilbert of order 60', `${ms(heavy)} after the start`);
  if (sympy === undefined) report('  SymPy', 'missing: install python3-sympy');
  else report('  SymPy', `${ms(sympy)}, ${(sympy / heavy).toFixed(1)} times as long`, 'at least 3 times', sympy >= 3 * heavy);
  report('  PARI/GP', pari === undefined ? 'missing: install pari-gp' : ms(pari));

  const [few, many] = [400, 4000].map((count) => check(scratch(`${count}.preal`, manySystems(count)), 3));
  for (const [key, unit] of [
    ['time', 'ms'],
    ['megabytes', 'MB'],
  ]) {
    const [low, high] = [few[key] - small[key], many[key] - small[key]];
    const figure = `${low.toFixed(0)} and ${high.toFixed(0)} ${unit}: ${(high / low).toFixed(1)} times`;
    report(
      `400 and 4,000 systems, ${key === 'time' ? 'time' : 'peak memory'} after the start`,
      figure,
      'at most 12 times',
      high <= 12 * low,
    );
  }
}
