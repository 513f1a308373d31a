import { useRef, useState } from 'preact/hooks';
import type { FailureView, PreviewView, Screen, Submission } from '../../protocol.js';
import { call, failureOf } from '../calls.js';

/** A request that has been shown, and the submission that will make exactly that request. */
export interface Review {
  preview: PreviewView;
  submission: Submission;
  /** The lines that it had before the server changed. */
  earlierLines: string[] | undefined;
}

interface State {
  busy?: 'checking' | 'sending';
  review?: Review | undefined;
  failure?: FailureView | undefined;
}

export interface Sending extends State {
  /** Checks a submission, and shows its request or its faults. */
  check(submission: Promise<Submission>, earlierLines?: string[]): Promise<void>;
  send(submission: Submission | Promise<Submission>): Promise<void>;
  /** Takes back a request that no longer matches what the form holds. `isMended` picks the faults to drop. */
  withdraw(isMended: (field: string) => boolean): void;
  refuse(failure: FailureView): void;
}

/** The steps from a filled form to its answer. */
export function useSending(onSent: (screen: Screen) => void): Sending {
  const [state, setState] = useState<State>({});
  const turn = useRef(0);
  const isSending = useRef(false);
  const unreadable = ({ message }: Error): undefined =>
    void setState({ failure: failureOf('The form is not ready to send', message) });

  return {
    ...state,
    async check(pending, earlierLines) {
      const own = ++turn.current;
      setState((earlier) => ({ ...earlier, busy: 'checking' }));
      const submission = await pending.catch(unreadable);
      if (!submission) return;
      const { result: preview, failure } = await call('preview', submission);
      if (own === turn.current) setState({ failure, review: preview && { preview, submission, earlierLines } });
    },
    async send(pending) {
      // A second click can come before the page has drawn the first.
      if (isSending.current) return;
      isSending.current = true;
      turn.current++;
      setState(({ review }) => ({ review, busy: 'sending' }));
      const submission = await Promise.resolve(pending).catch(unreadable);
      const outcome = submission && (await call('submit', submission));
      isSending.current = false;
      if (!outcome) return;
      setState({ failure: outcome.failure });
      if (outcome.result) onSent(outcome.result);
    },
    withdraw(isMended) {
      turn.current++;
      setState(({ failure }) => {
        const faults = failure?.faults.filter(({ field }) => !isMended(field)) ?? [];
        const isSettled = failure && failure.faults.length > 0 && faults.length === 0;
        return { failure: isSettled ? undefined : failure && { ...failure, faults } };
      });
    },
    refuse: (failure) => setState({ failure }),
  };
}
