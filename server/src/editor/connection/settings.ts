import { DefaultConfigurationProvider } from 'langium';
import type { ConfigurationInitializedParams, LangiumSharedCoreServices } from 'langium';
import type { Connection, DidChangeConfigurationParams, InitializeParams } from 'vscode-languageserver';
import { DEFAULT_BUDGET } from '../../engine/index.js';
import type { NumberStyle } from '../../render/report.js';

export interface Settings {
  readonly budget: number;
  readonly numbers: NumberStyle;
}

export const SECTION = 'preal';
/** In millions. The steps of a much larger one could not be counted exactly in a float. */
const LARGEST_BUDGET = 1e9;

/** From the `preal` section as a client sends it. A value that makes no sense gives way to the default. */
export function readSettings(section: unknown): Settings {
  const { search, numbers } = (section ?? {}) as { search?: { budget?: unknown } | null; numbers?: unknown };
  const budget = search?.budget;
  return {
    budget: typeof budget === 'number' && budget > 0 ? Math.min(budget, LARGEST_BUDGET) : DEFAULT_BUDGET,
    numbers: numbers === 'exact' || numbers === 'fractions' || numbers === 'decimals' ? numbers : 'short',
  };
}

/** Announces the first settings as it does later ones, and asks only what the client allows. */
export class PrealConfiguration extends DefaultConfigurationProvider {
  private mayRegister = false;

  constructor(
    services: LangiumSharedCoreServices,
    private readonly connection: Connection,
  ) {
    super(services);
  }

  override initialize(params: InitializeParams): void {
    super.initialize(params);
    this.mayRegister = params.capabilities.workspace?.didChangeConfiguration?.dynamicRegistration ?? false;
  }

  override async initialized(params: ConfigurationInitializedParams): Promise<void> {
    await super.initialized({ ...params, register: this.mayRegister ? params.register : undefined });
    if (this.settings[SECTION]) super.updateConfiguration({ settings: { [SECTION]: this.settings[SECTION] } });
  }

  /** A change that brings no settings says that they must be asked for again. */
  override updateConfiguration(change: DidChangeConfigurationParams): void {
    if (change?.settings?.[SECTION] !== undefined) return super.updateConfiguration(change);
    if (!this.workspaceConfig) return;
    this.connection.workspace.getConfiguration([{ section: SECTION }]).then(
      ([section]) => super.updateConfiguration({ settings: { [SECTION]: section } }),
      (error) => this.connection.console.log(String(error)),
    );
  }
}
