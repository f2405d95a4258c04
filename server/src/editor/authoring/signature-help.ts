import type { SignatureHelpProvider } from 'langium/lsp';
import { builtinNamed, signatureOf } from '../../language/builtins.js';
import { placeOf } from './place.js';
import { prefixAt } from './prefix.js';

export const signatureHelp: SignatureHelpProvider = {
  signatureHelpOptions: { triggerCharacters: ['('], retriggerCharacters: [','] },
  provideSignatureHelp(document, { position }) {
    const place = placeOf(document, position);
    const open = (place && prefixAt(place.session.analysis, place.offset)?.open) ?? [];
    const call = open.findLast(({ mark, before }) => mark === '(' && before && builtinNamed(before.text));
    const builtin = call?.before && builtinNamed(call.before.text);
    if (!call || !builtin) return undefined;
    const parameters = builtin.parameters.map(({ name, summary }) => ({ label: name, documentation: summary }));
    const documentation = `${builtin.summary} For example: ${builtin.example}`;
    return {
      signatures: [{ label: signatureOf(builtin), documentation, parameters }],
      activeSignature: 0,
      activeParameter: call.commas,
    };
  },
};
