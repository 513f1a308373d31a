/** Runs a pattern that may backtrack without end. Gives `'timeout'` when it was stopped, nothing when it cannot be run. */
export type RiskyMatcher = (pattern: RegExp, text: string) => boolean | 'timeout' | undefined;

// A native match is allowed while its worst case stays under about this many steps.
const STEP_BUDGET = 1e6;

/** A server's pattern, anchored as in HTML. Undefined when JavaScript cannot read it. */
export function compilePattern(
  source: string,
  matchRisky: RiskyMatcher,
): ((text: string) => ReturnType<RiskyMatcher>) | undefined {
  const pattern = toRegExp(source);
  if (!pattern) return undefined;
  const { repeats, branches } = measure(source);
  return (text) => {
    const steps = (text.length + 1) ** repeats * 2 ** branches * source.length;
    return repeats !== Infinity && steps <= STEP_BUDGET ? pattern.test(text) : matchRisky(pattern, text);
  };
}

export function isReadablePattern(source: string): boolean {
  return toRegExp(source) !== undefined;
}

/** The pattern for a JSON Schema, whose patterns are not anchored and are read with the `u` flag, if it fits there. */
export function portablePattern(source: string): string | undefined {
  return SET_OPERATION.test(source) ? undefined : anchored(source, 'u')?.source;
}

// Under the `u` flag, `[a&&b]` and `[a--b]` are plain lists of characters.
const SET_OPERATION = /&&|[\]}\w]--[[\\]/;
// Without a Unicode flag, other dialects' escapes (`\p{Alpha}`, `\A`, `\Q`) would silently mean plain letters.
const FOREIGN_ESCAPE = /\\[pPAzZQhHRGKNVXae]|\\x\{/;
const POSIX_CLASS = /\[:\^?[a-z]+:\]/;

function toRegExp(source: string): RegExp | undefined {
  if (POSIX_CLASS.test(source)) return undefined;
  // HTML reads a pattern with the `v` flag, which refuses much that other dialects allow, such as `[\w-]`.
  const asInHtml = anchored(source, 'v') ?? anchored(nestOperands(source), 'v');
  if (asInHtml || /\[[^\]]*&&/.test(source)) return asInHtml;
  const isForeign = FOREIGN_ESCAPE.test(source.replaceAll('\\\\', ''));
  return anchored(source, 'u') ?? (isForeign ? undefined : anchored(source, ''));
}

function anchored(source: string, flags: string): RegExp | undefined {
  try {
    // The source is compiled alone first, so that a stray `)` cannot escape the anchors.
    return new RegExp(`^(?:${new RegExp(source, flags).source})$`, flags);
  } catch {
    return undefined;
  }
}

/** Java's `[a-z&&[^b]]` as JavaScript wants it, with each side in brackets: `[[a-z]&&[[^b]]]`. */
function nestOperands(source: string): string {
  if (!source.includes('&&')) return source;
  let depth = 0;
  return source.replace(/\\.|\[\^?|\]|&&/gs, (token) => {
    if (token === '&&') return depth > 0 ? ']&&[' : token;
    if (token === ']') return depth-- > 0 ? ']]' : token;
    if (token.startsWith('\\')) return token;
    depth++;
    return `${token}[`;
  });
}

/** An upper bound on the ways to backtrack. A back-reference has none, nor has a repeated group with a choice inside. */
function measure(source: string): { repeats: number; branches: number } {
  if (source.length > 1000 || /\\q|\\p\{\w*Emoji/.test(source)) return { repeats: Infinity, branches: 0 };
  const bare = source
    .replace(/\\[^1-9k]|\[(?:\\.|[^\]\\])*\]/gs, 'x')
    .replaceAll('(?', '(')
    // A group that can match in only one way, as in `(ab)+`, repeats like a single character.
    .replace(/\([^()|*+?{\\]+\)/g, 'x');
  const count = (pattern: RegExp): number => bare.match(pattern)?.length ?? 0;
  return { repeats: /\)[*+{]|\\/.test(bare) ? Infinity : count(/[*+]|,\d*\}/g), branches: count(/[|?]/g) };
}
