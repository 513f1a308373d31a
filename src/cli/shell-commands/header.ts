import { escapeLine } from '../../explore/text.js';
import { REDACTED } from '../../explore/write/secrets.js';
import { looksSecret } from '../../support/secrets.js';
import { UsageError } from '../errors.js';
import { readHeaderLines } from '../input/headers.js';
import type { Word } from '../input/pairs.js';
import type { Command } from '../shell/command.js';
import { note, print } from '../terminal/output.js';

export const header: Command = {
  name: 'header',
  usage: '[Name: value]',
  summary: 'send a header from now on, or list them',
  details: [
    "It goes to the API's own origins. For one request, give -H to follow, go, do or send. Lines of JavaScript do not get it.",
  ],
  arity: [0, Infinity],
  flags: { '--delete': 'stop sending the header of that name' },
  run({ walk, redact }, { words, flags }) {
    const line = words.length === 1 ? (words[0] as Word).text : words.map(({ raw }) => raw).join(' ');
    if (flags.has('--delete')) {
      const name = line.toLowerCase().replace(/:$/, '');
      if (!Object.hasOwn(walk.headers, name))
        throw new UsageError('That header is not set. header lists those that are.');
      walk.headers = Object.fromEntries(Object.entries(walk.headers).filter(([other]) => other !== name));
    } else if (line) walk.headers = { ...walk.headers, ...readHeaderLines([line]) };
    else if (Object.keys(walk.headers).length === 0) note('No header is set. header Name: value sets one.');
    else {
      for (const [name, value] of Object.entries(walk.headers))
        print(escapeLine(`${name}: ${looksSecret(name) ? REDACTED : redact(value)}`));
    }
  },
};
