import { objectionsOf } from '../../formats/conventions/index.js';
import { ownProblemOf } from '../../formats/problem.js';
import type { Exchange } from '../../http/exchange.js';
import { Warning } from '../../model/warning.js';
import type { Session } from '../session.js';
import type { Snapshot } from '../snapshot.js';

const MAX_QUOTED = 500;

/** Some servers refuse a write, or a part of it, with a 200: Redfish in annotations, and Django in the form sent back. */
export function warningsOfObjections({ telemetry }: Session, { method, url }: Exchange, answer: Snapshot): Warning[] {
  const { document, visit } = answer;
  if (visit.reply.redirectedWrite) return [];
  const { detail, faults = [] } = document.format === 'html' ? ownProblemOf(document) : {};
  const objections = [
    ...objectionsOf(document),
    ...(detail ? [detail] : []),
    ...faults.map(({ field, message }) => `"${field}": ${message}`),
  ];
  if (objections.length === 0) return [];
  const quoted = telemetry.secrets.redact(objections.join(' ')).slice(0, MAX_QUOTED);
  const message = `${method} ${url} gave ${visit.reply.status}, but the answer says that not all was done: ${quoted}`;
  return [new Warning('UNCERTAIN_WRITE', message)];
}
