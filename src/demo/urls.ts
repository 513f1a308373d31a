import type { Shape } from './shape.js';

/** What a URL names. */
export type Place =
  | { kind: 'root' }
  | { kind: 'list' }
  | { kind: 'poll'; poll: number }
  | { kind: 'choice'; poll: number; choice: number }
  | { kind: 'job'; job: number };

export function listUrl(shape: Shape, search = '', page = 1): string {
  const query = new URLSearchParams();
  if (search) query.set('q', search);
  if (page > 1) query.set('page', String(page));
  return `${shape.base}/questions${query.size > 0 ? `?${query}` : ''}`;
}

export const pollUrl = (shape: Shape, poll: number): string => `${shape.base}/${shape.pollSegment}/${poll}`;

export const choiceUrl = (shape: Shape, poll: number, choice: number): string =>
  `${pollUrl(shape, poll)}/choices/${choice}`;

export const jobUrl = (shape: Shape, job: number): string => `${shape.base}/jobs/${job}`;

export function placeOf(shape: Shape, path: string): Place | undefined {
  if (path === '/') return { kind: 'root' };
  if (path === listUrl(shape)) return { kind: 'list' };
  if (!path.startsWith(shape.base)) return undefined;
  const [, segment, id, choice] = /^\/(\w+)\/(\d+)(?:\/choices\/(\d+))?$/.exec(path.slice(shape.base.length)) ?? [];
  if (segment === 'jobs' && !choice) return { kind: 'job', job: Number(id) };
  if (segment !== shape.pollSegment) return undefined;
  return choice ? { kind: 'choice', poll: Number(id), choice: Number(choice) } : { kind: 'poll', poll: Number(id) };
}

/** Where a path from before the last move is now, if it still redirects. */
export function movedTo(shape: Shape, path: string): string | undefined {
  if (shape.formerBase === undefined || !path.startsWith(shape.formerBase)) return undefined;
  const moved = shape.base + path.slice(shape.formerBase.length);
  return placeOf(shape, moved) && moved;
}
