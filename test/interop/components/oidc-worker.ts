// A client process whose tokens are in Redis. It reads the API's root for each message, and answers with the result.
import KeyvRedis from '@keyv/redis';
import Keyv from 'keyv';
import { type Redis, redisLock } from '../../../examples/redis-lock/redis-lock.js';
import { createClient, oauth2 } from '../../../src/index.js';

const { root, redis, isLocked, ...options } = JSON.parse(process.argv[2] as string);
const adapter = new KeyvRedis(redis);
const lock = isLocked ? redisLock((await adapter.getClient()) as Redis) : undefined;
const api = createClient(root, { auth: oauth2({ ...options, store: new Keyv(adapter), lock }) });

process.on('message', () => {
  api.root().then(
    ({ data }) => process.send!(data.caller),
    (error) => process.send!(error.problem?.code ?? String(error)),
  );
});
process.on('disconnect', () => process.exit());
process.send!('ready');
