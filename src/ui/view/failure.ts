import { statusText } from '../../explore/screen.js';
import { type ErrorCode, HttpError, type Outcome, RelwayError, type Remedy } from '../../index.js';
import { messageOf } from '../../support/printable.js';
import type { FailureView } from '../protocol.js';
import { rawView } from './raw.js';

const TITLES: Partial<Record<ErrorCode, string>> = {
  LINK_NOT_FOUND: 'The route ends here',
  ACTION_NOT_FOUND: 'The form is no longer offered',
  AMBIGUOUS_LINK: 'There are several matches',
  INVALID_LINK: 'The link cannot be followed',
  INVALID_FORM: 'The form is not ready to send',
  UNSUPPORTED_MEDIA_TYPE: 'The media type cannot be used',
  MALFORMED_DOCUMENT: 'The document is broken',
  NETWORK_ERROR: 'The server cannot be reached',
  CIRCUIT_OPEN: 'The server keeps failing',
  TIMEOUT: 'The server took too long',
  LIMIT_EXCEEDED: 'A limit was exceeded',
};

const OUTCOMES: Partial<Record<Outcome, string>> = {
  unknown: 'The server may have applied the write, so look before you send it again.',
  applied: 'The write itself was accepted, so do not send it again.',
};

/** The library's advice names its options and methods, which the page does not have. */
const ADVICE: Partial<Record<Remedy, string>> = {
  trustedOrigins: 'That is another origin. Start relway ui with --trust to let it have the credentials.',
  params: "Fill in the link's variables.",
};

/** Gives the advice that follows from how the command connects. */
export type HintFor = (error: unknown) => string | undefined;

function remedyFor({ code, status, option }: RelwayError): FailureView['remedy'] {
  if (code === 'INVALID_FORM') return 'force';
  if (status === 412) return 'refresh';
  return option === 'limits.bodyBytes' ? 'download' : undefined;
}

export function failureView(error: unknown, redact: (text: string) => string, hintFor?: HintFor): FailureView {
  const title = 'That did not work';
  if (!(error instanceof RelwayError))
    return { title, message: messageOf(error), advice: undefined, faults: [], remedy: undefined };
  const { code, summary, outcome, remedy } = error;
  const isHttp = error instanceof HttpError;
  const advice = [outcome && OUTCOMES[outcome], remedy && ADVICE[remedy], hintFor?.(error)];
  return {
    title: isHttp ? statusText(error.status) : (TITLES[code] ?? title),
    message: summary,
    advice: advice.filter(Boolean).join(' ') || undefined,
    url: error.url,
    response: isHttp ? rawView(error.resource, redact) : undefined,
    faults: [...(isHttp ? error.problem.faults : (error.faults ?? []))],
    remedy: remedyFor(error),
  };
}
