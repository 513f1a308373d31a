import type { Warning } from '../model/warning.js';
import type { Position } from './failure.js';
import type { Session } from './session.js';

/** Emits warnings as events. The caller also keeps them on the snapshot, where there is one. */
export function emitWarnings(
  { telemetry }: Session,
  { request, trail }: Pick<Position, 'request' | 'trail'>,
  warnings: readonly Warning[],
  about: { method: string; url: string } | undefined = request,
): void {
  for (const warning of warnings) {
    telemetry.warn(warning, { id: request?.id, method: about?.method, url: about?.url, trail });
  }
}
