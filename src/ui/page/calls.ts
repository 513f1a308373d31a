import { useEffect, useState } from 'preact/hooks';
import type { Answer, Calls, FailureView, Sidebar } from '../protocol.js';

export type Request<Name extends keyof Calls> = Parameters<Calls[Name]>[0];
export type Result<Name extends keyof Calls> = ReturnType<Calls[Name]>;
export type Outcome<T> = { result: T; failure?: undefined } | { result?: undefined; failure: FailureView };

let onSidebar: (update: Partial<Sidebar>) => void = () => {};

export function failureOf(title: string, message: string, faults: FailureView['faults'] = []): FailureView {
  return { title, message, faults, advice: undefined, remedy: undefined };
}

/** Asks the local server. The URL is relative, because the page's own path holds the token. It never throws. */
export async function call<Name extends keyof Calls>(
  name: Name,
  request: Request<Name>,
  signal?: AbortSignal,
): Promise<Outcome<Result<Name>>> {
  try {
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(`api/${name}`, { method: 'POST', headers, body: JSON.stringify(request), signal });
    if (!response.ok) return { failure: failureOf('The explorer refused that', await response.text()) };
    const { sidebar, ...outcome }: Answer<Result<Name>> = await response.json();
    if (sidebar) onSidebar(sidebar);
    return outcome;
  } catch {
    const doubt = name === 'submit' ? ' The request may have been sent.' : '';
    return { failure: failureOf('The explorer does not answer', `Is relway ui still running?${doubt}`) };
  }
}

/** The outcome of a call, which is made again when its request changes. The old outcome stays until then. */
export function useCall<Name extends keyof Calls>(
  name: Name,
  request: Request<Name>,
): (Outcome<Result<Name>> & { request: Request<Name> }) | undefined {
  const [outcome, setOutcome] = useState<Outcome<Result<Name>> & { request: Request<Name> }>();
  useEffect(() => {
    const stop = new AbortController();
    call(name, request, stop.signal).then((next) => stop.signal.aborted || setOutcome({ ...next, request }));
    return () => stop.abort();
  }, [name, JSON.stringify(request)]);
  return outcome;
}

/** The sidebar, as the latest calls have left it. */
export function useSidebar(): Partial<Sidebar> {
  const [sidebar, setSidebar] = useState<Partial<Sidebar>>({});
  onSidebar = (update) => setSidebar((earlier) => ({ ...earlier, ...update }));
  return sidebar;
}
