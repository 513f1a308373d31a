import { useState } from 'preact/hooks';
import type { ResourceView } from '../../protocol.js';
import { Icon } from '../icon.js';
import { useNavigation } from '../navigation.js';
import { Method } from '../parts.js';
import { keyOf } from './draft.js';
import { Form } from './form.js';

/** A button for each action, and below them the open form. It is held by name, so it stays open when the API changes. */
export function Actions({ resource: { stop, actions, canDiscover } }: { resource: ResourceView }) {
  const { move } = useNavigation();
  const [openKey, setOpenKey] = useState<string>();
  const open = actions.find((action) => keyOf(action) === openKey);
  const close = (): void => {
    document.querySelector<HTMLElement>('.actions [aria-expanded=true]')?.focus();
    setOpenKey(undefined);
  };
  if (actions.length === 0 && !canDiscover) return null;
  return (
    <section class="stack tight" aria-label="Actions">
      <div class="actions">
        {actions.map((action) => (
          <button
            key={action.form}
            type="button"
            class="button"
            aria-expanded={action === open}
            onClick={() => setOpenKey(action === open ? undefined : keyOf(action))}
          >
            <Method method={action.method} /> {action.title || action.name}
          </button>
        ))}
        {canDiscover && (
          <button
            type="button"
            class="button discover"
            title="Ask the server for forms that it describes elsewhere"
            onClick={() => move('discover', { stop })}
          >
            <Icon name="search" /> Discover actions
          </button>
        )}
      </div>
      {open && <Form key={openKey} stop={stop} action={open} onClose={close} />}
    </section>
  );
}
