// Builds docs/api, and fails when an export has no doc comment, or one that doc-comments.mjs finds incomplete.
import { join } from 'node:path';
import { Application, Converter } from 'typedoc';
import { findGaps } from './doc-comments.mjs';
import { entryPoints, root } from './entry-points.mjs';

const sourceOf = ({ types }) => join(root, types.replace('dist', 'src').replace(/\.d\.ts$/, '.ts'));

const app = await Application.bootstrapWithPlugins({
  name: 'relway',
  entryPoints: entryPoints.map(sourceOf),
  tsconfig: join(root, 'tsconfig.json'),
  readme: 'none',
  excludeInternal: true,
  excludeExternals: true,
  disableSources: true,
  skipErrorChecking: true,
  validation: { notDocumented: true, invalidLink: true, notExported: false },
  requiredToBeDocumented: ['Class', 'Interface', 'TypeAlias', 'Function', 'Variable', 'Enum'],
});

// TypeDoc would name each module after its file, which no user imports.
app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
  for (const [index, module] of project.children.entries()) module.name = entryPoints[index].name;
});

const project = await app.convert();
if (project) {
  app.validate(project);
  for (const gap of findGaps(project)) app.logger.error(gap);
  await app.generateDocs(project, join(root, 'docs/api'));
}
process.exitCode = !project || app.logger.hasErrors() || app.logger.hasWarnings() ? 1 : 0;
