// The public surface that is the same in Node and in a browser.

export { Action } from '../api/action.js';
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
} from '../api/http-error.js';
export type {
  ActionOf,
  AnyKind,
  ChangesOf,
  Kind,
  RelOf,
  ResultOf,
  TargetOf,
  ValuesAnd,
  ValuesOf,
} from '../api/kind.js';
export { Resource } from '../api/resource.js';
export { type Navigable, Route } from '../api/route.js';
export type { SchemaVerdict, StandardSchema } from '../api/schema.js';
export type {
  Format,
  FormatAction,
  FormatField,
  FormatProblem,
  FormatRelation,
  FormatSource,
  FormatWrite,
  Representation,
} from '../formats/custom.js';
export type { LinkBase, Rewrite } from '../formats/link-resolver.js';
export type { Problem } from '../formats/problem.js';
export type { Encoder } from '../forms/encode.js';
export type { FillOptions, PreparedRequest } from '../forms/prepare.js';
export type { JsonSchema } from '../forms/rules.js';
export type { FormSchema } from '../forms/schema.js';
export type { Lock } from '../http/auth/lock.js';
export { type OAuth2Options, oauth2 } from '../http/auth/oauth2.js';
export type { Auth } from '../http/auth/scheme.js';
export { apiKey, basic, bearer, type Token } from '../http/auth/simple.js';
export type { BreakerOptions } from '../http/breaker.js';
export type { CacheOptions } from '../http/cache/cache.js';
export type { CookieJar } from '../http/cookies.js';
export type { ClientEvents, Logger, RequestEvent, Timings } from '../http/events.js';
export type { Middleware, MiddlewareRequest } from '../http/middleware.js';
export type { RateLimitOptions } from '../http/rate-limit.js';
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
export type { Bookmark } from '../navigation/bookmark.js';
export type {
  CallOptions,
  SendRequest,
  SubmitOptions,
  UpdateOptions,
  WaitOptions,
  WatchOptions,
  WriteOptions,
} from '../navigation/call-options.js';
export type { RootLocation } from '../navigation/root.js';
export type { Limits } from '../navigation/session.js';
export type { RelStep, Step } from '../navigation/step.js';
export { ExactNumber, stringifyJson } from '../support/json.js';
export { expandTemplate } from '../support/uri-template.js';
export type { Client } from './client.js';
export type { ClientOptions, Dispatcher } from './options.js';
