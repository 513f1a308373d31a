// Only what `--help` needs is imported here. Each command loads its own code, and the library, when it runs.
import { readFileSync } from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { registerAccountCommands } from './config/commands.js';
import { duration, wholeNumber, withConnectionFlags } from './flags.js';
import { registerSurveyCommands } from './survey/commands.js';

const EXAMPLES = `
Examples:
  relway demo                                explore a built-in polls API
  relway api.example                         explore yours
  relway ui api.example                      explore it in the browser
  relway get api.example orders --json       follow a rel, and print its data
  relway do api.example orders --action create item=tea
  echo 'follow orders' | relway api.example  run shell commands as a script`;

const COMPLETION_SETUP = `
Add one of these lines to your shell's start-up file:
  source <(relway completion bash)   ~/.bashrc
  source <(relway completion zsh)    ~/.zshrc, after compinit
  relway completion fish | source    ~/.config/fish/config.fish`;

function version(): string {
  const manifest = readFileSync(`${import.meta.dirname}/../../package.json`, 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

function withShellFlags(command: Command): Command {
  return command
    .option('-y, --yes', 'send writes without asking')
    .option('--dry-run', 'print writes as curl commands, and send none')
    .option('-q, --quiet', 'show a resource only on ls, not on each arrival');
}

function addGet(program: Command): void {
  const command = program
    .command('get')
    .summary('follow rels from the root, and print the resource')
    .description('Follow rels from the root, and print the resource.')
    .argument('<url>', "the API's root")
    .argument('[rel...]', 'rels to follow, each with any name=value pairs that fill its template or select a match')
    .option('--json', 'print its data as JSON')
    .option('--items [rel]', "print every item of every page as JSON Lines (default: the page's one list)")
    .option('--prefetch', 'with --items, read the next page while this one is printed')
    .addOption(new Option('--raw', 'print the body as it was sent').conflicts(['json', 'items']))
    .addOption(new Option('-o, --out <file>', 'save the body to a file').conflicts(['json', 'items']))
    .addOption(new Option('--watch', 'go on to print each change, until Ctrl-C').conflicts(['items', 'raw', 'out']))
    .option('--interval <seconds>', 'how often --watch asks: 5, 500ms', duration)
    .option('--fetch', 'read each resource from its URL, although a copy is embedded')
    .action(async (url, words, flags) => (await import('./commands/get.js')).get(url, words, flags));
  withConnectionFlags(command);
}

function addDo(program: Command, args: string[]): void {
  const command = program
    .command('do')
    .summary('follow rels, and submit an action or change values')
    .description('Follow rels from the root, submit an action or change values without asking, and print the result.')
    .usage('<url> [rel...] --action <name> [field=value...]\n       relway do <url> [rel...] --set name=value...')
    .argument('<url>', "the API's root")
    .argument('[word...]', 'rels as for get; after --action or --set, field=text, field:=json or field=@file')
    .option('--action <name>', 'the action to submit')
    .option('--set', 'change the named values of the resource, and keep the others')
    .option('--discover', 'also look for actions that the server describes elsewhere, such as in OPTIONS')
    .option('--if-match', 'fail if the resource has changed since it was read (--set always does)')
    .option('--data <file>', 'take values from a JSON file, or from stdin for -')
    .option('--json', "print the result's data as JSON")
    .option('--dry-run', 'print the request as a curl command, and do not send it')
    .option('--force', 'send values that the form does not allow')
    .option('--no-wait', 'do not wait for work that the server finishes later')
    .option('--fetch', 'read each resource from its URL, although a copy is embedded')
    .addOption(new Option('-y, --yes').hideHelp())
    .action(async (url, words, flags) => (await import('./commands/do.js')).submit(url, words, flags, args));
  withConnectionFlags(command);
}

function addUi(program: Command): void {
  const command = program
    .command('ui')
    .summary('explore an API in the browser')
    .description('Serve a page on 127.0.0.1 that explores an API, print its address, and open the browser.')
    .argument('<url>', "the API's root, or @name")
    .option('--no-open', 'do not open the browser')
    .option('--port <n>', "the page's port (default: a free one)", wholeNumber(0, 65_535))
    .option('--read-only', 'refuse every write')
    .action(async (url, flags) => (await import('./commands/ui.js')).ui(url, flags));
  withConnectionFlags(command);
}

function addDemo(program: Command): void {
  const command = program
    .command('demo')
    .summary('start a polls API, and open the shell on it')
    .description('Start a polls API on 127.0.0.1, and open the shell on it. Without a terminal, play a short walk.')
    .option('--serve', 'only serve, until Ctrl-C')
    .option('--port <n>', 'the port (default: a free one)', wholeNumber(0, 65_535))
    .addOption(
      new Option('--evolve', 'change the API under two clients, and compare them').conflicts(['serve', 'port']),
    )
    .addOption(new Option('--ui', 'open the web explorer on it, with an Evolve button').conflicts(['serve', 'evolve']))
    .option('--no-open', 'with --ui, do not open the browser')
    .option('--read-only', 'with --ui, refuse every write')
    .action(async (flags) => (await import('./commands/demo.js')).demo(flags));
  withShellFlags(command).option('-v, --verbose', 'log each request to stderr');
}

function addCompletion(program: Command): void {
  program
    .command('completion')
    .summary('print a script for Tab completion in bash, zsh or fish')
    .description('Print a script that completes commands, flags and saved APIs.')
    .usage('bash|zsh|fish')
    .argument('[shell...]')
    .addOption(new Option('--words').hideHelp())
    .addHelpText('after', COMPLETION_SETUP)
    .action(async (args, flags) => (await import('./commands/completion.js')).completion(program, args, flags));
}

/** Flags may stand before a command's name too, and none is dropped in silence. */
function handFlagsDown(program: Command, command: Command): void {
  for (const [key, value] of Object.entries(program.opts())) {
    if (command.options.some((option) => option.attributeName() === key))
      command.setOptionValueWithSource(key, value, 'cli');
    else
      program.error(
        `error: ${command.name()} has no option ${program.options.find((option) => option.attributeName() === key)?.long}`,
      );
  }
}

function createProgram(args: string[]): Command {
  const program: Command = new Command('relway')
    .description('Explore a hypermedia API (Siren, HAL, HAL-FORMS) in a shell, or script it.')
    .usage('<url> [options]\n       relway <command> [options]')
    .version(version())
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/[^\P{Cc}\n]/gu, '?')) })
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .enablePositionalOptions()
    .helpCommand(true)
    .hook('preSubcommand', handFlagsDown);
  addGet(program);
  addDo(program, args);
  addUi(program);
  addDemo(program);
  registerSurveyCommands(program);
  registerAccountCommands(program);
  addCompletion(program);
  return withConnectionFlags(withShellFlags(program))
    .argument('[url]', "open the shell on an API's root")
    .allowExcessArguments()
    .addHelpText('after', EXAMPLES)
    .action(async (url: string | undefined, flags) => {
      if (url === undefined) program.help({ error: true });
      const names = program.commands.map((command) => command.name());
      await (await import('./commands/explore.js')).explore(program.args, flags, names);
    });
}

/** Runs one command line, and sets `process.exitCode`: 0 on success, 1 on failure, 2 on wrong usage. */
export async function run(args: string[]): Promise<void> {
  try {
    await createProgram(args).parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else process.exitCode = (await import('./errors.js')).report(error);
  }
}
