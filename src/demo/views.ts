import type { Design } from './design.js';
import { createForm, deleteForm, type Form, searchForm, voteForm } from './forms.js';
import type { Choice, Job, Poll } from './polls.js';
import { Problem } from './problem.js';
import { choiceUrl, jobUrl, listUrl, pollUrl } from './urls.js';

export interface ViewLink {
  rel: string;
  href: string;
  title?: string;
  /** Set when it leads to one question. */
  target?: Pick<View, 'kind' | 'id'>;
}

/** What a client is to see of a resource, before it is written in a format. */
export interface View {
  kind: string;
  /** Unique among the resources of its kind. A list has none. */
  id?: string;
  title: string;
  self: string;
  data: Record<string, unknown>;
  links: ViewLink[];
  members?: { rel: string; views: View[]; embedded: boolean };
  forms: Form[];
}

export const rootView = (design: Design): View => ({
  kind: 'root',
  id: 'polls',
  title: 'Polls',
  self: '/',
  data: { name: 'Polls', description: 'Ask a question, offer some choices and count the votes.' },
  links: [{ rel: 'questions', href: listUrl(design), title: 'All questions' }],
  forms: [],
});

export function choiceView(design: Design, poll: Poll, choice: Choice): View {
  const self = choiceUrl(design, poll.id, choice.id);
  return {
    kind: 'choice',
    id: `${poll.id}-${choice.id}`,
    title: choice.choice,
    self,
    data: { choice: choice.choice, votes: choice.votes },
    links: [
      {
        rel: 'question',
        href: pollUrl(design, poll.id),
        title: poll.question,
        target: { kind: 'question', id: String(poll.id) },
      },
    ],
    forms: [voteForm(design, self)],
  };
}

export function pollView(design: Design, poll: Poll): View {
  const self = pollUrl(design, poll.id);
  return {
    kind: 'question',
    id: String(poll.id),
    title: poll.question,
    self,
    data: {
      id: poll.id,
      question: poll.question,
      votes: poll.choices.reduce((sum, { votes }) => sum + votes, 0),
      ...(design.optionalField && { author: poll.author ?? 'anonymous' }),
      ...(design.requiredField && { category: poll.category ?? 'work' }),
    },
    links: [{ rel: 'collection', href: listUrl(design), title: 'All questions' }],
    members: {
      rel: 'choices',
      views: poll.choices.map((choice) => choiceView(design, poll, choice)),
      embedded: design.embeds,
    },
    forms: [deleteForm(self)],
  };
}

export function listView(design: Design, found: Poll[], search: string, page: number): View {
  const size = design.pageSize ?? Math.max(found.length, 1);
  const pages = Math.max(Math.ceil(found.length / size), 1);
  if (page > pages) throw new Problem(404, `The last page is ${pages}.`);
  const neighbours = design.pageSize ? { first: 1, prev: page - 1, next: page + 1, last: pages } : {};
  return {
    kind: 'questions',
    title: search ? `Questions that match "${search}"` : 'Questions',
    self: listUrl(design, search, page),
    data: { total: found.length, ...(design.pageSize && { page, pages }) },
    links: Object.entries(neighbours)
      .filter(([, number]) => number >= 1 && number <= pages)
      .map(([rel, number]) => ({ rel, href: listUrl(design, search, number) })),
    members: {
      rel: 'questions',
      views: found.slice((page - 1) * size, page * size).map((poll) => pollView(design, poll)),
      embedded: design.embeds,
    },
    forms: [createForm(design, listUrl(design)), searchForm(listUrl(design))],
  };
}

export const jobView = (design: Design, job: Job): View => ({
  kind: 'job',
  id: String(job.id),
  title: 'The question is being created',
  self: jobUrl(design, job.id),
  data: { status: 'pending' },
  links: [],
  forms: [],
});
