import { escapeLine, safeJson } from '../../explore/text.js';
import type { Difference } from '../../explore/write/differences.js';
import { REDACTED, replaceSecrets } from '../../explore/write/secrets.js';
import { wrap } from '../terminal/width.js';
import type { Canvas } from './section.js';
import type { Paint } from './table.js';

/** What has changed, as a line for each old and each new value. Secrets are masked. */
export function differenceLines(changes: Difference[], { width, style, redact }: Canvas): string[] {
  const line = (sign: string, path: string[], value: unknown, paint: Paint): string[] => {
    if (value === undefined) return [];
    const name = path.join('.');
    const shown = safeJson(replaceSecrets(value, undefined, () => REDACTED, name));
    return [...wrap(escapeLine(redact(`${sign} ${name}${name && ': '}${shown}`)), width)].map(paint);
  };
  return changes.flatMap(({ path, before, after }) => [
    ...line('-', path, before, style.red),
    ...line('+', path, after, style.green),
  ]);
}
