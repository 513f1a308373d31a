import { once } from 'node:events';
import { expect } from 'vitest';
import type { Answer, Calls, Entry, FailureView, FormId, Screen, Sidebar } from '../../src/ui/protocol.js';
import { type Env, MAIN, newUser } from '../cli/support.js';

type Request<Name extends keyof Calls> = Parameters<Calls[Name]>[0];
type Result<Name extends keyof Calls> = ReturnType<Calls[Name]>;

/** Starts a command that serves the explorer, and waits for its address. It ends with the test. */
export async function startCommand(args: string[], env?: Env, user = newUser()) {
  const { child, ended } = user.start(process.execPath, [MAIN, ...args], env);
  const failed = ended.then(({ err }) => Promise.reject(new Error(`It ended early: ${err}`)));
  const [printed] = await Promise.race([once(child.stdout, 'data'), failed]);
  return { url: String(printed).split('\n')[0]!, child, ended, user };
}

/** Starts an explorer, and makes the calls that its page would. */
export async function startExplorer(args: string[], env?: Env, user = newUser()) {
  const command = await startCommand([...args, '--no-open'], env, user);
  /** The text of every answer so far. */
  const answers: string[] = [];
  const sidebar: Partial<Sidebar> = {};

  async function ask<Name extends keyof Calls>(name: Name, request: Request<Name>): Promise<Answer<Result<Name>>> {
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(request) };
    answers.push(await (await fetch(`${command.url}api/${name}`, init)).text());
    const answer = JSON.parse(answers.at(-1)!);
    Object.assign(sidebar, answer.sidebar);
    return answer;
  }

  async function call<Name extends keyof Calls>(name: Name, request: Request<Name>): Promise<Result<Name>> {
    const answer = await ask(name, request);
    if ('failure' in answer) throw new Error(answer.failure.message);
    return answer.result;
  }

  async function refused<Name extends keyof Calls>(name: Name, request: Request<Name>): Promise<FailureView> {
    const answer = await ask(name, request);
    expect(answer).toHaveProperty('failure');
    return (answer as { failure: FailureView }).failure;
  }

  /** A form of a screen, with texts typed into the fields that are named. */
  async function fill({ resource }: Screen, name: string, typed: Record<string, string | string[]> = {}) {
    const { stop, actions } = resource!;
    const form: FormId = name === 'edit' ? name : actions.find((action) => action.name === name)!.form;
    const { fields } = await call('form', { stop, form });
    const entries = Object.entries(typed).map(
      ([name, texts]): Entry => ({
        field: fields.findIndex((one) => one.name === name),
        texts: [texts].flat(),
        files: [],
      }),
    );
    return { stop, form, entries };
  }

  const open = (address: string, from?: Screen) => call('open', { address, near: from?.stop });
  return { ...command, answers, sidebar, call, refused, fill, open };
}

export const trailOf = ({ crumbs }: Screen): string[] => crumbs.map(({ label }) => label);

/** The rows of a screen's first table. */
export const tableOf = ({ resource }: Screen) => resource!.blocks.find(({ columns }) => columns)!;

/** A screen's plain values, by name. */
export const dataOf = ({ resource }: Screen) =>
  Object.fromEntries(resource!.data!.members!.map(({ key, text }) => [key, text]));
