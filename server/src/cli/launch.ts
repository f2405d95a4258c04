/**
 * Starts the command from the code that V8 compiled at build time, since compiling is much of a short run.
 * Another version of Node rejects that cache and compiles afresh.
 */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const [filename, cache] = ['command.cjs', 'command.cache'].map((name) => join(__dirname, name));
const source = `(function (module, exports, require, __dirname, __filename) {${readFileSync(filename, 'utf8')}\n})`;

/** The build reads it to write the cache. */
export const script = new Script(source, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });

const command = { exports: {} };
script.runInThisContext()(command, command.exports, require, __dirname, filename);
