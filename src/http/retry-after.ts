import type { HttpResponse } from '../model/message.js';

type Headers = HttpResponse['headers'];

const NUMBER = /^\d+(?:\.\d+)?$/;
// No server asks for a wait of 30 years, so a larger number is a time since 1970.
const EPOCH_SECONDS = 1e9;
const EPOCH_MILLISECONDS = 1e12;
const PREFIXES = ['ratelimit', 'x-ratelimit', 'x-rate-limit'];

/** How long the server asks the client to wait, in milliseconds. */
export function retryAfterOf({ status, headers }: HttpResponse): number | undefined {
  // RFC 9110 §10.2.3: a number of seconds, or a date. It takes precedence over the rate-limit headers.
  const value = headers['retry-after']?.trim();
  const asked = value ? (NUMBER.test(value) ? Number(value) * 1000 : until(Date.parse(value), headers)) : undefined;
  if (asked !== undefined) return asked;
  // Many servers put the rate-limit headers on every response, so they explain only a refusal for rate.
  if (status === 429) return spentQuotaResetOf(headers) ?? soonest(quotasOf(headers));
  return status === 403 || status === 503 ? spentQuotaResetOf(headers) : undefined;
}

/** Milliseconds until requests are allowed again, if the headers say that none are left. */
export function spentQuotaResetOf(headers: Headers): number | undefined {
  const resets = quotasOf(headers).flatMap(({ isSpent, reset }) => (isSpent ? [reset] : []));
  return resets.length > 0 ? Math.max(...resets) : undefined;
}

interface Quota {
  isSpent: boolean;
  /** Milliseconds until it is renewed. */
  reset: number;
}

function soonest(quotas: Quota[]): number | undefined {
  return quotas.length > 0 ? Math.min(...quotas.map(({ reset }) => reset)) : undefined;
}

function quotasOf(headers: Headers): Quota[] {
  const quotas: Quota[] = [];
  const add = (remaining: string | undefined, resetText: string | undefined): void => {
    const reset = resetText ? readReset(resetText.trim(), headers) : undefined;
    if (reset !== undefined) quotas.push({ isSpent: Number.parseFloat(remaining ?? '') === 0, reset });
  };
  // The IETF drafts have two forms: `limit=10, remaining=0, reset=5`, and later a list such as `"minute";r=0;t=5`.
  const field = headers.ratelimit ?? '';
  add(/\bremaining=(\d+)/.exec(field)?.[1], /\breset=([\d.]+)/.exec(field)?.[1]);
  for (const policy of field.split(',')) add(/;\s*r=(\d+)/.exec(policy)?.[1], /;\s*t=([\d.]+)/.exec(policy)?.[1]);
  for (const prefix of PREFIXES) {
    add(headers[`${prefix}-remaining`], headers[`${prefix}-reset-after`] ?? headers[`${prefix}-reset`]);
  }
  return quotas;
}

/** A reset is a number of seconds, a time since 1970 in seconds or milliseconds, or a date. */
function readReset(text: string, headers: Headers): number | undefined {
  if (!NUMBER.test(text)) return until(Date.parse(text), headers);
  const number = Number(text);
  if (number < EPOCH_SECONDS) return number * 1000;
  return until(number < EPOCH_MILLISECONDS ? number * 1000 : number, headers);
}

function until(time: number, headers: Headers): number | undefined {
  // `Date` has whole seconds only, so the server's clock is used only when ours clearly differs from it.
  const serverNow = Date.parse(headers.date ?? '');
  const wait = time - (Math.abs(serverNow - Date.now()) > 2000 ? serverNow : Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}
