import { join } from 'node:path';
import { freePort } from './listen.js';
import { type Server, startProcess } from './process.js';

export const DJANGO_USER = { username: 'reader', password: 'open-sesame' };

const inFolder = (path: string) => join(import.meta.dirname, 'python', path);

/** Django and Flask both print their address once they listen. */
async function startPython(args: string[], root = ''): Promise<Server> {
  const ready = /(?:development server at|Running on) (http:\/\/127\.0\.0\.1:\d+)\D/;
  const { match, close } = await startProcess(inFolder('.venv/bin/python'), ['-u', ...args], ready);
  return { url: `${match[1]}/${root}`, close };
}

/**
 * Django with 12 books by 3 authors, 5 to a page. Its roots are `rest/` (hyperlinked REST Framework), `jsonapi/`
 * and `admin/`, where `DJANGO_USER` can log in.
 */
export function startDjango(): Promise<Server> {
  return startPython([inFolder('run_django.py')]);
}

/** The Redfish emulator of sushy-tools, with 3 systems that start powered off. */
export async function startRedfish(): Promise<Server> {
  const flags = ['--fake', '--interface', '127.0.0.1', '--port', await freePort(), '--config', inFolder('sushy.conf')];
  return startPython(['-m', 'sushy_tools.emulator.main', ...flags], 'redfish/v1/');
}

/** pygeoapi with an editable collection of 12 `places`, 5 to a page, and the process `hello-world` to run as a job. */
export async function startPygeoapi(): Promise<Server> {
  return startPython([inFolder('run_pygeoapi.py'), await freePort()]);
}
