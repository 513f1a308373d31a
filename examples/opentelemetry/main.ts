// Traces a walk, and prints its spans. In a service, send them to your collector instead.
import { trace } from '@opentelemetry/api';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { createClient } from 'relway';
import { listen } from '../listen.js';
import { tracing } from './tracing.js';

const exporter = new InMemorySpanExporter();
const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
provider.register();

// Its report fails once, and then tells which trace it was asked in.
let attempts = 0;
const server = await listen(({ url, headers }, response) => {
  const isRoot = url === '/';
  response.writeHead(isRoot || ++attempts > 1 ? 200 : 503, { 'content-type': 'application/hal+json' });
  response.end(JSON.stringify(isRoot ? { _links: { report: { href: '/r/7' } } } : { parent: headers.traceparent }));
});

const api = createClient(server.url, { middleware: tracing });
const report = await trace.getTracer('example').startActiveSpan('read the report', (span) =>
  api
    .follow('report')
    .get()
    .finally(() => span.end()),
);

await provider.forceFlush();
const spans = exporter.getFinishedSpans();
const nameOf = (id: unknown) => spans.find((span) => span.spanContext().spanId === id)?.name;
for (const { name, parentSpanContext, attributes } of spans.filter((span) => span.parentSpanContext)) {
  const result = attributes['error.type']
    ? `error ${attributes['error.type']}`
    : attributes['http.response.status_code'];
  console.log(`${nameOf(parentSpanContext?.spanId)} > ${name}: ${result}`);
}
console.log(`The server's parent span was "${nameOf(String(report.data.parent).split('-')[2])}".`);

await Promise.all([provider.shutdown(), server.close()]);
