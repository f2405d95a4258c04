// Generates the parser and bundles everything that ships into dist/.
// `node scripts/build.mjs preal worker` builds only the named bundles.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';
import writeFileAtomic from 'write-file-atomic';
import { fromBundle, RARELY_USED } from './deferred.mjs';
import { manualHtml } from './manual.mjs';
import { noticesOf } from './notices.mjs';
import { ROOT } from './paths.mjs';
import { STABLE_SPREADS } from './spreads.mjs';

const BUNDLES = {
  preal: 'server/src/cli/launch.ts',
  command: 'server/src/cli/main.ts',
  server: 'server/src/editor/main.ts',
  worker: 'server/src/jobs/worker.ts',
  preview: 'server/src/render/preview/index.ts',
  import: 'server/src/import/translate.ts',
  extension: 'client/src/extension.ts',
  library: 'server/src/library/index.ts',
  'web/extension': 'client/src/web-extension.ts',
  'web/server': 'server/src/editor/web-main.ts',
  'web/worker': 'server/src/jobs/web-worker.ts',
};

// KaTeX, dagre and the LaTeX parser are most of the code.
const HEAVY_BUNDLES = [
  fromBundle('preview', BUNDLES.preview, /^\..*\/preview\/index\.js$/),
  fromBundle('import', BUNDLES.import, /(^\.|\/import)\/translate\.js$/),
];

/** The command is read as one byte a character, which takes a quarter of the time. esbuild escapes all but patterns. */
function inAscii(text) {
  const raw = /String\.raw`[^`]*[^\0-\x7f]/.exec(text);
  if (raw) throw new Error(`An escape would change this text, so write it as a plain string: ${raw[0]}`);
  return text.replace(/[^\0-\x7f]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A running server or command never sees half a file. */
function write(file, contents, mode = 0o644) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileAtomic.sync(file, contents, { mode, fsync: false });
}

function generateParser() {
  const run = spawnSync(process.execPath, ['node_modules/langium-cli/bin/langium.js', 'generate'], { encoding: 'utf8' });
  if (run.status !== 0) console.error(run.stdout, run.stderr);
  return run.status === 0;
}

/** Resolves to the source files that went into the bundle. */
async function bundle(name, { outfile = `dist/${name}.cjs`, plugins = [], ...options } = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [`./${BUNDLES[name]}`],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    external: ['vscode'],
    define: {
      // The globbing library hands this to createRequire, and CommonJS has none.
      'import.meta.url': '__filename',
      EXAMPLE_FILES: JSON.stringify(readdirSync('examples').filter((file) => file.endsWith('.preal'))),
    },
    // Names stay, for stack traces and profiles.
    minifyWhitespace: true,
    minifySyntax: true,
    // Node prints the whole line of an uncaught error.
    lineLimit: 200,
    sourcemap: 'linked',
    sourcesContent: false,
    legalComments: 'none',
    plugins: [...HEAVY_BUNDLES, STABLE_SPREADS, ...plugins],
    metafile: true,
    write: false,
    logLevel: 'warning',
    ...options,
  });
  for (const { path: file, text } of outputFiles) {
    if (file.endsWith('preal.cjs')) write(file, `#!/usr/bin/env node\n${text}`, 0o755);
    else write(file, file.endsWith('command.cjs') ? inAscii(text) : text);
  }
  const { inputs } = metafile.outputs[outfile];
  return Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
}

/** The library has no default export. TypeScript assumes one for any CommonJS module that does not declare `__esModule`. */
function writeTypes() {
  const typesOf = (name) => ts.transpileDeclaration(readFileSync(`server/src/library/${name}.ts`, 'utf8'), {}).outputText;
  const index = typesOf('index');
  write('dist/types/types.d.ts', typesOf('types'));
  write('dist/types/index.d.mts', index);
  write('dist/types/index.d.ts', `${index}export declare const __esModule: true;\n`);
}

/** What is built for a browser needs nothing of Node, and so runs in both. */
async function buildLibrary() {
  writeTypes();
  await bundle('library', { platform: 'browser', format: 'esm', outfile: 'dist/library.mjs' });
  return bundle('library', { platform: 'browser' });
}

/** VS Code reads the extension as CommonJS, and only from a `.js` file. */
function buildForWeb(name) {
  const format = name === 'web/extension' ? 'cjs' : 'iife';
  return bundle(name, {
    platform: 'browser',
    format,
    target: 'es2023',
    outfile: `dist/${name}.js`,
    sourcemap: false,
  });
}

function buildNamed(name) {
  if (name === 'library') return buildLibrary();
  if (name === 'command') return bundle(name, { plugins: [RARELY_USED] });
  return name.startsWith('web/') ? buildForWeb(name) : bundle(name);
}

/** The preview loads no file, so KaTeX's fonts go into its styles. Of the three formats, WOFF2 is enough. */
function katexStyles() {
  const read = (file, encoding) => readFileSync(`node_modules/katex/dist/${file}`, encoding);
  return read('katex.min.css', 'utf8').replace(
    /src:url\((fonts\/[\w-]+\.woff2)\)[^;}]*/g,
    (_, font) => `src:url(data:font/woff2;base64,${read(font, 'base64')})`,
  );
}

/** Every bundle in dist/ ships, so one that is no longer built must go. */
function removeStaleBundles() {
  for (const file of readdirSync('dist')) {
    const name = /^(.*)\.cjs(\.map)?$/.exec(file)?.[1];
    if (name && !(name in BUNDLES)) rmSync(`dist/${file}`);
  }
}

process.chdir(ROOT);
const asked = process.argv.slice(2);
// preal.cjs only starts command.cjs.
const isAsked = (name) => asked.length === 0 || asked.includes(name) || (name === 'command' && asked.includes('preal'));
const names = Object.keys(BUNDLES).filter(isAsked);
const unknown = asked.filter((name) => !names.includes(name));
if (unknown.length > 0) console.warn(`Skipped ${unknown.join(', ')}: the bundles are ${Object.keys(BUNDLES).join(', ')}.`);
const failed = generateParser() ? [] : ['the parser'];
const results = await Promise.allSettled(names.map(buildNamed));
failed.push(...names.filter((_, k) => results[k].status === 'rejected'));
// esbuild has printed its own errors.
for (const { reason } of results) if (reason && !reason.errors) console.error(reason);
if (asked.length === 0) {
  removeStaleBundles();
  write('dist/katex.css', katexStyles());
  write('dist/manual.html', manualHtml());
  write('dist/THIRD-PARTY-NOTICES.txt', noticesOf(results.flatMap((result) => result.value ?? [])));
}
if (failed.length > 0) {
  console.error(`Could not build: ${failed.join(', ')}.`);
  process.exitCode = 1;
}
