import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { BUILTINS } from '../../server/src/language/values/builtins.js';
import { connect } from './client.js';

let server;
beforeAll(async () => void (server = await connect()));
afterAll(() => server.stop());

/** Opens a text, and asks at the place of its `‸`. */
function at(marked) {
  const text = marked.replace('‸', '');
  const file = server.open(text);
  const document = TextDocument.create('', 'preal', 1, text);
  const position = document.positionAt(marked.indexOf('‸'));
  return { file, document, ask: (request, params = {}) => file.ask(`textDocument/${request}`, { position, ...params }) };
}

const G = 'let k = 2\ncontinuous system G {\n  delay w\n  transfer = k/((s + 1)(s + 2))\n}\n';

describe('completion', () => {
  const labels = async (marked, params?) => {
    const { items } = await at(marked).ask('completion', params);
    return items.toSorted((a, b) => (a.sortText ?? '').localeCompare(b.sortText ?? '')).map(({ label }) => label);
  };

  it('puts the forms that work first, and says which they are', async () => {
    const { items } = await at(`${G}realize G as ‸`).ask('completion');
    expect(items.find(({ label }) => label === 'gilbert')).toMatchObject({
      detail: 'fails for G',
      documentation: expect.stringContaining('partial fractions'),
    });
    expect((await labels(`${G}realize G as ‸`)).indexOf('bidiagonal')).toBeLessThan(
      (await labels(`${G}realize G as ‸`)).indexOf('gilbert'),
    );
    expect(await labels(`${G}realize G as gi‸`)).toEqual(['gilbert']);
  });

  it.each([
    [`${G}rea‸`, ['realize']],
    [`${G}‸`, ['let', 'continuous system', 'discrete system', 'realize', 'continuous form', 'discrete form']],
    [`${G}realize ‸`, ['G', 'k']],
    [`${G}realize G ‸`, ['as', 'with']],
    [
      `${G}realize G as bidiagonal with dual, stable, ‸`,
      ['diagonal', 'order', 'similarity', 'tolerance', 'digits', 'vary', 'formulas'],
    ],
    [`${G}realize G as descriptor with inner = ‸`, ['companion', 'gilbert', 'bidiagonal', 'delayed', 'general']],
    [`${G}realize G {\n  A = [1]\n  ‸\n}`, ['alpha', 'B', 'C', 'D', 'E', 'let', 'delay', 'input', 'output']],
    [`${G}realize G { A = [1, ‸`, ['s', 'A', 'w', 'k', 'G', ...BUILTINS.map(({ name }) => name)]],
    ['discrete system H {\n  transfer = 1/z\n  ‸\n}', ['sample', 'let', 'delay', 'input', 'output']],
    ['continuous form F {\n  input u\n  u -> gut = 1\n  gut -> ‸\n}', ['gut', 'u']],
    ["continuous system G {\n  a(0) = 1\n  a' = -a\n  b' = a\n  ‸\n}", ['alpha', 'let', 'delay', 'input', 'output', 'b(0)']],
    ['let ‸', []],
    ['let a = 1.‸', []],
    ['// realize G as ‸', []],
  ])('offers what fits in %j', async (marked, expected) => {
    expect(await labels(marked)).toEqual(expected);
  });

  it('opens by itself after a space only where few words fit', async () => {
    const bySpace = { context: { triggerKind: 2, triggerCharacter: ' ' } };
    expect(await labels('let a = 1 + ‸', bySpace)).toEqual([]);
    expect(await labels(`${G}realize G as ‸`, bySpace)).toContain('gilbert');
  });

  it('follows the argument of a function that is still open', async () => {
    const help = await at('let g = zpk([1, 2], [-1, ‸').ask('signatureHelp');
    expect([help.signatures[0].label, help.activeParameter]).toEqual(['zpk(zeros, poles, gain)', 1]);
    expect(await at('let g = eye(2) * (1 + ‸').ask('signatureHelp')).toBeNull();
  });
});

describe('names', () => {
  const SHADOWED =
    'let k = 1\nlet a = 3‸k\ndiscrete system H {\n  let k = 2 // k\n  transfer = k/(z - a)\n}\nrealize H with order = k';

  it('finds the definition and the references in the right scope', async () => {
    const { ask } = at(SHADOWED);
    expect((await ask('definition'))[0].targetSelectionRange.start).toEqual({ line: 0, character: 4 });
    expect((await ask('references', { context: { includeDeclaration: false } })).map(({ range }) => range.start.line)).toEqual([
      1,
    ]);
    const inner = at(SHADOWED.replace('‸', '').replace('= k/', '= ‸k/'));
    expect((await inner.ask('documentHighlight')).map(({ range }) => range.start.line)).toEqual([3, 4, 6]);
  });

  it('renames the uses of one declaration and nothing else', async () => {
    const { file, ask } = at(SHADOWED);
    file.apply(await ask('rename', { newName: 'τ' }));
    expect(file.text()).toBe(SHADOWED.replace('let k = 1', 'let τ = 1').replace('‸k', 'τ'));
  });

  it.each([
    ['s', 'is the variable'],
    ['with', 'cannot be a name'],
    ['two words', 'cannot be a name'],
    ['a', 'would change what the file means'],
    ['e3', 'would change what the file means'],
  ])('refuses to rename to %s', async (newName, message) => {
    await expect(at(SHADOWED).ask('rename', { newName })).rejects.toThrow(message);
  });

  it('refuses to leave a use behind in a line that it cannot read', async () => {
    await expect(at('let ‸k = 1\nlet a = (k +').ask('rename', { newName: 'g' })).rejects.toThrow('Line 2 uses k');
  });

  it('colours a name by what it refers to', async () => {
    const { data } = await at(`‸${G}realize G with stable`).ask('semanticTokens/full');
    const { tokenTypes } = server.initialized.capabilities.semanticTokensProvider.legend;
    const types = data.filter((_, k) => k % 5 === 3).map((type) => tokenTypes[type]);
    expect(types).toEqual(['variable', 'class', 'parameter', 'variable', 'class', 'property']);
  });

  it('keeps the colours of one request out of another, which overlaps it or follows its cancellation', async () => {
    // Long enough for Langium to pause within a request.
    const sums = Array.from({ length: 1500 }, (_, k) => `let a${k} = k + k*k + k`);
    const [long, short] = [at(`‸${G}${sums.join('\n')}`), at(`‸${G}`)];
    const colours = async ({ ask }) => (await ask('semanticTokens/full')).data.join();
    const alone = [await colours(long), await colours(short)];
    expect(await Promise.all([colours(long), colours(short)])).toEqual(alone);

    const source = new CancellationTokenSource();
    const textDocument = { uri: long.file.uri };
    const cancelled = server.connection.sendRequest('textDocument/semanticTokens/full', { textDocument }, source.token);
    await short.ask('foldingRange');
    source.cancel();
    await Promise.allSettled([cancelled]);
    expect(await colours(long)).toBe(alone[0]);
  });
});

