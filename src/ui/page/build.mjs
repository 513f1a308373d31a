// Bundles the web explorer's page into dist/ui/page. It ships built, so users need neither Preact nor esbuild.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '../../..');
const licence = readFileSync(join(root, 'node_modules/preact/LICENSE'), 'utf8');

await build({
  absWorkingDir: import.meta.dirname,
  entryPoints: ['index.html', 'icon.svg', 'main.tsx', 'main.css'],
  outdir: join(root, 'dist/ui/page'),
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  minify: true,
  format: 'esm',
  target: ['chrome123', 'firefox120', 'safari17.5'],
  banner: { js: `/* This file includes Preact, under this licence:\n\n${licence}*/` },
  logLevel: 'warning',
});
