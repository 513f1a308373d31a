// A client process whose cache is in Redis. It runs each task that its parent sends, and answers with the result.
import KeyvRedis from '@keyv/redis';
import Keyv from 'keyv';
import { bearer, createClient } from '../../../src/index.js';

const [root, redis, token] = process.argv.slice(2) as [string, string, string];
const api = createClient(root, { auth: bearer(token), cache: { store: new Keyv(new KeyvRedis(redis)) } });
const counter = api.follow('counter');

const warnings = new Set<string>();
api.on('warning', ({ code }) => warnings.add(code));

const tasks: Record<string, () => Promise<unknown>> = {
  read: async () => (await counter).data,
  add: async () => (await counter.submit('add')).data,
  warnings: async () => [...warnings],
};

process.on('message', (task: string) => {
  tasks[task]!().then(
    (result) => process.send!({ result }),
    (error) => process.send!({ error: String(error) }),
  );
});
process.on('disconnect', () => process.exit());
