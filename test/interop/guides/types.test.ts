// tsx and Vite run a page's code without checking its types, so the compiler gets each page here.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../../cli/support.js';
import { blocksOf, newReader } from '../../manual/reader.js';

const guides = readdirSync(join(PROJECT, 'docs/guides')).map((name) => `docs/guides/${name}`);
const packages = ['ketting', 'react', 'react-dom', '@types/react', '@types/react-dom', '@tanstack/react-query'];
const FLAGS = '--noEmit --strict --skipLibCheck --module nodenext --jsx react-jsx';

test.each(['docs/tutorial.md', ...guides])('the code in %s compiles', async (page) => {
  const reader = newReader({ packages });
  // The tutorial generates this file from the demo server, and has a typo.ts that must not compile.
  reader.user.write('api.ts', readFileSync(join(PROJECT, 'examples/typed/polls.ts')));
  for (const block of blocksOf(page)) if (/^tsx?$/.test(block.language)) reader.save(block);
  const files = [...reader.files.keys()].filter((name) => name !== 'typo.ts');

  expect(await reader.start(`npx tsc ${FLAGS} ${files.join(' ')}`).ended).toEqual({ code: 0, out: '', err: '' });
});
