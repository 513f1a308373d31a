import { accept, createForm, type Values, voteForm } from './forms.js';
import type { Polls } from './polls.js';
import { Problem } from './problem.js';
import type { Shape } from './shape.js';
import { jobUrl, listUrl, movedTo, type Place, placeOf, pollUrl } from './urls.js';
import { choiceView, jobView, listView, pollView, rootView, type View } from './views.js';

export interface Reply {
  status: number;
  headers?: Record<string, string>;
  view?: View;
}

/** What can be done at one URL, by method. */
export type Endpoint = { GET(): Reply } & Record<string, (values: Values) => Reply>;

const redirect = (status: number, location: string): Reply => ({ status, headers: { location } });

function found<T>(thing: T | undefined, what: string): T {
  if (thing === undefined) throw new Problem(404, `There is no such ${what}. Start again from the root.`);
  return thing;
}

function pageNumber(query: URLSearchParams): number {
  const page = query.get('page') ?? '1';
  if (!/^[1-9]\d*$/.test(page)) throw new Problem(400, 'page must be a whole number from 1.');
  return Number(page);
}

function jobReply(polls: Polls, shape: Shape, id: number): Reply {
  const job = found(polls.job(id), 'job');
  if (job.pollId !== undefined) return redirect(303, pollUrl(shape, job.pollId));
  return { status: 202, headers: { location: jobUrl(shape, id), 'retry-after': '0' }, view: jobView(shape, job) };
}

function create(polls: Polls, shape: Shape, values: Values): Reply {
  const { question, choices = [], author, category } = accept(createForm(shape, listUrl(shape)), values);
  const draft = {
    question: question?.[0] ?? '',
    choices,
    ...(author?.[0] && { author: author[0] }),
    ...(category?.[0] && { category: category[0] }),
  };
  if (shape.createsLater) return jobReply(polls, shape, polls.createLater(draft).id);
  const view = pollView(shape, polls.create(draft));
  return { status: 201, headers: { location: view.self }, view };
}

function endpointAt(polls: Polls, shape: Shape, place: Place, url: URL): Endpoint {
  switch (place.kind) {
    case 'root':
      return { GET: () => ({ status: 200, headers: { 'cache-control': 'max-age=3600' }, view: rootView(shape) }) };
    case 'list': {
      const search = url.searchParams.get('q') ?? '';
      return {
        GET: () => ({ status: 200, view: listView(shape, polls.search(search), search, pageNumber(url.searchParams)) }),
        [shape.writeMethod]: (values: Values) => create(polls, shape, values),
      };
    }
    case 'poll': {
      const poll = found(polls.get(place.poll), 'question');
      return {
        GET: () => ({ status: 200, view: pollView(shape, poll) }),
        DELETE: () => {
          polls.delete(poll);
          return { status: 204 };
        },
      };
    }
    case 'choice': {
      const poll = found(polls.get(place.poll), 'question');
      const choice = found(poll.choices[place.choice - 1], 'choice');
      const show = (): Reply => ({ status: 200, view: choiceView(shape, poll, choice) });
      return {
        GET: show,
        [shape.writeMethod]: (values: Values) => {
          accept(voteForm(shape, url.pathname), values);
          polls.vote(choice);
          return show();
        },
      };
    }
    case 'job':
      return { GET: () => jobReply(polls, shape, place.job) };
  }
}

/** The endpoint at a URL, or the redirect that stands in its place. */
export function route(polls: Polls, shape: Shape, url: URL): { endpoint: Endpoint } | { moved: Reply } {
  const place = placeOf(shape, url.pathname);
  if (place) return { endpoint: endpointAt(polls, shape, place, url) };
  return { moved: redirect(308, found(movedTo(shape, url.pathname), 'address') + url.search) };
}
