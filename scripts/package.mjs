// Packs the built extension into preal.vsix.
import { spawnSync } from 'node:child_process';
import { ROOT } from './paths.mjs';

// The bundles hold every dependency, and the README's links point at files that ship beside it.
const flags = ['--no-dependencies', '--allow-missing-repository', '--no-rewrite-relative-links'];
const vsce = spawnSync(process.execPath, ['node_modules/@vscode/vsce/vsce', 'package', ...flags, '--out', 'preal.vsix'], {
  cwd: ROOT,
  encoding: 'utf8',
  stdio: ['ignore', 'pipe', 'pipe'],
});

if (vsce.status === 0) {
  console.log(`
Wrote preal.vsix. To install it:

  code --install-extension preal.vsix

or run "Extensions: Install from VSIX..." in VS Code. Then open examples/first-steps.preal.`);
} else {
  console.error(vsce.stdout, vsce.stderr);
  process.exitCode = 1;
}
