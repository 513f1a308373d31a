// Only what `--help` needs is imported here. Each command loads its own code when it runs.
import { type Command, Option } from 'commander';
import { duration, pairs, wholeNumber, withSavableFlags } from '../flags.js';

const ADD_EXAMPLES = `
No secret is saved. Name a variable in its place, in single quotes, or a command:
  relway config add shop shop.example --bearer '$SHOP_TOKEN'
  relway config add shop shop.example -H 'X-Api-Key: $SHOP_KEY'
  relway config add shop shop.example --token-command 'pass show shop'
  relway config add shop shop.example --issuer id.example --client-id relway`;

function withLoginFlags(command: Command): Command {
  return command
    .optionsGroup('OAuth 2:')
    .option('--issuer <url>', 'the OpenID Connect or OAuth 2 server')
    .option('--client-id <id>', 'the client that is registered there')
    .option('--client-secret <$NAME>', 'the variable with its secret (or set RELWAY_CLIENT_SECRET)')
    .option('--scope <scopes>', 'with spaces between them (default: openid offline_access)')
    .addOption(
      new Option('--flow <name>', 'default: code, or device where there is no browser').choices([
        'code',
        'device',
        'client-credentials',
      ]),
    )
    .option('--param <name=value>', 'send a parameter too, such as audience; may be repeated', pairs('name=value'))
    .option('--port <n>', 'for http://127.0.0.1:<n>/callback (default: a free one)', wholeNumber(1, 65_535))
    .optionsGroup('Options:');
}

function addConfig(program: Command): void {
  const config = program
    .command('config')
    .summary('save an API and its flags, to use it as @name')
    .description('Save an API with its connection flags. @name then stands for it wherever a URL is taken.');
  const add = config
    .command('add')
    .description('save an API')
    .argument('<name>', 'letters, digits, dots, hyphens and underscores')
    .argument('<url>', "the API's root")
    .option('--force', 'replace a saved API of this name, and forget its login')
    .addHelpText('after', ADD_EXAMPLES)
    .action(async (name, url, flags) => (await import('./manage.js')).addApi(name, url, flags));
  withLoginFlags(withSavableFlags(add));
  config
    .command('list')
    .description('show the saved APIs')
    .option('--json', 'print their settings as JSON')
    .action(async (flags) => (await import('./manage.js')).listApis(flags));
  config
    .command('remove')
    .description('forget a saved API and its login')
    .argument('<name>', 'the saved API')
    .action(async (name) => (await import('./manage.js')).removeApi(name));
}

/** Declares `config`, `login` and `logout`. */
export function registerAccountCommands(program: Command): void {
  addConfig(program);
  const login = program
    .command('login')
    .summary('log in to a saved API with OAuth 2')
    .description('Log in to a saved API with OAuth 2. The flags are saved, and later commands renew the tokens.')
    .argument('<@name>', 'an API from "relway config add"')
    .option('--no-browser', 'open no browser')
    .option('--wait <seconds>', 'give up after this long: 90, 10m (default: 5m)', duration)
    .action(async (name, flags) => (await import('../login/login.js')).logIn(name, flags));
  withLoginFlags(login);
  program
    .command('logout')
    .summary("revoke and forget a saved API's login")
    .description("Revoke a saved API's tokens, and delete them and its cookies.")
    .argument('<@name>', 'the saved API')
    .action(async (name) => (await import('../login/logout.js')).logOut(name));
}
