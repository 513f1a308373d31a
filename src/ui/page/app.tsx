import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import type { Screen } from '../protocol.js';
import { Failure, NoticeAlert } from './alerts.js';
import { useSidebar } from './calls.js';
import { Icon } from './icon.js';
import { NavigationContext, RouteLink, useBrowserHistory, useNavigation } from './navigation.js';
import { Resource } from './resource/resource.js';
import { SidePanel } from './sidebar.js';
import { TopBar } from './top-bar.js';

function Crumbs({ screen: { crumbs, failure } }: { screen: Screen }) {
  return (
    <nav class="crumbs" aria-label="Trail">
      <ol>
        {crumbs.map(({ label, address }, i) => (
          <li key={address}>
            {i > 0 && <Icon name="chevron" />}
            <RouteLink address={address} isCurrent={!failure && i === crumbs.length - 1}>
              {label}
            </RouteLink>
          </li>
        ))}
      </ol>
    </nav>
  );
}

/** Stands where the resource would, when its route cannot be walked to the end. */
function DeadEnd({ screen: { failure, address, stop = '', crumbs } }: { screen: Screen }) {
  const { move } = useNavigation();
  const last = crumbs.at(-1);
  return (
    <>
      <h1 tabIndex={-1}>This resource could not be read</h1>
      {failure && (
        <Failure failure={failure}>
          {failure.remedy === 'download' && last && (
            <a class="button primary" href={`download?${new URLSearchParams({ stop, address })}`} download>
              <Icon name="download" /> Download it
            </a>
          )}
          <button type="button" class="button" onClick={() => move('open', { address, near: stop, isFresh: true })}>
            <Icon name="refresh" /> Try again
          </button>
          {last && (
            <RouteLink class="button" address={last.address}>
              Back to {last.label}
            </RouteLink>
          )}
        </Failure>
      )}
    </>
  );
}

function Skeleton() {
  return (
    <div class="skeleton" role="status">
      <h1 class="hidden">Loading</h1>
      <div />
      <div />
      <div />
      <div />
    </div>
  );
}

export function App() {
  const sidebar = useSidebar();
  const navigation = useBrowserHistory();
  const { screen, failure, isLoading, dismiss } = navigation;
  const main = useRef<HTMLElement>(null);
  const shown = useRef<Screen>(undefined);
  const focusHeading = (): void => main.current?.querySelector('h1')?.focus({ preventScroll: true });

  // What had the focus is gone after a move or a write, so reading and tabbing go on from the new heading.
  useLayoutEffect(() => {
    const earlier = shown.current;
    shown.current = screen;
    if (!earlier || (earlier.address === screen?.address && screen.notice?.tone !== 'success')) return;
    focusHeading();
    scrollTo(0, 0);
  }, [screen]);
  useEffect(() => {
    if (failure) scrollTo(0, 0);
  }, [failure]);
  useEffect(() => {
    document.title = [screen?.resource?.title, screen?.about.name, 'relway'].filter(Boolean).join(' · ');
  }, [screen]);

  return (
    <NavigationContext.Provider value={navigation}>
      <TopBar onSkip={focusHeading} />
      <div class="layout">
        <main ref={main} aria-busy={isLoading}>
          {screen && screen.crumbs.length > 0 && <Crumbs screen={screen} />}
          {failure && <Failure failure={failure} onDismiss={screen && dismiss} />}
          <div class="notices" role="status">
            {screen?.notice && <NoticeAlert notice={screen.notice} onDismiss={dismiss} />}
          </div>
          {!screen && isLoading && <Skeleton />}
          {screen?.failure && <DeadEnd screen={screen} />}
          {screen?.resource && <Resource key={screen.address} resource={screen.resource} />}
        </main>
        <SidePanel sidebar={sidebar} />
      </div>
    </NavigationContext.Provider>
  );
}
