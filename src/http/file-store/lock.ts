import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, readlink, rename, rm, rmdir, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const HEARTBEAT_INTERVAL = 1000;
const ABANDONED_AFTER = 10_000;
const POLL_INTERVAL = 25;

/**
 * Runs `work` while no other process holds the lock at `path`.
 *
 * The lock is a folder with one file, whose name is unique to its holder. A waiter breaks an abandoned lock by
 * deleting that file, so two waiters that find it together cannot delete each other's new lock.
 */
export async function withFileLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  const holder = join(path, randomUUID());
  const machine = await machineName();
  while (!(await tryToAcquire(holder, machine))) {
    await breakIfAbandoned(path, machine);
    await sleep(POLL_INTERVAL * (0.5 + Math.random()));
  }
  const touch = (): Promise<void> => utimes(holder, new Date(), new Date()).catch(() => {});
  const heartbeat = setInterval(touch, HEARTBEAT_INTERVAL).unref();
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    // A failure to release must not hide the work's result. Without a heartbeat, the lock is soon broken.
    await rm(holder, { force: true }).catch(() => {});
    await removeIfEmpty(path);
  }
}

/** Renaming a folder is atomic, and fails if the target is a folder with a file in it. */
async function tryToAcquire(holder: string, machine: string): Promise<boolean> {
  const path = dirname(holder);
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  await mkdir(draft, { recursive: true, mode: 0o700 });
  try {
    await writeFile(join(draft, basename(holder)), `${process.pid} ${machine}`, { mode: 0o600 });
    await rename(draft, path);
    return true;
  } catch (error) {
    await rm(draft, { recursive: true, force: true });
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOTEMPTY' || code === 'EEXIST' || (code === 'EPERM' && process.platform === 'win32')) return false;
    throw error;
  }
}

async function breakIfAbandoned(path: string, machine: string): Promise<void> {
  try {
    for (const name of await readdir(path)) {
      const holder = join(path, name);
      const [{ mtimeMs }, text] = await Promise.all([stat(holder), readFile(holder, 'utf8')]);
      const pid = Number.parseInt(text, 10);
      const hasDied = text === `${pid} ${machine}` && !isRunning(pid);
      if (hasDied || Date.now() - mtimeMs > ABANDONED_AFTER) await rm(holder, { force: true });
    }
  } catch (error) {
    // The holder may have released the lock meanwhile.
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
  await removeIfEmpty(path);
}

function removeIfEmpty(path: string): Promise<void> {
  return rmdir(path).catch(() => {});
}

/** Containers can share a host name and a folder while each has process ids of its own. */
async function machineName(): Promise<string> {
  return `${hostname()} ${await readlink('/proc/self/ns/pid').catch(() => '')}`;
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only checks that the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
