// Runs the command once with the given arguments, and keeps the code that V8 compiled for it.
import { writeFileSync } from 'node:fs';
import launcher from '../dist/preal.cjs';

process.on('exit', () => writeFileSync('dist/command.cache', launcher.script.createCachedData()));
