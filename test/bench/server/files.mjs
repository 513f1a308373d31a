// A process that gives and takes large bodies, and gives small gzip replies that may be cached.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import { answerParent } from '../child.mjs';
import { order } from '../data.mjs';

const BLOCK = Buffer.alloc(1024 * 1024, 'relway');
const JSON_TYPE = { 'content-type': 'application/json' };

function* blocks(size) {
  for (let left = size; left > 0; left -= BLOCK.length) yield BLOCK.subarray(0, left);
}

const routes = {
  download(_, response, size) {
    response.writeHead(200, { 'content-type': 'application/octet-stream', 'content-length': size });
    return pipeline(blocks(size), response);
  },
  async upload(request, response) {
    let size = 0;
    for await (const chunk of request) size += chunk.length;
    response.writeHead(200, JSON_TYPE).end(JSON.stringify({ size }));
  },
  gzip(_, response, id) {
    response.writeHead(200, { ...JSON_TYPE, 'content-encoding': 'gzip', 'cache-control': 'max-age=3600' });
    response.end(gzipSync(JSON.stringify(order(id))));
  },
};

const server = createServer({ requestTimeout: 0 }, (request, response) => {
  const [, name, number] = request.url.split('/');
  routes[name](request, response, Number(number));
});

answerParent({
  async listen() {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${server.address().port}`;
  },
});
