import { spawn } from 'node:child_process';
import { pathToFileURL } from 'node:url';

/** Whether a browser that opens here would be in front of the user. */
export function hasBrowser(): boolean {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  if (BROWSER) return true;
  if (SSH_CONNECTION) return false;
  return process.platform === 'darwin' || process.platform === 'win32' || Boolean(DISPLAY || WAYLAND_DISPLAY);
}

/** Opens an http or https URL. A failure is ignored, because the caller has printed the URL too. */
export function openBrowser(url: URL): void {
  if (url.protocol === 'https:' || url.protocol === 'http:') open(url);
}

/** Opens a page that relway wrote. `openBrowser` refuses files, because its URL may come from a server. */
export function openFile(path: string): void {
  open(pathToFileURL(path));
}

function open(url: URL): void {
  const [command = '', ...args] = openerCommand();
  // No shell is involved, so the URL stays one argument.
  spawn(command, [...args, url.href], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

function openerCommand(): string[] {
  if (process.env.BROWSER) return [process.env.BROWSER];
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  return [process.platform === 'darwin' ? 'open' : 'xdg-open'];
}
