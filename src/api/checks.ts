import type { CallOptions } from '../navigation/call-options.js';
import { STEP_CHECKS } from '../navigation/step.js';
import {
  aBoolean,
  aDuration,
  aFunction,
  aHeaderValue,
  anObject,
  anything,
  aString,
  type Check,
  must,
  oneOf,
  or,
  shape,
} from '../support/checks.js';
import { TOKEN } from '../support/http-syntax.js';

const CALL = {
  signal: must('an AbortSignal', (value) => typeof (value as AbortSignal)?.addEventListener === 'function'),
  timeout: aDuration,
  deadline: aDuration,
  headers: anything,
};
const aHeaderText: Check = (value, option) => {
  aString(value, option);
  aHeaderValue(value, option);
};
const WRITE = {
  ...CALL,
  idempotencyKey: or(aHeaderText, true, false),
  wait: or(shape({ deadline: aDuration, interval: aDuration }), true, false),
  beforeSend: aFunction,
};
const FILL = {
  autofill: anObject,
  params: anObject,
  unknownFields: oneOf('error', 'send', 'drop'),
  validate: aBoolean,
};

export const aMethod = must(
  'an HTTP method',
  (method) => typeof method === 'string' && TOKEN.test(method) && !/^connect$/i.test(method),
);

export const checkStep = shape(STEP_CHECKS);
export const checkCall = shape(CALL);
export const checkStepAndCall = shape({ ...STEP_CHECKS, ...CALL });
export const checkChoices = shape({ ...CALL, params: anObject });
export const checkFill = shape(FILL);
export const checkSubmit = shape({ ...WRITE, ...FILL, ifMatch: aBoolean });
export const checkUpdate = shape({ ...WRITE, ...FILL, action: aString });
export const checkWatch = shape({ ...CALL, interval: aDuration });
export const checkSend = shape({ ...WRITE, method: aString, body: anything, type: aHeaderText });

/** A call's options may stand in its step or request, or in an argument of their own. */
export function joined<T extends CallOptions | undefined>(first: T, options: CallOptions | undefined): T {
  return options === undefined ? first : { ...first, ...options };
}
