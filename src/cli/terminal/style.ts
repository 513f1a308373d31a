const CODES = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  magenta: [35, 39],
  cyan: [36, 39],
} as const;

/** A function for each colour, which leaves text as it is where colour is off. Escape the text first. */
export type Style = Record<keyof typeof CODES, (text: string) => string>;

function createStyle(hasColour: boolean): Style {
  const entries = Object.entries(CODES).map(([name, [on, off]]) => [
    name,
    (text: string): string => (hasColour && text ? `\x1b[${on}m${text}\x1b[${off}m` : text),
  ]);
  return Object.fromEntries(entries) as Style;
}

const COLOURED = createStyle(true);
const PLAIN = createStyle(false);

/** Whether a stream is a terminal that can move its cursor. */
export function canDraw(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== 'dumb';
}

/** Whether a stream is a terminal, and `NO_COLOR` is not set. */
export function hasColour(stream: NodeJS.WriteStream): boolean {
  return canDraw(stream) && !process.env.NO_COLOR;
}

/** The colours for text that is going to a stream. */
export function styleFor(stream: NodeJS.WriteStream): Style {
  return hasColour(stream) ? COLOURED : PLAIN;
}
