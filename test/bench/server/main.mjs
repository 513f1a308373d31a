// The server's process. A path is /<format>/<fresh or uncached>/<resource>/<numbers>.
import { createServer } from 'node:http';
import { answerParent } from '../child.mjs';
import { LATENCY } from '../data.mjs';
import { write } from './formats.mjs';
import { endless, fixed } from './resources.mjs';

const counts = { requests: 0, waiting: 0, mostWaiting: 0, open: 0, opened: 0 };
const written = new Map();
let origin;

function replyTo(path, received) {
  const [, format, caching, name, ...numbers] = path.split('/');
  const base = `${origin}/${format}/${caching}/`;
  const resource = received ? { data: received } : (fixed[name] ?? endless[name])?.(base, ...numbers.map(Number));
  const { type, body } = write(format, { self: origin + path, ...resource });
  const headers = {
    'content-type': type,
    'content-length': body.length,
    'cache-control': caching === 'fresh' ? 'max-age=3600' : 'no-store',
  };
  const reply = { status: resource ? 200 : 404, headers, body, isSlow: name === 'slow' };
  if (name in fixed) written.set(path, reply);
  return reply;
}

function send(response, { status, headers, body }) {
  response.writeHead(status, headers).end(body);
}

/** A timer alone runs up to a millisecond over, which would be counted against the client. */
function sendLate(response, reply) {
  counts.mostWaiting = Math.max(counts.mostWaiting, ++counts.waiting);
  const due = performance.now() + LATENCY;
  const sendWhenDue = () => {
    if (performance.now() < due) return setImmediate(sendWhenDue);
    counts.waiting--;
    send(response, reply);
  };
  setTimeout(sendWhenDue, LATENCY - 1);
}

function echoForm(request, response) {
  let text = '';
  request.on('data', (chunk) => {
    text += chunk;
  });
  request.on('end', () => {
    const isJson = request.headers['content-type'].includes('json');
    const entries = isJson ? Object.entries(JSON.parse(text)) : [...new URLSearchParams(text)];
    send(response, replyTo(request.url, Object.fromEntries(entries.map(([name, value]) => [name, String(value)]))));
  });
}

const server = createServer({ keepAliveTimeout: 60_000 }, (request, response) => {
  counts.requests++;
  if (request.method === 'POST') return echoForm(request, response);
  const reply = written.get(request.url) ?? replyTo(request.url);
  (reply.isSlow ? sendLate : send)(response, reply);
});

server.on('connection', (socket) => {
  counts.open++;
  counts.opened++;
  socket.on('close', () => counts.open--);
});

answerParent({
  async listen() {
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    origin = `http://127.0.0.1:${server.address().port}`;
    return origin;
  },
  /** All but `open` count from the last call. */
  counts() {
    const taken = { ...counts };
    Object.assign(counts, { requests: 0, mostWaiting: 0, opened: 0 });
    return taken;
  },
});
