/** The language server, over the transport that the command line names: `--stdio` or `--node-ipc`. */
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { createConnection, ProposedFeatures } from 'vscode-languageserver/node.js';
import { startServer } from './services.js';

// Each edit leaves a whole analysis behind, and V8 would let the heap grow to four times its live size before collecting.
setFlagsFromString('--heap-growing-percent=50');

const connection = createConnection(ProposedFeatures.all);
// One failed request must not take the diagnostics of every file with it.
process.on('uncaughtException', (error) => connection.console.error(error.stack ?? String(error)));
// The bundles lie side by side.
startServer(connection, join(__dirname, 'worker.cjs'));
