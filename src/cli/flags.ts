import { type Command, InvalidArgumentError } from 'commander';

/** The flags of every command that talks to a server. */
export interface ConnectionFlags {
  header?: string[];
  bearer?: string;
  user?: string;
  trust?: string[];
  /** In milliseconds. */
  timeout?: number;
  offline?: boolean;
  verbose?: boolean;
  record?: string;
  replay?: string;
  /** Not a flag: the server is in this process, so no proxy could reach it. */
  direct?: boolean;
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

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

/** Adds the flags that `ConnectionFlags` describes. */
export function withConnectionFlags(command: Command): Command {
  return command
    .optionsGroup('Connection:')
    .option('-H, --header <name: value>', 'send a header; may be repeated', collect)
    .option('--bearer <token>', 'send a bearer token (or set RELWAY_TOKEN)')
    .option('-u, --user <name:password>', 'use basic authentication')
    .option('--trust <origin>', 'give credentials and headers to this origin too; may be repeated', collect)
    .option('--timeout <seconds>', 'limit each attempt: 30, 500ms (default: 10)', duration)
    .option('--offline', 'keep responses on disk, and use them when the server cannot be reached')
    .option('--record <file>', 'write the traffic to a HAR file, without secrets')
    .option('--replay <file>', 'answer from a HAR file, with no network')
    .option('-v, --verbose', 'log each request to stderr')
    .optionsGroup('Options:');
}
