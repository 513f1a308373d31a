// This is loaded for `relway --help`, so each command imports its own code when it runs.
import { type Command, Option } from 'commander';
import { wholeNumber, withConnectionFlags } from '../flags.js';

function withCrawlFlags(command: Command): Command {
  command
    .optionsGroup('Crawl:')
    .option('--budget <pages>', 'read at most this many pages (default: 500)', wholeNumber(1))
    .option('--samples <count>', 'fetch this many resources of each kind (default: 5)', wholeNumber(1))
    .option('--concurrency <count>', 'have at most this many requests in flight (default: 4)', wholeNumber(1, 64));
  return withConnectionFlags(command);
}

const examples = (...lines: string[]): string => `\nExamples:\n${lines.map((line) => `  relway ${line}`).join('\n')}`;

/** Adds `map`, `diff` and `types`. */
export function registerSurveyCommands(program: Command): void {
  const format = new Option('-f, --format <format>', "what to give (default: by --out's extension, else text)");
  withCrawlFlags(
    program
      .command('map')
      .description('crawl an API with GET, and describe its kinds of resource')
      .argument('<url or map>', "the API's root, or a map file to show again")
      .option('-o, --out <file>', 'write to a file; a .json file gets the map that diff and types read')
      .addOption(format.choices(['text', 'json', 'mermaid', 'html']))
      .option('--json', 'short for --format json'),
  )
    .addHelpText('after', examples('map localhost:3000 --out map.json', 'map map.json --format html --out api.html'))
    .action(async (source, flags) => (await import('./map.js')).mapCommand(source, flags));

  withCrawlFlags(
    program
      .command('diff')
      .description('sort the changes of an API into breaking, added and absorbed')
      .argument('<old map>', 'a file from relway map')
      .argument('<new map or url>', "another one, or the API's root")
      .option('--used <recording>', 'judge only what the client of this HAR file uses, and report its coverage')
      .option('--json', 'print the result as JSON'),
  )
    .addHelpText('after', '\nExits with 1 for a breaking change, with 2 when it could not compare, and else with 0.')
    .addHelpText('after', examples('diff map.json localhost:3000', 'diff old.json new.json --used client.har'))
    .action(async (before, after, flags) => (await import('./diff.js')).diffCommand(before, after, flags));

  withCrawlFlags(
    program
      .command('types')
      .description('generate TypeScript types and zod schemas for an API')
      .argument('<map or url>', "a file from relway map, or the API's root")
      .option('-o, --out <file>', 'write the module to a file'),
  )
    .addHelpText('after', examples('types map.json --out src/api.ts'))
    .action(async (source, flags) => (await import('./types.js')).typesCommand(source, flags));
}
