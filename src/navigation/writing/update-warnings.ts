// Warnings for an `update` that resolves, but may not have done what its caller had in mind.
import { Warning } from '../../model/warning.js';
import { listed } from '../../support/nearest.js';
import { isPlain, own, type Values } from '../../support/values.js';
import type { Snapshot } from '../snapshot.js';
import { nestChanges } from './merge.js';

/** A function's result names what to change, so a member that the function deleted from its argument stays. */
export function warningsOfDeleted(original: unknown, argument: unknown, changes: Values): Warning[] {
  if (!isPlain(original) || !isPlain(argument)) return [];
  const names = deletedNames(original, argument, changes);
  if (names.length === 0) return [];
  const message = `The function deleted ${quoted(names)}, but an update keeps what it is not given. Set a member to null to clear it.`;
  return [new Warning('AMBIGUOUS_VALUE', message)];
}

function deletedNames(original: Values, argument: Values, changes: unknown): string[] {
  return Object.entries(original).flatMap(([name, old]) => {
    const [now, change] = [own(argument, name), isPlain(changes) ? own(changes, name) : undefined];
    if (now === undefined) return change === undefined ? [name] : [];
    return isPlain(old) && isPlain(now) ? deletedNames(old, now, change).map((inner) => `${name}.${inner}`) : [];
  });
}

/** A held Resource that had to be read again has lost its precondition, so no 412 tells of the changes since. */
export function warningsOfOverwritten(held: Snapshot, changes: Values, whole: Snapshot): Warning[] {
  // An embedded copy may show a value in another way than the whole resource does.
  if (held.document === whole.document || held.document.parent) return [];
  const names = compareChanged(held, changes, whole, ({ change, old, now }) => old !== now && change !== now);
  if (names.length === 0) return [];
  const message = `Someone has changed ${quoted(names)} since this Resource was read, and the update overwrites that.`;
  return [new Warning('DATA_LOSS', message)];
}

/** Many servers answer 200 to a change of a read-only member, and show the old value in that very answer. */
export function warningsOfIgnored(whole: Snapshot, changes: Values, answer: Snapshot): Warning[] {
  if (answer.visit.reply.status !== 200) return [];
  const names = compareChanged(
    whole,
    changes,
    answer,
    ({ change, old, now }) => old === now && !looksAlike(change, old),
  );
  if (names.length === 0) return [];
  const message = `The server's answer still has the old value of ${quoted(names)}, so it may have ignored that change.`;
  return [new Warning('UNCERTAIN_WRITE', message)];
}

/** One member: the value that the caller gave it, and its values in an earlier and a later reading. */
interface Member {
  change: unknown;
  old: unknown;
  now: unknown;
}

/** The dotted names of the changed members that pass a test. */
function compareChanged(
  earlier: Snapshot,
  changes: Values,
  later: Snapshot,
  test: (member: Member) => boolean,
): string[] {
  const [old, now] = [earlier.document.copyData(), later.document.copyData()];
  return isPlain(old) ? namesIn({ change: nestChanges(changes, old), old, now }, test) : [];
}

function namesIn({ change, old, now }: Member, test: (member: Member) => boolean): string[] {
  if (!isPlain(change) || !isPlain(old) || !isPlain(now)) return [];
  return Object.keys(change).flatMap((name) => {
    const member = { change: own(change, name), old: own(old, name), now: own(now, name) };
    // A Date, a Resource or a list is not compared, as the server may write the same value in another way.
    if (Object.values(member).every(isScalar)) return test(member) ? [name] : [];
    return namesIn(member, test).map((inner) => `${name}.${inner}`);
  });
}

function isScalar(value: unknown): boolean {
  return value === null || ['string', 'number', 'boolean'].includes(typeof value);
}

/** A form's `'5'` and the data's `5` are one value, and so are `9.5` and `'9.50'`, or empty text and `null`. */
function looksAlike(a: unknown, b: unknown): boolean {
  const [left, right] = [String(a ?? ''), String(b ?? '')];
  return left === right || (typeof a !== typeof b && left !== '' && right !== '' && Number(left) === Number(right));
}

function quoted(names: string[]): string {
  return listed(names.map((name) => `"${name}"`));
}
