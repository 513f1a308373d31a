// Has a release write one of each file that relway stores: node write-files.mjs <a built checkout of the release>
// The files go to files/<version>, and are never edited afterwards.
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { spawn } from '@lydell/node-pty';
import * as styles from './link-styles.mjs';
import { ROOT, shop, TOKEN_URL } from './shop.mjs';

const release = resolve(process.argv[2]);
const load = (path) => import(pathToFileURL(join(release, 'dist', path)));
const { bearer, createClient, fileStore, oauth2 } = await load('index.js');
const { generateTypes, mapApi, writeMap } = await load('survey/index.js');
const { openRecording } = await load('testing/index.js');
const { version, bin } = JSON.parse(readFileSync(join(release, 'package.json'), 'utf8'));
const file = (name) => join(import.meta.dirname, 'files', version, name);
mkdirSync(file(''), { recursive: true });

async function withClient(options, work) {
  const api = createClient(ROOT, { fetch: shop().fetch, ...options });
  await work(api);
  await api.close();
}

await withClient({}, (api) => {
  const route = api.follow('orders', { params: { status: 'open' } }).follow('orders', { where: { id: 2 } });
  writeFileSync(file('bookmark.json'), JSON.stringify(route));
});

const cache = { store: fileStore(file('cache')) };
await withClient({ cache }, async (api) => {
  await api.follow('orders');
  await api.go('/orders/1').get({ headers: { 'accept-language': 'fr' } });
});
await withClient({ cache, auth: bearer('token-of-ann') }, (api) => api.go('/me'));

const login = { tokenUrl: TOKEN_URL, clientId: 'app', clientSecret: 'app-secret', store: fileStore(file('tokens')) };
await withClient({ auth: oauth2(login), fetch: shop({ access_token: 'lasting-token' }).fetch }, (api) => api.root());
const expiring = shop({ access_token: 'expired-token', refresh_token: 'rotated-refresh', expires_in: 5 });
const refreshed = oauth2({ ...login, refreshToken: 'first-refresh' });
await withClient({ auth: refreshed, fetch: expiring.fetch }, (api) => api.root());

await writeMap(file('map.json'), await mapApi(ROOT, { fetch: shop().fetch }));
writeFileSync(file('types.ts.txt'), generateTypes(await mapApi(ROOT, { fetch: shop().fetch })));

mkdirSync(file('link-styles'), { recursive: true });
for (const style of Object.keys(styles.STYLES))
  await writeMap(file(`link-styles/${style}.json`), await mapApi(styles.ROOT, { fetch: styles.library(style).fetch }));

const recording = await openRecording(file('recording.har'), { mode: 'record' });
await withClient({ middleware: recording.middleware, auth: bearer('token-of-ann') }, async (api) => {
  await api.follow('orders').follow('orders', { where: { id: 2 }, embedded: false });
  await api.follow('orders').submit('create', { note: 'thé', password: 'old-password' });
});
await recording.save();

// The shell keeps history only at a terminal.
const shell = spawn(process.execPath, [join(release, bin.relway), ROOT, '--replay', file('recording.har')], {
  env: { ...process.env, XDG_STATE_HOME: file('state'), TERM: 'xterm', NO_COLOR: '1' },
});
const screen = new EventTarget();
shell.onData((text) => /> \S*$/.test(text) && screen.dispatchEvent(new Event('prompt')));
for (const line of ['follow orders\r', 'bookmark all-orders\r', 'back\r', '\x04']) {
  await once(screen, 'prompt');
  shell.write(line);
}
