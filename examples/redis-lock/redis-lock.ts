import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';

/** The part of a node-redis client that the lock uses. */
export interface Redis {
  sendCommand(command: string[]): Promise<unknown>;
}

/** Redis frees the lock this many milliseconds after its holder's last sign of life. */
const LEASE = 10_000;
const POLL_INTERVAL = 25;

// Each script checks the owner first, so that a holder whose lease ran out cannot touch its successor's lock.
const EXTEND = "if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('PEXPIRE', KEYS[1], ARGV[2]) end";
const RELEASE = "if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end";

/** A `lock` for `oauth2`, shared by all the processes that use one Redis. */
export function redisLock(redis: Redis) {
  return async <T>(key: string, work: () => Promise<T>): Promise<T> => {
    const [name, owner, lease] = [`${key}:lock`, randomUUID(), String(LEASE)];
    while (!(await redis.sendCommand(['SET', name, owner, 'NX', 'PX', lease]))) await sleep(POLL_INTERVAL);

    // A failed extension is tried again at the next beat, well before the lease ends.
    const extend = () => redis.sendCommand(['EVAL', EXTEND, '1', name, owner, lease]).catch(() => {});
    const heartbeat = setInterval(extend, LEASE / 4);
    try {
      return await work();
    } finally {
      clearInterval(heartbeat);
      await redis.sendCommand(['EVAL', RELEASE, '1', name, owner]);
    }
  };
}
