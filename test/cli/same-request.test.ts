import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { hal, halForms, type Received, serve, siren } from '../support/server.js';
import { contentOf, PNG, writesTo } from './shop.js';
import { newUser, runExported, SAVED_AS, type User } from './support.js';
import { openShell } from './terminal.js';

const hasCurl = spawnSync('sh', ['-c', 'command -v curl']).status === 0;

const form = (name: string, type: string, fields: object[]) => ({ name, method: 'POST', href: '/sink', type, fields });
const FIELDS = [{ name: 'amount', type: 'number' }, { name: 'zip', value: 1000 }, { name: 'note' }];

const server = () =>
  serve({
    '/': siren({
      links: [
        { rel: ['book'], href: '/book' },
        { rel: ['sink'], href: '/sink' },
      ],
      actions: [
        form('json', 'application/json', [...FIELDS, { name: 'address' }, { name: 'tags' }]),
        form('pairs', 'application/x-www-form-urlencoded', FIELDS),
        form('parts', 'multipart/form-data', [
          { name: 'address.city' },
          { name: 'note' },
          { name: 'photo', type: 'file' },
        ]),
        form('odd', 'multipart/form-data', [{ name: 'a=b' }]),
      ],
    }),
    'GET /book': halForms(
      '{"title":"Emma","rate":0.123456789012345678,"_links":{"self":{"href":"/book"}},"_templates":{"edit":{"method":"PUT","properties":[{"name":"title"},{"name":"rate","type":"number"},{"name":"author","options":{"link":{"href":"/authors"},"maxItems":1}}]}}}',
      { etag: '"v1"' },
    ),
    '/authors': hal([{ prompt: 'Jane Austen', value: '/authors/7' }]),
    '*': { status: 204 },
  });

async function describe(request: Received) {
  const { method, url, headers } = request;
  const telling = ['accept', 'if-match', 'content-disposition', 'x-once', 'x-always'].map((name) => headers[name]);
  return { method, url, telling, content: await contentOf(request) };
}

test.skipIf(!hasCurl)(
  'a script, its dry run, its export and the interactive shell make the same requests',
  async () => {
    const [user, api] = [newUser(), await server()];
    const [photo, long] = [user.write('phötö.png', PNG), user.write('long.txt', `100% it's\n`.repeat(20_000))];
    const texts = SAVED_AS.map(([, save], i) => user.write(`${i}.txt`, save('thé ☕')));
    const lines = [
      'header X-Always: yes',
      'do json amount=1.123456789012345678 zip=01234 note:=1.10 address.city=Oslo tags[]=a',
      'do pairs amount=007.50 zip=01234 -H "X-Once: yes"',
      `do parts address:={"city":"Oslo"} photo=@${photo}`,
      `do json note=@${long}`,
      `do parts note:="a\\u0000b" photo=@${photo}`,
      'do odd "a=b"=c',
      ...texts.map((path) => `do json note=@${path}`),
      `send POST @${photo} --to sink`,
      'send PATCH {"n": 1.10, "big": 1e400} --to sink',
      'follow book',
      'set title=Persuasion author="jane austen"',
    ];
    const sent = () => Promise.all(writesTo({ received: api.received.splice(0) }).map(describe));

    expect((await user.script(api.url, [...lines, 'export ~/walk.ts'], '--formats', 'all')).err).not.toMatch(
      /error|warning.*(?:choices|wipe)/,
    );
    const expected = await sent();
    const bodies = expected.map(({ content }) => content[1]);
    expect(bodies[0]).toBe(
      '{"amount":1.123456789012345678,"zip":"01234","note":1.10,"address":{"city":"Oslo"},"tags":["a"]}',
    );
    expect(bodies[1]).toBe('amount=007.50&zip=01234');
    expect(expected[2]!.content).toEqual([
      ['address.city', 'Oslo'],
      ['photo', 'phötö.png', 'image/png', PNG],
    ]);
    expect(bodies.slice(6, 11)).toEqual(Array(5).fill('{"zip":1000,"note":"thé ☕"}'));
    expect(expected[11]!.telling).toContain(`attachment; filename="ph_t_.png"; filename*=UTF-8''ph%C3%B6t%C3%B6.png`);
    expect(bodies.slice(12)).toEqual([
      '{"n":1.10,"big":1e400}',
      '{"title":"Persuasion","rate":0.123456789012345678,"author":"/authors/7"}',
    ]);
    expect(expected.map(({ telling }) => telling.slice(3)).slice(0, 3)).toEqual([
      [undefined, 'yes'],
      ['yes', 'yes'],
      [undefined, 'yes'],
    ]);

    const dry = await user.script(api.url, lines, '--dry-run', '--formats', 'all');
    expect(await sent()).toEqual([]);
    expect(await user.start('sh', [user.write('curl.sh', dry.out)]).ended).toMatchObject({ code: 0 });
    expect(await sent()).toEqual(expected);

    expect(await runExported(user)).toMatchObject({ code: 0 });
    expect(await sent()).toEqual(expected);

    await typeLines(user, api.url, lines);
    expect(await sent()).toEqual(expected);
  },
);

async function typeLines(user: User, url: string, lines: string[]): Promise<void> {
  const shell = await openShell(user, [url, '--yes', '--quiet'], { cols: 200 });
  for (const line of lines) await shell.enter(line);
  await shell.exit();
}

test('--data keeps its digits, and nests in a dry run as it does when sent', async () => {
  const [user, api] = [newUser(), await server()];
  const submit = (action: string, data: string, ...rest: string[]) =>
    user.relway(['do', api.url, '--action', action, '--data', '-', ...rest], data);
  await submit('json', '{"amount":1.123456789012345678,"address":{"zip":"0150"}}', 'address.city=Oslo');
  expect(writesTo(api)[0]!.body).toBe(
    '{"amount":1.123456789012345678,"zip":1000,"address":{"zip":"0150","city":"Oslo"}}',
  );
  expect((await submit('parts', '{"address":{"city":"Oslo"}}', '--dry-run')).out).toContain(
    "--form-string 'address.city=Oslo'",
  );
});
