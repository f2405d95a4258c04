/** What a file or a block may hold, and how often. */
import { DOMAIN_WORDS } from '../../expression/reserved-words.js';
import { diagnostic, insertion, replacement } from '../diagnostic.js';
import type { Diagnostic } from '../diagnostic.js';
import { isForm } from '../generated/ast.js';
import type { Block, Declaration, Delay, Field, File, Form, System, Unknowns } from '../generated/ast.js';
import { isVariable } from '../lexing/scanner.js';
import { slotOf } from '../models/given.js';
import { domainOf, membersOf, nameSpan, spanOf } from '../nodes.js';
import { TRANSFER_FIELDS } from '../scoping/free-names.js';
import { declarationsIn } from '../scoping/scopes.js';
import { Dependence, isSignal, nameOfDeclaration } from '../scoping/signals.js';
import { correction, nearest } from '../spelling.js';
import type { Accept } from './accept.js';

const FIELDS = { System: [...TRANSFER_FIELDS, 'sample', 'alpha'], Realize: ['alpha'], Form: [] as string[] };

export function checkDomain(system: System | Form, accept: Accept): void {
  if (system.domain) return;
  const { start } = spanOf(system);
  const fixes = DOMAIN_WORDS.map((word) => ({ title: `Make it ${word}`, edits: [insertion(start, `${word} `)] }));
  const span = { start, end: start + system.$type.length };
  const word = system.$type.toLowerCase();
  accept(diagnostic('syntax', span, `Write "continuous ${word}" or "discrete ${word}".`, { fixes }));
}

export function checkDuplicates(holder: File | Block, accept: Accept): void {
  const seen = new Map<string, Declaration | Form>();
  const forms = holder.$type === 'File' ? holder.statements.filter(isForm).filter(({ name }) => name) : [];
  for (const item of [...declarationsIn(holder), ...forms]) {
    const name = item.$type === 'Form' ? `form ${item.name}` : nameOfDeclaration(item);
    const first = seen.get(name);
    if (!first && !isVariable(name)) {
      seen.set(name, item);
      continue;
    }
    const fault = first ? 'is already defined' : `is the variable of ${name === 's' ? 'continuous' : 'discrete'} systems`;
    const related = first && [{ span: nameSpan(first), message: `The first ${name}.` }];
    accept(diagnostic('duplicate', nameSpan(item), `${name} ${fault}. Choose another name.`, { related }));
  }
}

function unknownField(field: Field, allowed: readonly string[]): Diagnostic {
  const [{ name }, span] = [field, nameSpan(field)];
  if (name === 'delay')
    return diagnostic('syntax', span, 'A delay needs a name, as in "delay w = 0.5".', {
      fixes: [replacement('Name it w', span, 'delay w')],
    });
  if (/^[CE]\d+$/.test(name)) return diagnostic('unknown-name', span, `Only A, B and D take a delay's number. Write ${name[0]}.`);
  if (field.$container.$container.$type === 'Form' && ['alpha', 'sample'].includes(name))
    return diagnostic(
      'unknown-name',
      span,
      `A form has no ${name} of its own. It takes that of the system that it is fitted to.`,
    );
  if (new Dependence(isSignal).of(field))
    return diagnostic('unknown-name', span, `To make ${name} an output, write "output ${name} = …".`, {
      fixes: [
        { ...replacement('Insert output', span, `output ${name}`), preferred: true },
        replacement('Insert let', span, `let ${name}`),
      ],
    });
  const meant = nearest(name, [...allowed, ...'ABCDE']);
  const parts = [...allowed, 'A, B, C, D or E'].join(', ');
  const advice = meant ? `Did you mean ${meant}?` : `To name a value, write "let ${name} = …".`;
  const fixes = meant ? correction(span, meant) : [replacement('Insert let', span, `let ${name}`)];
  return diagnostic('unknown-name', span, `${name} is none of ${parts}. ${advice}`, {
    fixes: FIELDS.System.includes(name) ? [] : fixes,
  });
}

/** Those of a block, or else of the system that it is a body for. */
function delaysOf(block: Block): readonly Delay[] {
  const [own, { $container: owner }] = [membersOf(block, 'Delay'), block];
  const system = owner.$type === 'Realize' ? owner.target?.ref : undefined;
  return own.length === 0 && system?.$type === 'System' ? membersOf(system.block, 'Delay') : own;
}

export function checkField(field: Field, accept: Accept): void {
  const allowed = FIELDS[field.$container.$container.$type];
  const slot = slotOf(field.name);
  if (!slot && !allowed.includes(field.name)) accept(unknownField(field, allowed));
  const [first, second] = slot?.delay && domainOf(field) === 'continuous' ? delaysOf(field.$container) : [];
  if (!slot || !second) return;
  const message = `${field.name} could count in ${first.name} or in ${second.name}. Write the delay in the entries of ${slot.letter}, as in 0.5${/^e/i.test(first.name) ? '*' : ''}${first.name}.`;
  accept(diagnostic('ambiguous', nameSpan(field), message));
}

export function checkMembers(block: Block, accept: Accept): void {
  const seen = new Map<string, Field>();
  for (const field of membersOf(block, 'Field').filter(({ value }) => value)) {
    const slot = slotOf(field.name);
    const key = slot ? `${slot.letter}${slot.delay}` : field.name;
    const first = seen.get(key);
    if (first) {
      const related = [{ span: nameSpan(first), message: 'It is first given here.' }];
      accept(diagnostic('duplicate', nameSpan(field), `${field.name} is given twice.`, { related }), field);
    } else seen.set(key, field);
  }
}

export function checkUnknowns(unknowns: Unknowns, accept: Accept): void {
  const message = 'Unknowns belong in a form, as in "continuous form Oral { … }". In a system, give each a value with let.';
  if (unknowns.$container.$container.$type !== 'Form') accept(diagnostic('syntax', spanOf(unknowns), message));
}
