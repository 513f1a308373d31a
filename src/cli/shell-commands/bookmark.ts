import { escapeLine, safeJson } from '../../explore/text.js';
import { spellValue } from '../../explore/write/fields.js';
import { replaceSecrets } from '../../explore/write/secrets.js';
import type { Bookmark } from '../../index.js';
import { messageOf } from '../../support/printable.js';
import { UsageError, warn } from '../errors.js';
import { quoteWord } from '../input/words.js';
import type { Command } from '../shell/command.js';
import type { Shell } from '../shell/shell.js';
import { note } from '../terminal/output.js';
import { cell, drawTable } from '../view/table.js';
import { bookmarksOf } from './move.js';

function describe({ start, steps }: Bookmark): string {
  const labels = steps.map(({ rel, embedded: _, where, params, query, ...selectors }) => {
    const pairs = Object.entries({ ...selectors, ...where, ...params, ...query });
    return [rel, ...pairs.map(([name, value]) => `${name}=${quoteWord(spellValue(value))}`)].join(' ');
  });
  return [start ?? 'root', ...labels].join(' › ');
}

async function list(shell: Shell): Promise<void> {
  const bookmarks = bookmarksOf(shell);
  const { width, style } = shell.canvas;
  const rows = bookmarks.names().flatMap((name) => {
    try {
      return [[cell(name, style.cyan), cell(describe(bookmarks.read(name)))]];
    } catch (error) {
      warn(messageOf(error));
      return [];
    }
  });
  if (rows.length === 0) note('This API has no bookmarks. bookmark <name> makes one, and go <name> opens it.');
  await shell.pager.show(drawTable(rows, width));
}

function holdsSecret(route: Bookmark, shell: Shell): boolean {
  const text = safeJson(route);
  return shell.redact(text) !== text || safeJson(replaceSecrets(route, undefined, () => '')) !== text;
}

async function save(shell: Shell, name: string): Promise<void> {
  if (!shell.place.route) throw new Error('This answer has no address of its own, so nothing leads back to it.');
  const route = shell.api.route({ version: 1, ...shell.place.route }).toJSON();
  if (holdsSecret(route, shell)) throw new Error('The way here holds a secret, so it is not stored.');
  const bookmarks = bookmarksOf(shell);
  const isReplaced = bookmarks.names().includes(name);
  await bookmarks.write(name, route);
  note(escapeLine(`${isReplaced ? 'Replaced' : 'Saved'}: go ${name} leads to ${describe(route)}`));
  if (route.start !== undefined)
    warn('It starts at a URL, which may move. A place reached by rels alone survives that.');
}

export const bookmark: Command = {
  name: 'bookmark',
  aliases: ['bookmarks'],
  usage: '[name]',
  summary: 'remember the way here, or list bookmarks',
  details: [
    'A bookmark holds rels, not a URL, so it still works after the server has moved things. Open it with go <name>.',
  ],
  arity: [0, 1],
  flags: { '--delete': 'forget the bookmark' },
  complete: (shell) => bookmarksOf(shell).names(),
  run(shell, { words: [word], flags }) {
    if (!flags.has('--delete')) return word ? save(shell, word.text) : list(shell);
    if (!word) throw new UsageError('Usage: bookmark --delete <name>');
    return bookmarksOf(shell).delete(word.text);
  },
};
