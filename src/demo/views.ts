import { createForm, deleteForm, type Form, searchForm, voteForm } from './forms.js';
import type { Choice, Job, Poll } from './polls.js';
import { Problem } from './problem.js';
import type { Shape } from './shape.js';
import { choiceUrl, jobUrl, listUrl, pollUrl } from './urls.js';

export interface ViewLink {
  rel: string;
  href: string;
  title?: string;
}

/** A resource as a client is to see it, in no format yet. */
export interface View {
  kind: string;
  title: string;
  self: string;
  data: Record<string, unknown>;
  links: ViewLink[];
  members?: { rel: string; views: View[]; embedded: boolean };
  forms: Form[];
}

export const rootView = (shape: Shape): View => ({
  kind: 'root',
  title: 'Polls',
  self: '/',
  data: { name: 'Polls', description: 'Ask a question, offer some choices and count the votes.' },
  links: [{ rel: 'questions', href: listUrl(shape), title: 'All questions' }],
  forms: [],
});

export function choiceView(shape: Shape, poll: Poll, choice: Choice): View {
  const self = choiceUrl(shape, poll.id, choice.id);
  return {
    kind: 'choice',
    title: choice.choice,
    self,
    data: { choice: choice.choice, votes: choice.votes },
    links: [{ rel: 'question', href: pollUrl(shape, poll.id), title: poll.question }],
    forms: [voteForm(shape, self)],
  };
}

export function pollView(shape: Shape, poll: Poll): View {
  const self = pollUrl(shape, poll.id);
  return {
    kind: 'question',
    title: poll.question,
    self,
    data: {
      id: poll.id,
      question: poll.question,
      votes: poll.choices.reduce((sum, { votes }) => sum + votes, 0),
      ...(shape.optionalField && { author: poll.author ?? 'anonymous' }),
      ...(shape.requiredField && { category: poll.category ?? 'work' }),
    },
    links: [{ rel: 'collection', href: listUrl(shape), title: 'All questions' }],
    members: {
      rel: 'choices',
      views: poll.choices.map((choice) => choiceView(shape, poll, choice)),
      embedded: shape.embeds,
    },
    forms: [deleteForm(self)],
  };
}

export function listView(shape: Shape, found: Poll[], search: string, page: number): View {
  const size = shape.pageSize ?? Math.max(found.length, 1);
  const pages = Math.max(Math.ceil(found.length / size), 1);
  if (page > pages) throw new Problem(404, `The last page is ${pages}.`);
  const neighbours = shape.pageSize ? { first: 1, prev: page - 1, next: page + 1, last: pages } : {};
  return {
    kind: 'questions',
    title: search ? `Questions that match "${search}"` : 'Questions',
    self: listUrl(shape, search, page),
    data: { total: found.length, ...(shape.pageSize && { page, pages }) },
    links: Object.entries(neighbours)
      .filter(([, number]) => number >= 1 && number <= pages)
      .map(([rel, number]) => ({ rel, href: listUrl(shape, search, number) })),
    members: {
      rel: 'questions',
      views: found.slice((page - 1) * size, page * size).map((poll) => pollView(shape, poll)),
      embedded: shape.embeds,
    },
    forms: [createForm(shape, listUrl(shape)), searchForm(listUrl(shape))],
  };
}

export const jobView = (shape: Shape, job: Job): View => ({
  kind: 'job',
  title: 'The question is being created',
  self: jobUrl(shape, job.id),
  data: { status: 'pending' },
  links: [],
  forms: [],
});
