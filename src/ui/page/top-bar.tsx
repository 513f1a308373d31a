import { useEffect, useState } from 'preact/hooks';
import { Icon, IconButton } from './icon.js';
import { RouteLink, useNavigation } from './navigation.js';

const root = document.documentElement;
const storage = openStorage();
root.dataset.theme = storage?.getItem('theme') ?? '';

/** A browser that blocks cookies throws at the mere mention of its storage. */
function openStorage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

function switchTheme(): void {
  const { theme } = root.dataset;
  const isDark = theme ? theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  root.dataset.theme = isDark ? 'light' : 'dark';
  storage?.setItem('theme', root.dataset.theme);
}

/** Shows the API's own URL of the resource, and goes to a URL or a path that is typed over it. */
function UrlBar() {
  const { screen, move } = useNavigation();
  const [typed, setTyped] = useState<string>();
  const url = screen?.resource?.url ?? screen?.failure?.url ?? '';
  useEffect(() => setTyped(undefined), [screen?.stop, screen?.address]);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    if (typed !== undefined) move('go', { url: typed });
  };
  return (
    <form class="url-bar" onSubmit={onSubmit}>
      <span aria-hidden="true">GET</span>
      <input
        aria-label="URL or path in the API"
        placeholder="/a/path"
        spellcheck={false}
        autocomplete="off"
        value={typed ?? url}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      />
    </form>
  );
}

function EvolveButton({ changesLeft }: { changesLeft: number }) {
  const { screen, move, isLoading } = useNavigation();
  const isOff = changesLeft === 0 || isLoading;
  const evolve = (): unknown => isOff || move('evolve', { address: screen?.address ?? '', near: screen?.stop });
  return (
    <button
      type="button"
      class="button primary"
      aria-disabled={changesLeft === 0}
      title="Make the demo server change its API"
      onClick={evolve}
    >
      <Icon name="spark" />
      Evolve
      <span class="count">{changesLeft} left</span>
    </button>
  );
}

export function TopBar({ onSkip }: { onSkip: () => void }) {
  const { screen, isLoading } = useNavigation();
  const about = screen?.about;
  return (
    <header class="top-bar">
      <button type="button" class="button skip" onClick={onSkip}>
        Skip to the resource
      </button>
      <RouteLink class="brand" address="">
        <img src="icon.svg" alt="" width="26" height="26" />
        <strong>relway</strong>
        <span>{about?.name}</span>
      </RouteLink>
      <UrlBar />
      <div class="tools">
        {about?.isReadOnly && <span class="chip warn">read-only</span>}
        {about?.changesLeft !== undefined && <EvolveButton changesLeft={about.changesLeft} />}
        <IconButton name="theme" label="Switch between light and dark" onClick={switchTheme} />
      </div>
      {isLoading && <div class="progress" />}
    </header>
  );
}
