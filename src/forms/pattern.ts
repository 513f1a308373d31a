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

function toRegExp(source: string): RegExp | undefined {
  // Without the `u` flag, other dialects' escapes (`\p{Alpha}`, `\A`, `\Q`) would silently mean plain letters.
  for (const flags of /\\[pPAzZQhRG]/.test(source) ? ['u'] : ['u', '']) {
    try {
      return new RegExp(`^(?:${new RegExp(source, flags).source})$`, flags);
    } catch {
      // The next flags may read it.
    }
  }
  return undefined;
}

/** An upper bound on the ways to backtrack. A repeated group or a back-reference has none. */
function measure(source: string): { repeats: number; branches: number } {
  if (source.length > 1000) return { repeats: Infinity, branches: 0 };
  const bare = source.replace(/\\[^1-9k]|\[(?:\\.|[^\]\\])*\]/gs, 'x').replaceAll('(?', '(');
  const count = (pattern: RegExp): number => bare.match(pattern)?.length ?? 0;
  return { repeats: /\)[*+{]|\\/.test(bare) ? Infinity : count(/[*+]|,\d*\}/g), branches: count(/[|?]/g) };
}
