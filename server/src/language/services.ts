/** The Langium services that reading a file needs. The editor adds its own in editor/services.ts. */
import { createDefaultCoreModule, createDefaultSharedCoreModule, createLangiumParser, EmptyFileSystem, inject } from 'langium';
import type { LangiumCoreServices, LangiumParser, Module, ParseResult, PartialLangiumCoreServices } from 'langium';
import type { Model } from './generated/ast.js';
import { PrealGeneratedModule, PrealGeneratedSharedModule } from './generated/module.js';
import { PrealLexer } from './syntax/lexer.js';

function createParser(services: LangiumCoreServices): LangiumParser {
  const parser = createLangiumParser(services);
  // At each token Langium searches its siblings for a place to put comments, which makes a long sum quadratic.
  // The lexer passes on no comments, so there is nothing to place.
  parser['nodeBuilder'].addHiddenNodes = (): void => {};
  return parser;
}

export const languageModule: Module<LangiumCoreServices, PartialLangiumCoreServices> = {
  parser: {
    LangiumParser: createParser,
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
