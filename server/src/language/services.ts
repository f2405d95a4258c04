/** The Langium services that reading a file needs. The editor adds its own in editor/services.ts. */
import { createDefaultCoreModule, createDefaultSharedCoreModule, EmptyFileSystem, inject } from 'langium';
import type { LangiumCoreServices, Module, ParseResult, PartialLangiumCoreServices } from 'langium';
import type { Model } from './generated/ast.js';
import { PrealGeneratedModule, PrealGeneratedSharedModule } from './generated/module.js';
import { PrealLexer } from './syntax/lexer.js';

export const languageModule: Module<LangiumCoreServices, PartialLangiumCoreServices> = {
  parser: {
    Lexer: (services) => new PrealLexer(services),
    // Every value stays the text that was typed: a number must never pass through a float.
    ValueConverter: () => ({ convert: (text) => text }),
  },
};

export function createLanguageServices(
  overrides: Module<LangiumCoreServices, PartialLangiumCoreServices> = {},
): LangiumCoreServices {
  const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), PrealGeneratedSharedModule);
  const services = inject(createDefaultCoreModule({ shared }), PrealGeneratedModule, languageModule, overrides);
  shared.ServiceRegistry.register(services);
  return services;
}

let services: LangiumCoreServices | undefined;

export function parse(text: string): ParseResult<Model> {
  services ??= createLanguageServices();
  return services.parser.LangiumParser.parse<Model>(text);
}
