import { type ComponentChildren, createContext } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { FailureView, Screen } from '../protocol.js';
import { call, type Request } from './calls.js';

type MoveName = 'open' | 'follow' | 'go' | 'refresh' | 'discover' | 'visit' | 'evolve';

export interface Navigation {
  screen: Screen | undefined;
  /** Why the last move left the screen as it was. */
  failure: FailureView | undefined;
  isLoading: boolean;
  /** Makes a call that leads to a screen. It takes over from a move that is still under way. */
  move<Name extends MoveName>(name: Name, request: Request<Name>): Promise<void>;
  /** Shows the screen that a form has led to. */
  arrive(screen: Screen): void;
  dismiss(): void;
}

export const NavigationContext = createContext<Navigation | undefined>(undefined);
export const useNavigation = (): Navigation => useContext(NavigationContext) as Navigation;

const hrefOf = (address: string): string => `#${address || '/'}`;
const currentAddress = (): string => location.hash.slice(1).replace(/\/$/, '');

/** Keeps the screen and the browser's history in step. Each entry holds its route, and the stop that it showed. */
export function useBrowserHistory(): Navigation {
  const [state, setState] = useState<Pick<Navigation, 'screen' | 'failure' | 'isLoading'>>({
    screen: undefined,
    failure: undefined,
    isLoading: true,
  });
  const pending = useRef<AbortController>(undefined);

  function show(screen: Screen, { keepsEntry }: { keepsEntry: boolean }): void {
    const isNew = !keepsEntry && screen.address !== currentAddress();
    history[isNew ? 'pushState' : 'replaceState']({ stop: screen.stop }, '', hrefOf(screen.address));
    setState({ screen, failure: undefined, isLoading: false });
  }

  async function run<Name extends MoveName>(name: Name, request: Request<Name>, keeping: { keepsEntry: boolean }) {
    pending.current?.abort();
    const own = new AbortController();
    pending.current = own;
    setState((earlier) => ({ ...earlier, isLoading: true }));
    const { result, failure } = await call(name, request, own.signal);
    if (own.signal.aborted) return;
    if (failure) setState((earlier) => ({ ...earlier, failure, isLoading: false }));
    else show(result, keeping);
  }

  useLayoutEffect(() => {
    const restore = ({ isFresh }: { isFresh: boolean }): void =>
      void run('open', { address: currentAddress(), near: history.state?.stop, isFresh }, { keepsEntry: true });
    const onPop = (): void => restore({ isFresh: false });
    restore({ isFresh: true });
    addEventListener('popstate', onPop);
    return () => removeEventListener('popstate', onPop);
  }, []);

  return {
    ...state,
    move: (name, request) => run(name, request, { keepsEntry: false }),
    arrive(screen) {
      pending.current?.abort();
      show(screen, { keepsEntry: false });
    },
    dismiss: () =>
      setState((earlier) => ({
        ...earlier,
        failure: undefined,
        screen: earlier.screen && { ...earlier.screen, notice: undefined },
      })),
  };
}

interface RouteLinkProps {
  address: string;
  /** Takes the place of opening the address in this tab. */
  onOpen?: () => void;
  class?: string;
  isCurrent?: boolean;
  children: ComponentChildren;
}

/** A link to a route. Its `href` is always a fragment of this page, whatever the API's own link says. */
export function RouteLink({ address, onOpen, isCurrent, ...rest }: RouteLinkProps) {
  const { move, screen } = useNavigation();
  const onClick = (event: MouseEvent): void => {
    event.stopPropagation();
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    if (onOpen) onOpen();
    else move('open', { address, near: screen?.stop });
  };
  return <a href={hrefOf(address)} onClick={onClick} aria-current={isCurrent ? 'page' : undefined} {...rest} />;
}
