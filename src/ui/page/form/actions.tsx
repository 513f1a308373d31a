import { useState } from 'preact/hooks';
import type { ResourceView } from '../../protocol.js';
import { Icon } from '../icon.js';
import { useNavigation } from '../navigation.js';
import { Method } from '../parts.js';
import { Form } from './form.js';

/** A button for each action, and below them the open form. It is held by name, so it stays open when the API changes. */
export function Actions({ resource: { stop, actions, canDiscover } }: { resource: ResourceView }) {
  const { move } = useNavigation();
  const [openName, setOpenName] = useState<string>();
  const open = actions.find(({ name }) => name === openName);
  const close = (): void => {
    document.querySelector<HTMLElement>('.actions [aria-expanded=true]')?.focus();
    setOpenName(undefined);
  };
  if (actions.length === 0 && !canDiscover) return null;
  return (
    <section class="stack tight" aria-label="Actions">
      <div class="actions">
        {actions.map(({ form, name, title, method }) => (
          <button
            key={form}
            type="button"
            class="button"
            aria-expanded={name === openName}
            onClick={() => setOpenName(name === openName ? undefined : name)}
          >
            <Method method={method} /> {title || name}
          </button>
        ))}
        {canDiscover && (
          <button
            type="button"
            class="button quiet"
            title="Ask the server for forms that it describes elsewhere"
            onClick={() => move('discover', { stop })}
          >
            <Icon name="search" /> Discover actions
          </button>
        )}
      </div>
      {open && <Form key={open.name} stop={stop} action={open} onClose={close} />}
    </section>
  );
}
