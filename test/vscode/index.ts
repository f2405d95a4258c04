// Runs inside the extension host. The results go to a file, because code-server has no exit status to give.
import { readdirSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import Mocha from 'mocha';
import { commands } from 'vscode';

export async function run() {
  const mocha = new Mocha({ timeout: 90_000, grep: process.env.PREAL_GREP });
  for (const file of readdirSync(__dirname)) if (file.endsWith('.suite.cjs')) mocha.addFile(path.join(__dirname, file));
  mocha.suite.afterEach(() => commands.executeCommand('workbench.action.closeAllEditors'));
  const tests = [];
  try {
    await new Promise((resolve) =>
      mocha
        .run(resolve)
        .on('pass', (test) => tests.push({ title: test.fullTitle() }))
        .on('fail', (test, error) => tests.push({ title: test.fullTitle(), error: error.stack ?? String(error) })),
    );
  } catch (error) {
    tests.push({ title: 'loading the suite', error: error.stack });
  }
  const results = process.env.PREAL_RESULTS;
  writeFileSync(`${results}.part`, JSON.stringify(tests));
  renameSync(`${results}.part`, results);
}
