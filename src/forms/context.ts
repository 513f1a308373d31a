import type { Form } from '../model/controls.js';
import { essenceOf, isSafeMethod } from '../support/http-syntax.js';
import type { Values } from '../support/values.js';
import { type Encoder, findEncoder, MULTIPART } from './encode.js';
import type { RuleContext } from './field-schema.js';
import type { Sources } from './fill.js';
import type { RiskyMatcher } from './pattern.js';
import { toEncoderValue, toSendable } from './sendable.js';

/** What a form needs to know of the client, and of the document that carries it. */
export interface FormContext {
  /** The URL of the document that carries the form. */
  base: string;
  /** The client's autofill, which only trusted URLs get. */
  autofill: Values | undefined;
  isTrusted(url: string): boolean;
  encoders: readonly Encoder[];
  matchRisky: RiskyMatcher;
  /** The resource's present data. A field that the caller did not name keeps its value from here, unjudged. */
  current?: Values | undefined;
  /** The URL to request for a target template once it is expanded. By default it is resolved against `base`. */
  resolve?: ((href: string) => string) | undefined;
}

/** How a form's values travel. */
export interface Encoding extends RuleContext, Pick<Sources, 'convert'> {
  /** The media type of the body. Undefined when the values go in the query. */
  bodyType: string | undefined;
}

export function encodingOf({ method, type }: Form, { encoders, matchRisky }: FormContext): Encoding {
  const bodyType = isSafeMethod(method) ? undefined : type;
  const isCustom = bodyType !== undefined && findEncoder(bodyType, encoders) !== undefined;
  return {
    bodyType,
    convert: isCustom ? toEncoderValue : toSendable,
    isMultipart: !isCustom && essenceOf(bodyType) === MULTIPART,
    matchRisky,
  };
}
