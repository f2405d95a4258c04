/** The `preal` command. */
import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import { version } from '../../../package.json';
import { DEFAULT_BUDGET } from '../engine/index.js';
import { SOURCES } from '../import/sources.js';
import { BUDGET_RULE, DIGITS_RULE, isBudget, isDigits } from '../library/options.js';
import { EXPORT_FORMATS, MOST_DIGITS } from '../protocol.js';
import { check } from './commands/check.js';
import { exportFile } from './commands/export.js';
import { fmt } from './commands/fmt.js';
import { importFile } from './commands/import.js';
import { realize } from './commands/realize.js';
import type { RealizeOptions } from './commands/realize.js';
import { STATUS, stderr, stdout } from './streams.js';
import { expandWildcards } from './wildcards.js';

function numberOption(flags: string, description: string, isValid: (value: number) => boolean, rule: string): Option {
  return new Option(flags, description).argParser((text) => {
    if (isValid(Number(text))) return Number(text);
    throw new InvalidArgumentError(rule);
  });
}

const BUDGET = numberOption(
  '--budget <steps>',
  'the work allowed for each search, in millions of steps',
  isBudget,
  BUDGET_RULE,
).default(DEFAULT_BUDGET);
const ROUNDING = numberOption(
  '--digits <count>',
  'round the results to so many significant digits, and keep every state',
  isDigits,
  DIGITS_RULE,
);
const SHOWN_DIGITS = numberOption(
  '--digits <count>',
  'the significant digits shown, for latex',
  (digits) => Number.isInteger(digits) && digits >= 1 && digits <= MOST_DIGITS,
  `Give a whole number from 1 to ${MOST_DIGITS}.`,
);

function checkRealizeUsage(files: readonly string[], options: RealizeOptions, command: Command): void {
  const hasExpression = options.expression !== undefined;
  if (hasExpression === files.length > 0) command.error('error: give either files or -e with an expression');
  if (!hasExpression && (options.as ?? options.with ?? options.discrete) !== undefined) {
    command.error('error: --as, --with and --discrete go with -e; in a file, write "realize NAME as FORM with OPTIONS"');
  }
  if (options.write && (hasExpression || files.includes('-'))) command.error('error: --write needs files to write to');
}

const program = new Command('preal')
  .description('Exact, verified positive realizations of transfer matrices.')
  .version(version)
  .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: (text) => stderr.write(text) })
  .showHelpAfterError('(add --help to see the usage)')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : STATUS.usage))
  .addHelpText(
    'after',
    `
Examples:
  preal realize -e "(s + 3)/(s^2 + 3s + 2)" --as bidiagonal
  preal realize plant.preal --write
  preal export plant.preal --to matlab > plant.m
  preal import tank.py > tank.preal

Exit status: 0 no error; 1 an error in a model, or a result that is not realized;
2 wrong usage, or a file that cannot be read or written.`,
  );

program
  .command('check')
  .description("report each file's errors and verdicts")
  .argument('<files...>', '.preal files, or - for standard input')
  .option('--json', 'print one JSON object')
  .addOption(BUDGET)
  .action(async (files, options) => check(await expandWildcards(files), options));

program
  .command('realize')
  .description('compute every realize, and every system that none names')
  .argument('[files...]', '.preal files, or - for standard input')
  .option('-e, --expression <expression>', 'realize one expression in place of files')
  .option('--as <form>', 'the form for -e')
  .option('--with <options>', 'the options for -e, such as "stable, dual"')
  .option('--discrete', 'read an expression without z, such as tf(...), in discrete time')
  .addOption(ROUNDING)
  .option('--write', 'fill in missing and stale bodies in the files')
  .option('--json', 'print one JSON object')
  .addOption(BUDGET)
  .action(async (files, options, command) => {
    checkRealizeUsage(files, options, command);
    await realize(await expandWildcards(files), options);
  });

program
  .command('export')
  .description('print the bodies in another language, computing those that are missing')
  .argument('<file>', 'a .preal file, or - for standard input')
  .addOption(new Option('--to <language>', 'the language').choices(EXPORT_FORMATS).makeOptionMandatory())
  .option('--target <name>', 'only this system')
  .addOption(SHOWN_DIGITS)
  .addOption(BUDGET)
  .action(async (file, options, command) => {
    if (options.digits && options.to !== 'latex') command.error('error: --digits goes with --to latex');
    await exportFile(file, options);
  });

program
  .command('import')
  .description('print a model from another tool, such as MATLAB, R or NONMEM, as .preal text')
  .argument('<file>', 'code, printed output or a model file, or - for standard input')
  .addOption(new Option('--from <source>', 'what the text is, in place of the guess').choices(Object.keys(SOURCES)))
  .action((file, options) => importFile(file, options));

program
  .command('fmt')
  .description('format files as the editor does')
  .argument('<files...>', '.preal files, or - to format standard input onto standard output')
  .option('--check', 'change nothing, and fail if a file is not formatted')
  .action(async (files, options) => fmt(await expandWildcards(files), options));

program
  .command('lsp')
  .description('run the language server, for any editor')
  .requiredOption('--stdio', 'talk over standard input and output')
  .option('--clientProcessId <id>', 'end when this process has ended')
  // The extension's own server lies beside this bundle, and reads --stdio itself.
  .action(() => createRequire(__filename)('./server.cjs'));

void program.parseAsync().then(() => {
  // Left to end by itself, Node first waits for V8 to compile code that will never run again.
  if (program.args[0] !== 'lsp' && stdout.isFlushed && stderr.isFlushed) process.exit();
});
