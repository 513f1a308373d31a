// Starts the demo API, and Vite on another origin.
import { startDemo } from 'relway/demo';
import { createServer } from 'vite';

const demo = await startDemo();
const vite = await createServer({ root: import.meta.dirname, server: { host: '127.0.0.1' } });
await vite.listen();
console.log(`Open ${vite.resolvedUrls.local[0]}?api=${demo.url}`);
