import { escapeLine } from '../../explore/text.js';
import { listed } from '../../support/nearest.js';
import type { Command } from '../shell/command.js';
import { note } from '../terminal/output.js';

export const discover: Command = {
  name: 'discover',
  summary: 'ask the server what can be done here',
  details: ['Some servers describe their forms outside the document: in answer to OPTIONS, or in a JSON Schema.'],
  async run(shell) {
    const whole = await shell.wholePlace();
    const place = await shell.load((call) => shell.walk.discover(whole, call), 'Discovering');
    const found = place.resource.actions.map(({ name }) => name).filter((name) => !whole.resource.can(name));
    if (found.length === 0)
      return note('The server describes no further action. set, edit and send write without one.');
    shell.replace(place);
    shell.announce(escapeLine(`Found: ${listed(found)}.`));
    shell.show();
  },
};
