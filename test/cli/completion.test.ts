import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectFailure, MAIN, newUser } from './support.js';

test('it completes commands, flags, their values and saved names', async () => {
  const { relway } = newUser();
  await relway(['config', 'add', 'shop', 'http://127.0.0.1:1/']);
  const offers = async (line: string) =>
    (await relway(['completion', '--words', '--', ...line.split(' ')])).out.split('\n').slice(0, -1);
  expect(await offers('')).toEqual(expect.arrayContaining(['get', 'login', 'completion', '@shop']));
  const expected = {
    lo: ['login', 'logout'],
    'config r': ['remove'],
    'get --timeout 5 @': ['@shop'],
    'get @shop ': [],
    'login ': ['@shop'],
    'diff old.json @s': ['@shop'],
    'get @shop --js': ['--json'],
    'map @shop --format m': ['mermaid'],
    'get @shop --record ': [],
    'completion ': ['bash', 'zsh', 'fish'],
  };
  for (const [line, words] of Object.entries(expected)) expect([line, await offers(line)]).toEqual([line, words]);
  expectFailure(await relway(['completion', 'csh']), 2, 'bash, zsh or fish');
});

const SESSIONS = {
  bash: 'source <(relway completion bash); COMP_LINE="relway get :3000 --wat"; COMP_POINT=22; _relway; echo $COMPREPLY',
  fish: 'relway completion fish | source; complete -C "relway get :3000 --wat"',
};

for (const [shell, session] of Object.entries(SESSIONS)) {
  test.skipIf(spawnSync(shell, ['-c', 'true']).status !== 0)(`the script works in ${shell}`, async () => {
    const user = newUser();
    chmodSync(user.write('relway', `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"`), 0o755);
    const { out } = await user.start(shell, ['-c', session], { PATH: `${user.home}:${process.env.PATH}` }).ended;
    expect(out).toBe('--watch\n');
  });
}
