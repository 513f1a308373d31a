import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from './listen.js';
import { type Server, startProcess } from './process.js';

export interface Nginx extends Server {
  /** What nginx has answered so far, as `PATCH /api/books/1 200`, with " gzip" after a reply that it compressed. */
  requests(): string[];
}

// Debian puts nginx where only root's PATH looks.
const NGINX = existsSync('/usr/sbin/nginx') ? '/usr/sbin/nginx' : 'nginx';

const configuration = (port: string, upstream: string) => `
# One process in the foreground, so that killing it leaves no worker behind.
daemon off;
master_process off;
pid nginx.pid;
error_log stderr notice;
events {}
http {
  ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`).join(' ')}
  map $gzip_ratio $coding { "" ""; default " gzip"; }
  log_format brief '$request_method $request_uri $status$coding';
  access_log access.log brief;
  gzip on;
  gzip_types application/json application/hal+json application/prs.hal-forms+json;
  server {
    listen 127.0.0.1:${port};
    location /api/ { proxy_pass ${upstream}; }
  }
}`;

/**
 * nginx with gzip, serving `upstream` under /api/. By default it tells the upstream nothing of the public address,
 * so the links in a body point past the proxy.
 */
export async function startNginx(upstream: string): Promise<Nginx> {
  const folder = mkdtempSync(join(tmpdir(), 'relway-nginx-'));
  const port = await freePort();
  writeFileSync(join(folder, 'nginx.conf'), configuration(port, upstream));
  // nginx names its event method once its sockets are open.
  const nginx = await startProcess(NGINX, ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], /event method/);
  return {
    url: `http://127.0.0.1:${port}/api/`,
    requests: () => readFileSync(join(folder, 'access.log'), 'utf8').split('\n').filter(Boolean),
    async close() {
      await nginx.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
