// A process for one transfer, so that its peak is the transfer's alone. Each way gives the number of bytes moved.
import { createReadStream, openAsBlob } from 'node:fs';
import { request } from 'undici';
import { createClient } from '../../../dist/index.js';
import { answerParent } from '../child.mjs';

const type = 'application/octet-stream';

async function sizeOf(body) {
  let size = 0;
  for await (const chunk of body) size += chunk.length;
  return size;
}

async function put(url, body) {
  return (await createClient(url).root().send({ method: 'PUT', body, type })).data.size;
}

async function putByHand(url, body) {
  const response = await request(url, { method: 'PUT', body });
  return (await response.body.json()).size;
}

const ways = {
  'floor down': async (url) => sizeOf((await request(url)).body),
  'relway down': async (url) => sizeOf((await createClient(url).root().stream()).body),
  'floor up, a Blob': async (url, file) => putByHand(url, await openAsBlob(file)),
  'floor up, a stream': (url, file) => putByHand(url, createReadStream(file)),
  'relway up, a Blob': async (url, file) => put(url, await openAsBlob(file)),
  'relway up, a stream': (url, file) => put(url, createReadStream(file)),
};

answerParent({
  async transfer(way, url, file) {
    const start = performance.now();
    const size = await ways[way](url, file);
    return { size, time: performance.now() - start, resident: process.resourceUsage().maxRSS * 1024 };
  },
});
