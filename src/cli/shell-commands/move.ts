import type { Place } from '../../explore/place.js';
import type { CallOptions } from '../../index.js';
import type { Word } from '../input/pairs.js';
import { Bookmarks } from '../shell/bookmarks.js';
import { type Command, HEADER_FLAG } from '../shell/command.js';
import { resolveTyped } from '../shell/destination.js';
import type { Shell } from '../shell/shell.js';
import { moveTo } from './follow.js';

export const bookmarksOf = ({ api, connection }: Shell): Bookmarks => new Bookmarks(api, connection.url);

/** Goes back to the latest place that still exists. */
export async function goBack(shell: Shell): Promise<void> {
  const { places } = shell.walk;
  for (let at = places.length - 2; at >= 0; at--) {
    const earlier = places[at] as Place;
    const place = (await shell.load((call) => shell.walk.upToDate(earlier, call))) ?? (at === 0 ? earlier : undefined);
    if (!place) continue;
    places.length = at;
    return shell.arrive(place);
  }
}

export const back: Command = {
  name: 'back',
  aliases: ['..'],
  summary: 'return to the place before this one',
  run(shell) {
    if (shell.walk.places.length < 2) throw new Error('This is the first place, so there is no way back.');
    return goBack(shell);
  },
};

export const root: Command = {
  name: 'root',
  summary: "return to the API's root",
  run: async (shell) => shell.arrive(await shell.load((call) => shell.walk.openRoot(call))),
};

export const refresh: Command = {
  name: 'refresh',
  summary: 'read this resource again from its URL',
  details: ['An embedded copy may be only a part of the real thing. This reads all of it.'],
  async run(shell) {
    shell.replace(await shell.load((call) => shell.walk.refresh(shell.place, call)));
    shell.show();
  },
};

async function goTo(shell: Shell, typed: string, call: CallOptions): Promise<Place> {
  const bookmarks = bookmarksOf(shell);
  if (!bookmarks.names().includes(typed)) return shell.walk.go(await resolveTyped(typed, shell.connection.url), call);
  const { start, steps } = bookmarks.read(typed);
  return shell.walk.open(
    { start, steps },
    [start === undefined ? 'root' : typed, ...steps.map(({ rel }) => rel)],
    call,
  );
}

export const go: Command = {
  name: 'go',
  usage: '<url|bookmark>',
  summary: 'go to a URL, a path or a bookmark',
  arity: [1, 1],
  complete: (shell) => bookmarksOf(shell).names(),
  flags: HEADER_FLAG,
  run: (shell, args) => moveTo(shell, args, (call) => goTo(shell, (args.words[0] as Word).text, call)),
};
