import { freePort } from './listen.js';
import { type Server, startProcess } from './process.js';

/** An empty Redis that saves nothing. Pass an earlier one's URL to start again in its place. */
export async function startRedis(url?: string): Promise<Server> {
  // To Redis, port 0 means no TCP at all.
  const port = url ? new URL(url).port : await freePort();
  const args = ['--bind', '127.0.0.1', '--port', port, '--save', ''];
  const { close } = await startProcess('redis-server', args, /Ready to accept connections/);
  return { url: `redis://127.0.0.1:${port}`, close };
}
