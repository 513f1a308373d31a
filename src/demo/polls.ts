/** One answer to a poll. */
export interface Choice {
  /** Its position in the poll, from 1. */
  id: number;
  /** The answer's text. */
  choice: string;
  /** How many votes it has. */
  votes: number;
}

/** A poll as the server stores it. */
export interface Poll {
  /** Unique for the life of the server. */
  id: number;
  /** What is asked. */
  question: string;
  /** Who asked, if the form had a field for it. */
  author?: string;
  /** The subject, if the form had a field for it. */
  category?: string;
  /** The answers, in the order given. */
  choices: Choice[];
}

export type Draft = Omit<Poll, 'id' | 'choices'> & { choices: string[] };

export interface Job {
  id: number;
  /** Set when the work is done. */
  pollId?: number;
}

const JOB_MILLISECONDS = 20;

/** The server's data. It knows nothing of URLs, methods or formats. */
export class Polls {
  readonly #polls = new Map<number, Poll>();
  readonly #jobs: Job[] = [];
  #lastId = 0;
  #work: Promise<void> = Promise.resolve();

  create({ choices, ...rest }: Draft): Poll {
    const id = ++this.#lastId;
    const poll = { id, ...rest, choices: choices.map((choice, index) => ({ id: index + 1, choice, votes: 0 })) };
    this.#polls.set(id, poll);
    return poll;
  }

  createLater(draft: Draft): Job {
    const job: Job = { id: this.#jobs.length + 1 };
    this.#jobs.push(job);
    this.#work = new Promise((resolve) => {
      setTimeout(() => {
        job.pollId = this.create(draft).id;
        resolve();
      }, JOB_MILLISECONDS);
    });
    return job;
  }

  /** Resolves when every job begun so far is done. */
  settled(): Promise<void> {
    return this.#work;
  }

  job(id: number): Job | undefined {
    return this.#jobs[id - 1];
  }

  get(id: number): Poll | undefined {
    return this.#polls.get(id);
  }

  /** The polls, oldest first, whose question or choices contain `text` in any letter case. */
  search(text = ''): Poll[] {
    const contains = (words: string): boolean => words.toLowerCase().includes(text.toLowerCase());
    return [...this.#polls.values()].filter(
      (poll) => contains(poll.question) || poll.choices.some(({ choice }) => contains(choice)),
    );
  }

  vote(choice: Choice): void {
    choice.votes += 1;
  }

  delete(poll: Poll): void {
    this.#polls.delete(poll.id);
  }
}
