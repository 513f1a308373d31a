// A process that answers after a delay, in HAL, and allows no caching. Apart from the root, each URL has a version.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createSecureServer } from 'node:http2';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { answerParent } from '../child.mjs';
import { CUSTOMER, PAGES, ROUND_TRIP, ROUTE } from '../data.mjs';

let version = 1;
const protocols = new Set();

function documentAt(origin, method, path) {
  const link = (name) => ({ href: `${origin}/${version}/${name}` });
  if (path === '/') return { _links: { [ROUTE[0]]: link(ROUTE[0]) } };
  const [, asked, name, number] = path.split('/');
  if (Number(asked) !== version) return undefined;
  if (method === 'POST') return { isPaid: true };
  if (name === 'page') {
    const page = Number(number);
    return { page, _links: page < PAGES ? { next: link(`page/${page + 1}`) } : {} };
  }
  const next = ROUTE[ROUTE.indexOf(name) + 1];
  if (next) return { _links: { [next]: link(next) } };
  return { ...CUSTOMER, _templates: { pay: { method: 'POST', target: link('payments').href, properties: [] } } };
}

async function answer(request, response) {
  const due = performance.now() + ROUND_TRIP;
  protocols.add(request.httpVersion);
  request.resume();
  const origin = `${request.socket.encrypted ? 'https' : 'http'}://127.0.0.1:${request.socket.localPort}`;
  const document = documentAt(origin, request.method, request.url);
  // A timer alone runs up to a millisecond over, which would be counted against the client.
  await sleep(ROUND_TRIP - 2);
  while (performance.now() < due) await nextTurn();
  const type = document?._templates ? 'application/prs.hal-forms+json' : 'application/hal+json';
  response.writeHead(document ? 200 : 404, { 'content-type': type, 'cache-control': 'no-store' });
  response.end(JSON.stringify(document ?? {}));
}

async function portOf(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

answerParent({
  listen: async () => `http://127.0.0.1:${await portOf(createServer({ keepAliveTimeout: 60_000 }, answer))}`,
  /** Offers both HTTP/1.1 and HTTP/2, under a new self-signed certificate. */
  async listenSecurely() {
    const request = 'req -x509 -days 1 -noenc -newkey rsa:2048 -subj /CN=bench -addext subjectAltName=IP:127.0.0.1';
    const pem = execFileSync('openssl', `${request} -keyout - -out -`.split(' '), { encoding: 'utf8', stdio: 'pipe' });
    const port = await portOf(createSecureServer({ key: pem, cert: pem, allowHTTP1: true }, answer));
    return { origin: `https://127.0.0.1:${port}`, ca: pem.slice(pem.indexOf('-----BEGIN CERTIFICATE')) };
  },
  move: () => ++version,
  /** The HTTP versions seen since the last call. */
  protocols() {
    const seen = [...protocols];
    protocols.clear();
    return seen;
  },
});
