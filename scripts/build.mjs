// Generates the parser, then bundles each program into dist/.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import writeFileAtomic from 'write-file-atomic';

const root = dirname(import.meta.dirname);
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

const PROGRAMS = {
  preal: 'server/src/cli/main.ts',
  server: 'server/src/editor/main.ts',
  worker: 'server/src/language/worker.ts',
  extension: 'client/src/extension.ts',
};

function generateParser() {
  if (!existsSync(join(root, 'langium-config.json'))) return true;
  const langium = join(root, 'node_modules/langium-cli/bin/langium.js');
  return spawnSync(process.execPath, [langium, 'generate'], { cwd: root, stdio: 'inherit' }).status === 0;
}

async function bundle(name, entry) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: `dist/${name}.cjs`,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    external: ['vscode'],
    define: { PREAL_VERSION: JSON.stringify(version) },
    write: false,
    logLevel: 'warning',
  });
  const [{ path, text }] = outputFiles;
  const isCommand = name === 'preal';
  const shebang = isCommand && !text.startsWith('#!') ? '#!/usr/bin/env node\n' : '';
  await writeFileAtomic(path, shebang + text, { mode: isCommand ? 0o755 : 0o644 });
}

mkdirSync(join(root, 'dist'), { recursive: true });
const generated = generateParser();
const results = await Promise.allSettled(Object.entries(PROGRAMS).map(([name, entry]) => bundle(name, entry)));
if (!generated || results.some(({ status }) => status === 'rejected')) process.exitCode = 1;
