import { membersOf } from '../formats/rels.js';
import type { Session } from '../navigation/session.js';
import type { Snapshot } from '../navigation/snapshot.js';
import { isRecord, withoutUndefined } from '../support/values.js';

/** Node's hook for `console.log`, named so that no Node module is imported. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

export type Inspector = (value: unknown, options: object) => string;

const MAX_MEMBERS = 12;

export function describeResource(
  session: Session,
  { document, visit }: Snapshot,
  options: object,
  inspect: Inspector,
): string {
  const { reply } = visit;
  const some = <T>(list: readonly T[]): readonly T[] | undefined => (list.length > 0 ? list : undefined);
  const hasData = document.node !== undefined;
  const summary = withoutUndefined({
    url: session.telemetry.secrets.redact((document.parent && document.self) || reply.url),
    status: reply.status,
    format: document.format,
    title: document.title,
    classes: some(document.classes),
    data: hasData ? shortened(document.copyData()) : undefined,
    bytes: hasData ? undefined : reply.body.length,
    rels: some(document.rels.map((rel) => counted(rel, membersOf(document, rel).length))),
    actions: some(document.forms.map(({ name }) => name)),
  });
  return `Resource ${inspect(summary, { ...options, depth: 2, maxArrayLength: MAX_MEMBERS, maxStringLength: 160 })}`;
}

function shortened(data: unknown, levels = 2): unknown {
  if (!isRecord(data) || levels === 0) return data;
  const entries = Object.entries(data);
  const shown = entries.slice(0, MAX_MEMBERS).map(([key, value]) => [key, shortened(value, levels - 1)]);
  return Object.fromEntries(
    entries.length > MAX_MEMBERS ? [...shown, ['…', `${entries.length - MAX_MEMBERS} more`]] : shown,
  );
}

function counted(rel: string, count: number): string {
  return count > 1 ? `${rel} ×${count}` : rel;
}
