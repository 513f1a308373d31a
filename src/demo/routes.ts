import type { Design } from './design.js';
import { createForm, type FieldValues, validate, voteForm } from './forms.js';
import type { Polls } from './polls.js';
import { Problem } from './problem.js';
import { type Address, addressOf, jobUrl, listUrl, movedTo, pollUrl } from './urls.js';
import { choiceView, jobView, listView, pollView, rootView, type View } from './views.js';

export interface Result {
  status: number;
  headers?: Record<string, string>;
  view?: View;
}

/** What can be done at one URL, by method. */
export type Endpoint = { GET(): Result } & Record<string, (values: FieldValues) => Result>;

const redirect = (status: number, location: string): Result => ({ status, headers: { location } });

function orNotFound<T>(thing: T | undefined, what: string): T {
  if (thing === undefined) throw new Problem(404, `There is no such ${what}. Start again from the root.`);
  return thing;
}

function pageNumber(query: URLSearchParams): number {
  const page = query.get('page') ?? '1';
  if (!/^[1-9]\d*$/.test(page)) throw new Problem(400, 'page must be a whole number from 1.');
  return Number(page);
}

function jobResult(polls: Polls, design: Design, id: number): Result {
  const job = orNotFound(polls.job(id), 'job');
  if (job.pollId !== undefined) return redirect(303, pollUrl(design, job.pollId));
  return { status: 202, headers: { location: jobUrl(design, id), 'retry-after': '0' }, view: jobView(design, job) };
}

function create(polls: Polls, design: Design, values: FieldValues): Result {
  const { question, choices = [], author, category } = validate(createForm(design, listUrl(design)), values);
  const draft = {
    question: question?.[0] ?? '',
    choices,
    ...(author?.[0] && { author: author[0] }),
    ...(category?.[0] && { category: category[0] }),
  };
  if (design.createsLater) return jobResult(polls, design, polls.createLater(draft).id);
  const view = pollView(design, polls.create(draft));
  return { status: 201, headers: { location: view.self }, view };
}

function endpointAt(polls: Polls, design: Design, address: Address, url: URL): Endpoint {
  switch (address.kind) {
    case 'root':
      return { GET: () => ({ status: 200, headers: { 'cache-control': 'max-age=3600' }, view: rootView(design) }) };
    case 'list': {
      const search = url.searchParams.get('q') ?? '';
      return {
        GET: () => ({
          status: 200,
          view: listView(design, polls.search(search), search, pageNumber(url.searchParams)),
        }),
        [design.writeMethod]: (values: FieldValues) => create(polls, design, values),
      };
    }
    case 'poll': {
      const poll = orNotFound(polls.get(address.poll), 'question');
      return {
        GET: () => ({ status: 200, view: pollView(design, poll) }),
        DELETE: () => {
          polls.delete(poll);
          return { status: 204 };
        },
      };
    }
    case 'choice': {
      const poll = orNotFound(polls.get(address.poll), 'question');
      const choice = orNotFound(poll.choices[address.choice - 1], 'choice');
      const show = (): Result => ({ status: 200, view: choiceView(design, poll, choice) });
      return {
        GET: show,
        [design.writeMethod]: (values: FieldValues) => {
          validate(voteForm(design, url.pathname), values);
          polls.vote(choice);
          return show();
        },
      };
    }
    case 'job':
      return { GET: () => jobResult(polls, design, address.job) };
  }
}

/** The endpoint at a URL, or the redirect that stands in its place. */
export function route(polls: Polls, design: Design, url: URL): { endpoint: Endpoint } | { moved: Result } {
  const address = addressOf(design, url.pathname);
  if (address) return { endpoint: endpointAt(polls, design, address, url) };
  return { moved: redirect(308, orNotFound(movedTo(design, url.pathname), 'address') + url.search) };
}
