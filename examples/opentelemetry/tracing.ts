import { context, propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { type Middleware, RelwayError } from 'relway';

const tracer = trace.getTracer('relway');

/** A span for each attempt. It is named by rel or action, which stay the same when URLs move. */
export const tracing: Middleware = (request, next) => {
  const step = request.trail.at(-1);
  const name = `${request.method} ${step?.action ?? step?.rel ?? 'root'}`;
  const attributes = {
    'http.request.method': request.method,
    'http.request.resend_count': request.attempt > 1 ? request.attempt - 1 : undefined,
    'url.full': request.redact(request.url),
  };
  return tracer.startActiveSpan(name, { kind: SpanKind.CLIENT, attributes }, async (span) => {
    const fail = (type: string) => span.setAttribute('error.type', type).setStatus({ code: SpanStatusCode.ERROR });
    const headers = { ...request.headers };
    // A link can lead to anyone's server, and a trace's baggage is not for them.
    if (request.trusted) propagation.inject(context.active(), headers);
    try {
      const response = await next({ ...request, headers });
      span.setAttribute('http.response.status_code', response.status);
      if (response.status >= 400) fail(String(response.status));
      return response;
    } catch (error) {
      fail(error instanceof RelwayError ? error.code : '_OTHER');
      throw error;
    } finally {
      span.end();
    }
  });
};
