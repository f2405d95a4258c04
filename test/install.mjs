// Installs the command outside the checkout, from a tarball and from the last commit, and runs it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../scripts/paths.mjs';
import { scratchFolder } from '../scripts/vscode/launch.mjs';

const folder = scratchFolder();
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

run(ROOT, 'npm', 'pack', '--pack-destination', folder);
const sources = { tarball: path.join(folder, readdirSync(folder)[0]), git: `git+${pathToFileURL(path.resolve(ROOT))}` };

for (const [name, source] of Object.entries(sources)) {
  const prefix = path.join(folder, name);
  run(folder, 'npm', 'install', '--global', '--prefix', prefix, '--no-audit', '--no-fund', '--loglevel=error', source);
  const output = run(folder, path.join(prefix, 'bin/preal'), 'realize', '-e', '3/(s + 7)', '--json');
  assert.deepEqual(JSON.parse(output).results[0].matrices.A, [['-7']]);
  console.log(`✓ preal realize, installed from ${name}`);
}
