import { HttpError, RelwayError } from '../../index.js';
import { requestUrl } from '../../support/url.js';
import { toUrl } from '../address.js';
import type { Word } from '../input/pairs.js';
import { Bookmarks } from '../shell/bookmarks.js';
import type { Command } from '../shell/command.js';
import type { Place } from '../shell/place.js';
import type { Shell } from '../shell/shell.js';
import { targetsOf } from '../view/targets.js';
import { takeStep } from '../walk/follow.js';
import { addressOf, isLink } from '../walk/groups.js';
import { stepToTarget } from '../walk/steps.js';

export const bookmarksOf = ({ api, connection }: Shell): Bookmarks => new Bookmarks(api, connection.url);

/** A place that a write may have changed, read again. Undefined if it is gone; as it was if it cannot be read. */
export async function upToDate(shell: Shell, place: Place): Promise<Place | undefined> {
  if (place.writes === shell.trace.writes) return place;
  try {
    return await shell.refreshed(place);
  } catch (error) {
    if (!(error instanceof RelwayError) || error.code === 'ABORTED') throw error;
    return error instanceof HttpError && (error.status === 404 || error.status === 410) ? undefined : place;
  }
}

/** Goes back to the latest place that still exists. */
export async function retreat(shell: Shell): Promise<void> {
  const { places } = shell;
  for (let at = places.length - 2; at >= 0; at--) {
    const earlier = places[at] as Place;
    const place = (await upToDate(shell, earlier)) ?? (at === 0 ? earlier : undefined);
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
    if (shell.places.length < 2) throw new Error('This is the first place, so there is no way back.');
    return retreat(shell);
  },
};

export const root: Command = {
  name: 'root',
  summary: "return to the API's root",
  run: async (shell) => shell.arrive(await shell.openRoot()),
};

export const refresh: Command = {
  name: 'refresh',
  summary: 'read this resource again from its URL',
  details: ['An embedded copy may be only a part of the real thing. This reads all of it.'],
  async run(shell) {
    shell.replace(await shell.refreshed(shell.place));
    shell.show();
  },
};

/** `orders/1` is a path, while `api.example/orders` and `localhost:3000` are hosts. */
function resolve(typed: string, base: string): string {
  const isHost =
    /^(?:localhost|[\w-]*:\d+|(?:[\w-]+\.)+(?!(?:json|xml|html?|csv|txt|php)\b)[\w-]+(?::\d+)?|\[[\da-f:]+\](?::\d+)?)(?:[/?]|$)/i.test(
      typed,
    );
  return requestUrl(isHost ? toUrl(typed) : typed, base);
}

/** A link to the URL from a place on the way here. Following it keeps the URL out of bookmarks and programs. */
async function byLink(shell: Shell, url: string): Promise<Place | undefined> {
  for (const place of shell.places.toReversed()) {
    const target = targetsOf(place.resource).find(
      ({ member }) => (isLink(member) ? addressOf(member, place.resource) : member.self) === url,
    );
    if (!target || (isLink(target.member) && /\{\w/.test(target.member.href))) continue;
    const step = { ...stepToTarget(target, [], false), ...(!isLink(target.member) && { embedded: false }) };
    return shell.after(place, [step], await shell.load((options) => takeStep(place.resource, step, options)));
  }
  return undefined;
}

async function goTo(shell: Shell, typed: string): Promise<Place> {
  const bookmarks = bookmarksOf(shell);
  if (bookmarks.names().includes(typed)) {
    const { start, steps } = bookmarks.read(typed);
    return shell.open({ start, steps }, [start === undefined ? 'root' : typed, ...steps.map(({ rel }) => rel)]);
  }
  const url = resolve(typed, shell.connection.url);
  if (url === shell.connection.url) return shell.openRoot();
  const { origin, host, pathname } = new URL(url);
  const label = origin === new URL(shell.connection.url).origin ? pathname : host;
  return (await byLink(shell, url)) ?? shell.open({ start: url, steps: [] }, [shell.redact(label)]);
}

export const go: Command = {
  name: 'go',
  usage: '<url|bookmark>',
  summary: 'go to a URL, a path or a bookmark',
  arity: [1, 1],
  complete: (shell) => bookmarksOf(shell).names(),
  run: async (shell, { words: [word] }) => shell.arrive(await goTo(shell, (word as Word).text)),
};
