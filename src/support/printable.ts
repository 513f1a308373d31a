/** Spells out control characters, so that a server's text cannot drive a terminal or forge a log line. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** The message of whatever was thrown. */
export function messageOf(thrown: unknown): string {
  if (thrown instanceof Error) return thrown.message || String((thrown as { code?: unknown }).code ?? thrown.name);
  return typeof thrown === 'string' ? thrown : `a thrown ${typeof thrown}`;
}
