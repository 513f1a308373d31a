import { printable } from '../support/printable.js';
import type { ClientEvents, Logger } from './events.js';
import type { Telemetry } from './telemetry.js';

type Lines = { [Name in keyof ClientEvents]: [keyof Logger, (event: ClientEvents[Name]) => string] };

const LINES: Lines = {
  request: ['debug', ({ method, url, isGuess }) => `${method} ${url}${isGuess ? ' (a guess)' : ''}`],
  response: [
    'debug',
    ({ method, url, status, timings, isGuess }) =>
      `${method} ${url} ${status} in ${timings.total.toFixed(1)} ms${isGuess ? ' (a guess)' : ''}`,
  ],
  cache: ['debug', ({ url, result }) => `cache ${result}: ${url}`],
  retry: ['info', ({ method, url, reason, delay }) => `retrying ${method} ${url} in ${delay} ms after ${reason}`],
  heal: ['info', ({ kind, method, url }) => `healing the ${kind} after ${method} ${url} failed`],
  breaker: ['warn', ({ origin, url, scope, state }) => `the circuit of ${scope === 'url' ? url : origin} is ${state}`],
  deprecation: ['warn', ({ url, sunset }) => `${url} is deprecated${sunset ? `, and ends on ${sunset}` : ''}`],
  warning: ['warn', ({ message }) => message],
  error: ['error', ({ error }) => error.message],
};

export function logEvents(telemetry: Telemetry, logger: Logger): void {
  const subscribe = <Name extends keyof ClientEvents>(name: Name): void => {
    const [level, line] = LINES[name];
    telemetry.on(name, (event) => logger[level]({ event: name, ...event }, printable(line(event))));
  };
  for (const name of EVENT_NAMES) subscribe(name);
}

export const EVENT_NAMES = Object.keys(LINES) as (keyof ClientEvents)[];
