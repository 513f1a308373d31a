import { type Command, InvalidArgumentError, Option } from 'commander';

/** The flags of every command that talks to a server. */
export interface ConnectionFlags {
  header?: string[];
  bearer?: string;
  user?: string;
  tokenCommand?: string;
  /** A file, or `true` for the default place. */
  cookies?: string | boolean;
  cacert?: string;
  cert?: string;
  key?: string;
  trust?: string[];
  rewrite?: Record<string, string>;
  linkBase?: 'document' | 'root';
  /** Names, and paths of modules. */
  formats?: string[];
  /** Requests in a second. */
  rate?: number;
  /** In bytes. */
  maxSize?: number;
  /** In milliseconds. */
  timeout?: number;
  offline?: boolean;
  verbose?: boolean;
  record?: string;
  replay?: string;
  /** Only `get` has this flag. */
  prefetch?: boolean;
  /** Not a flag: the server is in this process, so no proxy could reach it. */
  direct?: boolean;
}

/** How `relway login` gets its tokens. `relway config add` saves these flags too. */
export interface LoginFlags {
  issuer?: string;
  clientId?: string;
  /** The secret, or the name of the variable that holds it, as `$NAME`. */
  clientSecret?: string;
  scope?: string;
  flow?: 'code' | 'device' | 'client-credentials';
  param?: Record<string, string>;
  port?: number;
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const collectList = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(',').map((one) => one.trim()),
];

/** A parser for a flag that takes a whole number in a range. */
export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

const MILLISECONDS: Record<string, number> = { ms: 1, s: 1000, m: 60_000 };

/** A parser for a time in seconds or with a unit. It gives milliseconds. */
export function duration(text: string): number {
  const [, amount, unit = 's'] = /^(\d*\.?\d+)(ms|s|m)?$/.exec(text) ?? [];
  const milliseconds = Math.ceil(Number(amount) * (MILLISECONDS[unit] as number));
  if (milliseconds > 0 && milliseconds < 2 ** 31) return milliseconds;
  throw new InvalidArgumentError('It must be a time such as 30, 2.5s, 500ms or 2m.');
}

const SECONDS: Record<string, number> = { s: 1, m: 60, min: 60, h: 3600 };

/** Requests in a second, from `5`, `30/m` or `1000/h`. */
function rate(text: string): number {
  const [, amount, unit = 's'] = /^(\d*\.?\d+)(?:\/(s|m|min|h))?$/.exec(text) ?? [];
  const perSecond = Number(amount) / (SECONDS[unit] as number);
  if (perSecond > 0 && Number.isFinite(perSecond)) return perSecond;
  throw new InvalidArgumentError('It must be a number of requests in a second, or a rate such as 30/m or 1000/h.');
}

/** Bytes. `kB`, `MB` and `GB` are powers of 1000; `KiB`, and a bare `k`, `M` or `G` as for curl, are powers of 1024. */
function byteSize(text: string): number {
  const [, amount, prefix = '', suffix] = /^(\d*\.?\d+) ?(?:([kmg])(i?b)?|b)?$/.exec(text.toLowerCase()) ?? [];
  const bytes = Math.floor(Number(amount) * (suffix === 'b' ? 1000 : 1024) ** ['', 'k', 'm', 'g'].indexOf(prefix));
  if (bytes > 0 && Number.isSafeInteger(bytes)) return bytes;
  throw new InvalidArgumentError('It must be a size such as 4096, 500kB or 256MiB.');
}

/** A parser for a repeated flag that takes pairs, such as `from=to`. */
export function pairs(form: string): (text: string, earlier?: Record<string, string>) => Record<string, string> {
  return (text, earlier) => {
    const [name, value] = text.split(/=(.*)/s);
    if (name && value) return { ...earlier, [name]: value };
    throw new InvalidArgumentError(`It must be ${form}.`);
  };
}

/** Adds the connection flags that `relway config add` can save. */
export function withSavableFlags(command: Command): Command {
  return command
    .optionsGroup('Connection:')
    .option('-H, --header <name: value>', 'send a header; may be repeated', collect)
    .option('--bearer <token>', 'send a bearer token (or set RELWAY_TOKEN)')
    .option('-u, --user <name:password>', 'use basic authentication')
    .option('--token-command <command>', 'get the bearer token from a command, again after a 401')
    .option('--cookies [file]', 'keep cookies, in a file that curl can read too if one is named')
    .option('--cacert <file>', 'trust this certificate authority too')
    .option('--cert <file>', 'show this client certificate')
    .option('--key <file>', "the client certificate's private key")
    .option('--trust <origin>', 'give credentials and headers to this origin too; may be repeated', collect)
    .option('--rewrite <from=to>', 'replace a URL prefix in links; may be repeated', pairs('from=to, with two URLs'))
    .addOption(new Option('--link-base <base>', 'what relative links start from').choices(['document', 'root']))
    .option('--formats <list>', 'read more formats: all, json-api, collection-json, html, or a module', collectList)
    .option('--rate <n>', 'limit the requests: 5 (a second), 30/m', rate)
    .option('--max-size <bytes>', 'limit each body that is read whole (default: 64MiB)', byteSize)
    .option('--timeout <seconds>', 'limit each attempt: 30, 500ms (default: 10)', duration)
    .option('--offline', 'keep responses on disk, and use them when the server cannot be reached');
}

/** Adds the flags that `ConnectionFlags` describes. */
export function withConnectionFlags(command: Command): Command {
  return withSavableFlags(command)
    .option('--record <file>', 'write the traffic to a HAR file, without secrets')
    .option('--replay <file>', 'answer from a HAR file, with no network')
    .option('-v, --verbose', 'log each request to stderr')
    .optionsGroup('Options:');
}
