import { exactData } from '../../explore/exact.js';
import { statusText } from '../../explore/screen.js';
import { escapeLine } from '../../explore/text.js';
import { UsageError } from '../errors.js';
import type { Command } from '../shell/command.js';
import type { Shell } from '../shell/shell.js';
import { note, print } from '../terminal/output.js';
import { actionDetails } from '../view/actions.js';
import { jsonLines, rawLines, wrapAll } from '../view/body.js';
import { drawFrom, sectionsOf } from '../view/screen.js';
import { drawTrace } from '../view/trace.js';
import { relNames } from './follow.js';

const PARTS = ['data', 'links', 'items', 'actions', 'warnings'];

function partLines({ here, canvas, pager, redact }: Shell, part: string): Iterable<string> {
  if (part === 'data') return wrapAll(jsonLines(exactData(here)), canvas.width);
  if (part === 'actions') return actionDetails(here.actions, canvas);
  if (part === 'warnings')
    return wrapAll(
      here.warnings.map(({ message }) => escapeLine(redact(message))),
      canvas.width,
    );
  const sections = sectionsOf(here, { ...canvas, keepsUrlsWhole: true });
  return drawFrom(
    sections.filter(({ kind }) => kind === part),
    [],
    pager.height - 1,
    canvas,
  );
}

export const ls: Command = {
  name: 'ls',
  usage: '[data|links|items|actions]',
  summary: 'show this resource, or one part in full',
  arity: [0, 1],
  complete: () => PARTS,
  run(shell, { words: [part] }) {
    if (!part) return shell.drawScreen();
    if (!PARTS.includes(part.text)) throw new UsageError(`ls takes one of: ${PARTS.join(', ')}.`);
    shell.listing = undefined;
    return shell.pager.show(partLines(shell, part.text));
  },
};

export const more: Command = {
  name: 'more',
  summary: 'show what was cut off (so does Enter)',
  run: ({ pager }) => (pager.hasMore ? pager.more() : note('There is no more.')),
};

export const raw: Command = {
  name: 'raw',
  summary: 'show the document as the server sent it',
  run: ({ pager, here, canvas }) => pager.show(wrapAll(rawLines(here), canvas.width)),
};

export const headers: Command = {
  name: 'headers',
  summary: "show the response's status and headers",
  run({ pager, here, canvas, redact }) {
    if (here.isEmbedded) throw new Error('An embedded resource has no headers. refresh reads it from its own URL.');
    const lines = [...here.headers].map(([name, value]) => escapeLine(redact(`${name}: ${value}`)));
    return pager.show(wrapAll([statusText(here.status), ...lines], canvas.width));
  },
};

export const docs: Command = {
  name: 'docs',
  usage: '[rel]',
  summary: "print the address of a rel's documentation",
  details: ["That is its CURIE or its link's profile. With no rel, it is this resource's profile."],
  arity: [0, 1],
  complete: (shell) => relNames(shell),
  run(shell, { words: [word] }) {
    const { here, redact } = shell;
    const rel =
      word && (/^\d+$/.test(word.raw) ? (shell.groupNumbered(Number(word.raw))?.rel ?? word.text) : word.text);
    const profile = here.links.find((link) => link.rel === 'profile' || link.rel === 'describedby');
    const address = rel === undefined || rel === profile?.rel ? profile?.href : here.docs(rel);
    if (address !== undefined) return print(escapeLine(redact(address)));
    const subject = rel === undefined ? 'this resource' : `"${rel}"`;
    throw new Error(`The server names no documentation for ${subject}.${profile ? ` Try follow ${profile.rel}.` : ''}`);
  },
};

export const trace: Command = {
  name: 'trace',
  usage: '[all]',
  summary: 'list requests, timings and cache hits',
  arity: [0, 1],
  complete: () => ['all'],
  run({ pager, walk, canvas }, { words: [word] }) {
    if (word && word.text !== 'all') throw new UsageError('Usage: trace [all]');
    return pager.show(drawTrace(walk.trace, word ? Infinity : pager.height - 2, canvas));
  },
};
