// Compares the built package's public API with the checked-in report. With --update, it writes the report.
// Either way, it fails if the API has lost or narrowed something that a release had.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { findBreaks } from './api-breaks.mjs';
import { entryPoints, root } from './entry-points.mjs';

const { update } = parseArgs({ options: { update: { type: 'boolean' } } }).values;
const scratch = mkdtempSync(join(tmpdir(), 'relway-api-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

// One namespace for each entry point, so that a type that several of them share is in the report once.
const everything = join(scratch, 'everything.d.ts');
const namespaces = entryPoints.map(({ name, types }) => {
  const namespace = name.match(/\w+/g).join('_');
  const file = JSON.stringify(join(root, types.replace(/\.d\.ts$/, '.js')));
  return `import * as ${namespace} from ${file};\nexport { ${namespace} };\n`;
});
writeFileSync(everything, namespaces.join(''));

const quiet = { default: { logLevel: 'none' } };
const config = ExtractorConfig.prepare({
  packageJsonFullPath: join(root, 'package.json'),
  configObject: {
    projectFolder: root,
    mainEntryPointFilePath: everything,
    newlineKind: 'lf',
    compiler: { overrideTsconfig: { extends: './tsconfig.json', files: [everything], include: [] } },
    apiReport: {
      enabled: true,
      reportFileName: 'relway',
      reportFolder: join(root, 'test'),
      reportTempFolder: scratch,
      // A type that has no exported name still decides what a user's code may do.
      includeForgottenExports: true,
    },
    messages: {
      compilerMessageReporting: { default: { logLevel: 'error' } },
      extractorMessageReporting: quiet,
      tsdocMessageReporting: quiet,
    },
  },
});

const { succeeded, apiReportChanged } = Extractor.invoke(config, {
  localBuild: update,
  printApiReportDiff: !update,
  typescriptCompilerFolder: join(root, 'node_modules/typescript'),
  messageCallback(message) {
    // Its advice is to copy a temporary file, and the advice below replaces it.
    if (message.messageId === 'console-api-report-not-copied') message.handled = true;
  },
});

if (apiReportChanged && !update) {
  console.error('The public API differs from test/relway.api.md. If that is meant, run `npm run api:update`.');
}

const releases = join(root, 'test/compat/files');
const reportIn = (folder) => readFileSync(join(folder, 'relway.api.md'), 'utf8');
const breaks = readdirSync(releases).flatMap((version) =>
  findBreaks(reportIn(join(releases, version)), reportIn(scratch)).map(
    ({ path, reason }) => `${path} breaks programs that were written for ${version}: ${reason}`,
  ),
);
for (const message of breaks) console.error(message);
process.exitCode = succeeded && breaks.length === 0 ? 0 : 1;
