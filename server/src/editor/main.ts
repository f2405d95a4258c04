/** The language server, over the transport that the command line names: `--stdio` or `--node-ipc`. */
import { join } from 'node:path';
import { createConnection, ProposedFeatures } from 'vscode-languageserver/node.js';
import { startServer } from './services.js';

const connection = createConnection(ProposedFeatures.all);
// One failed request must not take the diagnostics of every file with it.
process.on('unhandledRejection', (error) => connection.console.error(error instanceof Error ? `${error.stack}` : String(error)));
// The bundles lie side by side.
startServer(connection, join(__dirname, 'worker.cjs'));
