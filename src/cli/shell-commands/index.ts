import type { Command } from '../shell/command.js';
import { bookmark } from './bookmark.js';
import { discover } from './discover.js';
import { doAction } from './do.js';
import { edit } from './edit.js';
import { exportCommand, save } from './files.js';
import { follow, next, prev } from './follow.js';
import { header } from './header.js';
import { items } from './items.js';
import { docs, headers, ls, more, raw, trace } from './look.js';
import { back, go, refresh, root } from './move.js';
import { send } from './send.js';
import { set } from './set.js';
import { watch } from './watch.js';

const exit: Command = {
  name: 'exit',
  aliases: ['quit'],
  summary: 'leave (so does Ctrl-D)',
  run(shell) {
    shell.hasEnded = true;
  },
};

/** In the order of `help`. */
export const COMMANDS: Command[] = [
  ls,
  follow,
  doAction,
  discover,
  set,
  edit,
  back,
  root,
  go,
  next,
  prev,
  items,
  refresh,
  watch,
  more,
  raw,
  headers,
  header,
  docs,
  send,
  save,
  trace,
  bookmark,
  exportCommand,
  exit,
];
