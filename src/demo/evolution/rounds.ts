import type { ClientOptions } from '../../index.js';
import type { DemoChange } from '../design.js';
import { type DemoRequest, startDemo } from '../server.js';
import { fixedVoter, relwayVoter, type Voter } from './voters.js';

/** What one client did after one change. Everything but `error` is as the server saw it. */
export interface Attempt {
  requests: DemoRequest[];
  polls: number;
  votes: number;
  error: Error | undefined;
}

export interface Round {
  /** Absent in the first round, before any change. */
  change: DemoChange | undefined;
  relway: Attempt;
  fixed: Attempt;
}

export const succeeded = ({ polls, votes }: Attempt): boolean => polls === 1 && votes === 1;

/** Starts a server of its own, and lets the same two clients work before the first change and after each. */
export async function* playRounds(options?: ClientOptions): AsyncGenerator<Round> {
  const log: DemoRequest[] = [];
  const demo = await startDemo({ paged: false, onRequest: (request) => log.push(request) });
  let asked = 0;

  async function attempt(vote: Voter): Promise<Attempt> {
    const question = `Does attempt ${++asked} work?`;
    const error = await vote(question).then(
      () => undefined,
      (error: Error) => error,
    );
    const polls = (await demo.polls()).filter((poll) => poll.question === question);
    const votes = polls[0]?.choices.find(({ choice }) => choice === 'yes')?.votes ?? 0;
    return { requests: log.splice(0), polls: polls.length, votes, error };
  }

  try {
    const relway = relwayVoter(demo.url, options);
    const fixed = fixedVoter(demo.url);
    let change: DemoChange | undefined;
    do {
      yield { change, relway: await attempt(relway), fixed: await attempt(fixed) };
      change = demo.evolve();
    } while (change);
  } finally {
    await demo.close();
  }
}
