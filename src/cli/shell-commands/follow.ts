import { hasCode } from '../../explore/error-code.js';
import { findGroup, groupsOf, sizeOfGroup } from '../../explore/groups.js';
import type { Place } from '../../explore/place.js';
import { dataOf, pageStep, variablesIn } from '../../explore/steps.js';
import { escapeLine } from '../../explore/text.js';
import { BadRequestError, type CallOptions, HttpError } from '../../index.js';
import { listed } from '../../support/nearest.js';
import { setHint } from '../errors.js';
import type { Word } from '../input/pairs.js';
import { quoteWord } from '../input/words.js';
import { type Arguments, type Command, HEADER_FLAG, headersIn } from '../shell/command.js';
import { planStep } from '../shell/destination.js';
import type { Shell } from '../shell/shell.js';

export const relNames = ({ here }: Shell): string[] => groupsOf(here).map(({ name }) => quoteWord(name));

/** A rel, and then its variables and the properties that tell its items apart. */
export function completeStep(shell: Shell, [rel]: Word[], partial: string): string[] {
  if (!rel) return partial.includes(':') ? [...relNames(shell), ...shell.here.rels.map(quoteWord)] : relNames(shell);
  const group = findGroup(shell.here, rel.text) ?? shell.groupNumbered(Number(rel.text));
  if (!group) return [];
  const records = [...group.items.slice(0, 1000).map(dataOf), ...group.links.map(({ name }) => ({ name }))];
  const pairs = records.flatMap(Object.entries).filter(([, value]) => value !== undefined && typeof value !== 'object');
  if (partial.includes('=')) return pairs.map(([key, value]) => `${quoteWord(key)}=${quoteWord(String(value))}`);
  const keys = sizeOfGroup(group) > 1 ? pairs.map(([key]) => key) : [];
  return [...variablesIn(group), ...keys].map((name) => `${quoteWord(name)}=`);
}

/** Moves, with the headers of `--header` added for that move alone. */
export async function moveTo(
  shell: Shell,
  { flags }: Arguments,
  move: (call: CallOptions) => Promise<Place>,
): Promise<void> {
  const { walk } = shell;
  const lasting = walk.headers;
  walk.headers = { ...lasting, ...headersIn(flags) };
  try {
    shell.arrive(await shell.load(move));
  } catch (error) {
    if (hasCode(error, 'LIMIT_EXCEEDED')) setHint(error, 'save <file> <rel> streams a body of any size to a file.');
    throw error;
  } finally {
    walk.headers = lasting;
  }
}

function adviceToFill(rel: string, variables: string[]): string {
  const example = `follow ${quoteWord(rel)} ${quoteWord(variables[0] as string)}=…`;
  return escapeLine(`The link takes ${listed(variables)}, as in: ${example}`);
}

export const follow: Command = {
  name: 'follow',
  aliases: ['f', 'cd'],
  usage: '<rel|number> [name=value…]',
  summary: 'follow a link, or open an embedded item',
  details: [
    "name=value fills the link's template, else selects among several matches, else goes into the query. index=0 selects the first.",
  ],
  arity: [1, Infinity],
  flags: { '--fetch': 'read it from its URL, although a copy is embedded', ...HEADER_FLAG },
  complete: completeStep,
  async run(shell, args) {
    const [first, ...pairs] = args.words;
    const { from, to } = await planStep(shell, first as Word, pairs);
    const extra = args.flags.has('--fetch') && { embedded: false };
    if (typeof to === 'string') return moveTo(shell, args, (call) => shell.walk.go(to, call));
    const group = findGroup(from.resource, to.rel);
    const unfilled = group && sizeOfGroup(group) === 1 && !to.params ? variablesIn(group) : [];
    try {
      await moveTo(shell, args, async (call) => {
        const place = await shell.walk.follow(from, { ...to, ...extra }, call);
        // A search whose variables are all optional is followed with no question, and then often finds nothing.
        const isEmptySearch = unfilled.length > 0 && groupsOf(place.resource).every(({ rel }) => rel === 'self');
        if (shell.keyboard && isEmptySearch) shell.announce(shell.canvas.style.dim(adviceToFill(to.rel, unfilled)));
        return place;
      });
    } catch (error) {
      if (error instanceof HttpError && error.status === 405)
        setHint(error, `This link may take a write: send POST <json> --to ${quoteWord(first?.text ?? '')}`);
      if (error instanceof BadRequestError && unfilled.length > 0) setHint(error, adviceToFill(to.rel, unfilled));
      throw error;
    }
  },
};

function turnPage(name: string, word: string, rels: string[]): Command {
  return {
    name,
    summary: `go to the ${word} page`,
    async run(shell) {
      const step = pageStep(shell.here, rels);
      if (!step) throw new Error(`There is no ${word} page.`);
      shell.arrive(await shell.load((call) => shell.walk.follow(shell.place, step, call)));
    },
  };
}

export const next = turnPage('next', 'next', ['next']);
export const prev = turnPage('prev', 'previous', ['prev', 'previous']);
