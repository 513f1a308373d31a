// The public surface that is the same in Node and in a browser.

export type { Format, FormatSource, Representation } from '../formats/custom.js';
export type { Problem } from '../formats/problem.js';
export type { FormSchema } from '../forms/check.js';
export type { Encoder } from '../forms/encode.js';
export type { FillOptions, PreparedRequest } from '../forms/prepare.js';
export { type OAuth2Options, oauth2 } from '../http/auth/oauth2.js';
export type { Auth } from '../http/auth/scheme.js';
export { apiKey, basic, bearer, type Token } from '../http/auth/simple.js';
export type { BreakerOptions } from '../http/breaker.js';
export type { CacheOptions } from '../http/cache/cache.js';
export type { ClientEvents, Logger, RequestEvent, Timings } from '../http/events.js';
export type { Middleware, MiddlewareRequest } from '../http/middleware.js';
export type { RetryOptions } from '../http/retry.js';
export type { Stats } from '../http/stats.js';
export type { Store } from '../http/store.js';
export type { Fetch } from '../http/transport-fetch.js';
export type { Choice, ChoicesLink, Field, Form, Link } from '../model/controls.js';
export {
  type ErrorCode,
  type ErrorDetails,
  type Fault,
  type Outcome,
  RelwayError,
  type Remedy,
  type TrailStep,
} from '../model/errors.js';
export type { Bytes, HttpRequest, HttpResponse } from '../model/message.js';
export type { Warning, WarningCode } from '../model/warning.js';
export { Action } from '../navigation/action.js';
export type { Bookmark } from '../navigation/bookmark.js';
export type { CallOptions, SendRequest, SubmitOptions, WaitOptions, WriteOptions } from '../navigation/call-options.js';
export {
  BadRequestError,
  ConflictError,
  ForbiddenError,
  HttpError,
  NotFoundError,
  PaymentRequiredError,
  RateLimitError,
  ServerError,
  UnauthorizedError,
} from '../navigation/http-error.js';
export type { ActionOf, AnyKind, Kind, RelOf, ResultOf, TargetOf, ValuesAnd, ValuesOf } from '../navigation/kind.js';
export type { Navigable } from '../navigation/navigable.js';
export { Resource } from '../navigation/resource.js';
export type { RootLocation } from '../navigation/root.js';
export { Route } from '../navigation/route.js';
export type { SchemaVerdict, StandardSchema } from '../navigation/schema.js';
export type { Limits } from '../navigation/session.js';
export type { RelStep, Step } from '../navigation/step.js';
export { ExactNumber, stringifyJson } from '../support/json.js';
export { expandTemplate } from '../support/uri-template.js';
export type { Client } from './client.js';
export type { ClientOptions, Dispatcher } from './options.js';
