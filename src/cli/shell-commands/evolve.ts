import type { Demo, DemoChangeName } from '../../demo/index.js';
import { hasCode } from '../../explore/error-code.js';
import type { Place } from '../../explore/place.js';
import { counted } from '../../explore/text.js';
import { HttpError } from '../../index.js';
import type { Command } from '../shell/command.js';
import type { Shell } from '../shell/shell.js';
import { styleFor } from '../terminal/style.js';

/** A place as its route now finds it. It keeps its move, since the user made no new one. */
async function revisited(shell: Shell, place: Place): Promise<Place | undefined> {
  const { route } = place;
  if (!route) return undefined;
  try {
    return {
      ...place,
      resource: await shell.load((call) => shell.walk.read(route, call)),
      writes: shell.walk.trace.writes,
    };
  } catch (error) {
    if (error instanceof HttpError || hasCode(error, 'LINK_NOT_FOUND')) return undefined;
    throw error;
  }
}

/** Every URL on the way here may have moved, so `back` needs the earlier places anew too. */
async function revisitAll(shell: Shell): Promise<void> {
  const found: (Place | undefined)[] = [];
  for (const place of shell.walk.places) found.push(await revisited(shell, place));
  if (!found.at(-1)) shell.announce('No chain of rels leads to where you were, so this is the place before it.');
  shell.walk.places.splice(0, Infinity, ...found.filter((place) => place !== undefined));
  shell.show();
}

/** The command that only the demo's shell has. */
export function evolve(server: Demo): Command {
  return {
    name: 'evolve',
    usage: '[change]',
    summary: 'make the demo server change its API',
    arity: [0, 1],
    complete: () => server.changes.map(({ name }) => name),
    async run(shell, { words: [word] }) {
      const change = server.evolve(word?.text as DemoChangeName | undefined);
      if (!change) throw new Error('The server has made all of its changes.');
      const { bold, dim } = styleFor(process.stderr);
      shell.announce(`${bold(`${change.title}.`)} ${dim(`${counted(server.changes.length, 'change')} left.`)}`);
      await revisitAll(shell);
    },
  };
}
