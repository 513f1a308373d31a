import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Client, type ClientOptions, createClient } from 'relway';
import { openRecording, type RecordingOptions } from 'relway/testing';
import { onTestFinished } from 'vitest';

export function scratchFile(content?: string | Uint8Array): string {
  const folder = mkdtempSync(join(tmpdir(), 'relway-testing-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'traffic.har');
  if (content !== undefined) writeFileSync(file, content);
  return file;
}

/** Runs a program against a server, stops the server, and gives what was recorded. */
export async function record<T>(
  server: { url: string; close(): Promise<void> },
  program: (api: Client) => PromiseLike<T>,
  client: ClientOptions = {},
  options: RecordingOptions = {},
) {
  const file = scratchFile();
  const recording = await openRecording(file, { mode: 'record', ...options });
  const result = await program(createClient(server.url, { ...client, middleware: recording.middleware }));
  await recording.save();
  await server.close();
  const text = readFileSync(file, 'utf8');
  return { file, result, text, entries: JSON.parse(text).log.entries as any[] };
}

/** A client that has nothing but the file: its `fetch` refuses whatever gets past the recording. */
export async function replay(file: string, url: string, client: ClientOptions = {}, options: RecordingOptions = {}) {
  const { middleware } = await openRecording(file, { mode: 'replay', ...options });
  return createClient(url, { ...client, middleware, fetch: () => Promise.reject(new Error('used the network')) });
}

export const failureOf = (work: PromiseLike<unknown>): Promise<any> =>
  Promise.resolve(work).then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );
