import { messageOf } from '../../support/printable.js';
import { UsageError } from '../errors.js';
import { duration } from '../flags.js';
import type { Command } from '../shell/command.js';
import { note } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import { printChange } from '../watch.js';

function intervalOf(text: string): number {
  try {
    return duration(text);
  } catch (error) {
    throw new UsageError(`Usage: watch [seconds]. ${messageOf(error)}`);
  }
}

export const watch: Command = {
  name: 'watch',
  usage: '[seconds]',
  summary: 'show each change, until Ctrl-C',
  details: ['It asks the server every 5 seconds, or as often as you say.'],
  arity: [0, 1],
  async run(shell, { words: [word] }) {
    const interval = word && intervalOf(word.text);
    const { walk, signal, keyboard } = shell;
    const place = await shell.wholePlace();
    let seen = place.resource;
    if (keyboard) note(styleFor(process.stderr).dim('Watching for changes. Ctrl-C stops.'));
    try {
      for await (const state of seen.watch({ ...walk.withHeaders({ signal }), interval })) {
        shell.warnings.show(state.warnings);
        if (state.text() !== seen.text()) printChange(seen, state, shell.canvas);
        seen = state;
      }
    } catch (error) {
      if (!signal.aborted) throw error;
    }
    shell.replace(walk.refreshedTo(place, seen));
    shell.show();
  },
};
