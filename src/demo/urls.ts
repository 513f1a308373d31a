import type { Design } from './design.js';

/** What a URL names. */
export type Address =
  | { kind: 'root' }
  | { kind: 'list' }
  | { kind: 'poll'; poll: number }
  | { kind: 'choice'; poll: number; choice: number }
  | { kind: 'job'; job: number };

export function listUrl(design: Design, search = '', page = 1): string {
  const query = new URLSearchParams();
  if (search) query.set('q', search);
  if (page > 1) query.set('page', String(page));
  return `${design.base}/questions${query.size > 0 ? `?${query}` : ''}`;
}

export const pollUrl = (design: Design, poll: number): string => `${design.base}/${design.pollSegment}/${poll}`;

export const choiceUrl = (design: Design, poll: number, choice: number): string =>
  `${pollUrl(design, poll)}/choices/${choice}`;

export const jobUrl = (design: Design, job: number): string => `${design.base}/jobs/${job}`;

export function addressOf(design: Design, path: string): Address | undefined {
  if (path === '/') return { kind: 'root' };
  if (path === listUrl(design)) return { kind: 'list' };
  if (!path.startsWith(design.base)) return undefined;
  const [, segment, id, choice] = /^\/(\w+)\/(\d+)(?:\/choices\/(\d+))?$/.exec(path.slice(design.base.length)) ?? [];
  if (segment === 'jobs' && !choice) return { kind: 'job', job: Number(id) };
  if (segment !== design.pollSegment) return undefined;
  return choice ? { kind: 'choice', poll: Number(id), choice: Number(choice) } : { kind: 'poll', poll: Number(id) };
}

/** Where a path from before the last move is now, if it still redirects. */
export function movedTo(design: Design, path: string): string | undefined {
  if (design.formerBase === undefined || !path.startsWith(design.formerBase)) return undefined;
  const moved = design.base + path.slice(design.formerBase.length);
  return addressOf(design, moved) && moved;
}
