/** Matches what stands for a secret in a recording. It needs no escaping in a URL, a header, a form or JSON. */
export const PLACEHOLDER = /__redacted_\d+__/;

export const placeholder = (number: number): string => `__redacted_${number}__`;