describe('states and forms', () => {
  const FORM = 'continuous form F {\n  unknown ka\n  input u\n  u -> gut = 1\n  gut -> out = ka\n  output y = gut\n}\n';
  const renamed = async (marked, newName) => {
    const { file, ask } = at(marked);
    file.apply(await ask('rename', { newName }));
    return file.text();
  };

  it('renames a state of flows or of equations, an unknown and a form', async () => {
    expect(await renamed(FORM.replace('= gut', '= g‸ut'), 'depot')).toBe(FORM.replaceAll('gut', 'depot'));
    expect(await renamed(FORM.replace('n ka', 'n ‸ka'), 'rate')).toBe(FORM.replaceAll('ka', 'rate'));
    expect(await renamed(`${FORM}${G}realize G as ‸F`, 'Oral')).toBe(`${FORM}${G}realize G as F`.replaceAll('F', 'Oral'));
    const equation = 'continuous system H { input u; dx/dt = u - x(t - 1); output y = x }';
    expect(await renamed(equation.replace('= x', '= ‸x'), 'c')).toBe(equation.replaceAll('x', 'c'));
    await expect(at(FORM.replace('= gut', '= g‸ut')).ask('rename', { newName: 'out' })).rejects.toThrow('would change');
  });

  it('carries a renamed state or unknown into the bodies that were written for it', async () => {
    const body = "{ let ka = 1; input u; gut' = u - ka*gut; output y = gut }";
    const text = `${FORM}${G}realize G as F ${body}\n`;
    const other = `realize G ${body}`;
    expect(await renamed(text.replace('= gut', '= g‸ut') + other, 'depot')).toBe(text.replaceAll('gut', 'depot') + other);
    expect(await renamed(text.replace('n ka', 'n ‸ka') + other, 'rate')).toBe(text.replaceAll('ka', 'rate') + other);
    const system = `continuous system H ${body}\nrealize H ${body}`;
    expect(await renamed(system.replace('= gut', '= g‸ut'), 'depot')).toBe(system.replaceAll('gut', 'depot'));
  });

  it('offers a declared form after as', async () => {
    const { items } = await at(`${FORM}${G}realize G as ‸`).ask('completion');
    expect(items.map(({ label }) => label)).toEqual(expect.arrayContaining(['F', 'mammillary']));
  });

  it('says on hover what a form and a state are', async () => {
    const { file } = at(`‸${FORM}`);
    expect(await file.hover('F {')).toMatch(/transfer = 1\/\(s \+ ka\)[^]*1 state · 1 unknown/);
    expect(await file.hover('gut ->')).toContain('state 1 of 1');
  });
});

describe('structure', () => {
  it('outlines statements and their members', async () => {
    const symbols = await at(`‸${G}realize G as gilbert`).ask('documentSymbol');
    expect(symbols.map(({ name, detail, children }) => [name, detail, children.length])).toEqual([
      ['k', '2', 0],
      ['G', 'continuous', 2],
      ['realize G', 'as gilbert', 0],
    ]);
  });

  it('folds blocks, matrices and comments', async () => {
    const folds = await at('‸// a\n// b\ndiscrete system H {\n  transfer = [1;\n    2;\n    3]\n}').ask('foldingRange');
    expect(folds.map(({ startLine, endLine }) => [startLine, endLine])).toEqual([
      [2, 5],
      [3, 4],
      [0, 1],
    ]);
  });

  it('formats a file, or only the statements in a range', async () => {
    const { document, ask } = at('‸let a=1\r\nlet b=2   \r\nlet c=3');
    const options = { insertSpaces: true, tabSize: 2 };
    const range = { start: { line: 1, character: 0 }, end: { line: 1, character: 7 } };
    expect(TextDocument.applyEdits(document, await ask('formatting', { options }))).toBe(
      'let a = 1\r\nlet b = 2\r\nlet c = 3\r\n',
    );
    expect(TextDocument.applyEdits(document, await ask('rangeFormatting', { options, range }))).toMatch(/^let a=1\r\nlet b = 2/);
  });
});

it('renames a state in its initial value too', async () => {
  const { ask, document } = at('continuous system G {\n  g‸ut(0) = 1\n  gut -> out = 2\n}');
  const { changes, documentChanges } = await ask('rename', { newName: 'depot' });
  const edits = documentChanges?.[0].edits ?? Object.values(changes)[0];
  expect(TextDocument.applyEdits(document, edits)).toBe('continuous system G {\n  depot(0) = 1\n  depot -> out = 2\n}');
});
