// Builds after `npm ci`, before `npm pack`, and in the clone that npm makes to install from a git URL.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from './paths.mjs';

/**
 * With --global, npm prepares a git clone by installing that globally too. This fetches no build tools, and
 * leaves a link to the clone, which is about to be deleted, where the package is to be unpacked.
 */
function repairGlobalGitInstall() {
  const installed = path.join(execSync('npm root --global', { encoding: 'utf8' }).trim(), 'preal');
  if (existsSync(installed) && lstatSync(installed).isSymbolicLink() && realpathSync(installed) === realpathSync(ROOT)) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
  execSync('npm ci --global=false --prefix=. --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: ROOT,
    stdio: 'inherit',
  });
}

const isGitInstall = '_PACOTE_NO_PREPARE_' in process.env;
if (isGitInstall && !existsSync(path.join(ROOT, 'node_modules/esbuild'))) repairGlobalGitInstall();
await import('./build.mjs');
