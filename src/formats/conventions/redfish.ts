import type { Warn } from '../../model/warning.js';
import { asList, isPlain, type Values } from '../../support/values.js';
import { toText } from '../coerce.js';
import { EXTENDED_INFO, messageIn } from '../faults.js';
import type { WrittenForm } from '../reader.js';
import type { Convention, Job } from './convention.js';
import { impliedForm } from './implied-form.js';

const ALLOWED = '@Redfish.AllowableValues';
const ENDED = new Map<unknown, Job['state']>([
  ['Completed', 'succeeded'],
  ['Exception', 'failed'],
  ['Killed', 'failed'],
  ['Failed', 'failed'],
  ['CompletedWithErrors', 'failed'],
  ['Cancelled', 'failed'],
]);

/** What Redfish adds to OData: collections, actions and tasks. Its `{ "@odata.id" }` links are nested references. */
export const redfish: Convention = {
  applies: ({ data, parent }) =>
    '@odata.id' in data || '@odata.type' in data || 'Members@odata.count' in data || (!parent && hasExtendedInfo(data)),

  relations({ data }, found) {
    found.claim('Actions');
    // A resource such as the BIOS is read-only, and takes its changes at this other one.
    const settings = data['@Redfish.Settings'];
    if (isPlain(settings)) found.members('SettingsObject', asList(settings.SettingsObject));
    if (!Array.isArray(data.Members)) return;
    found.claim('Members');
    found.list('Members', 'main');
    found.members('Members', data.Members);
    const next = toText(data['Members@odata.nextLink']);
    if (next !== undefined && !found.has('next')) found.link('next', next);
  },

  forms: ({ data }, warn) => (isPlain(data.Actions) ? actionsIn(data.Actions, warn) : []),

  /** A PATCH that changed only some properties answers 200, with a message on each of the others. */
  objections: ({ data }) =>
    extendedInfoIn(data)
      .filter((message) => /^(?:Warning|Critical)$/.test(String(message.MessageSeverity ?? message.Severity)))
      .flatMap((message) => messageIn(message) ?? []),

  job({ data }) {
    const written = data.TaskState ?? data.JobState;
    if (typeof written !== 'string') return undefined;
    const messages = [...asList(data.Messages), data].flatMap((one) =>
      isPlain(one) ? (toText(one.Message) ?? []) : [],
    );
    const state = ENDED.get(written) ?? 'running';
    const hasFailed = state === 'succeeded' && data.TaskStatus === 'Critical';
    return { state: hasFailed ? 'failed' : state, message: messages.at(-1) };
  },
};

function hasExtendedInfo(data: Values): boolean {
  return Object.keys(data).some((key) => key.endsWith(EXTENDED_INFO));
}

/** The messages about an object and its properties, at any depth. */
function extendedInfoIn(object: Values): Values[] {
  return Object.entries(object).flatMap(([key, value]) => {
    if (key.endsWith(EXTENDED_INFO)) return asList(value).filter(isPlain);
    return isPlain(value) ? extendedInfoIn(value) : [];
  });
}

/** An action's key starts with `#`. Other keys, such as `Oem`, group more actions. */
function actionsIn(actions: Values, warn: Warn): WrittenForm[] {
  return Object.entries(actions).flatMap(([key, action]) => {
    if (!isPlain(action)) return [];
    if (!key.startsWith('#')) return actionsIn(action, warn);
    const name = key.slice(1);
    const href = toText(action.target);
    if (href === undefined) {
      warn('BROKEN_CONTROL', `The action "${name}" has no target and was skipped.`);
      return [];
    }
    const fields = Object.keys(action)
      .filter((annotation) => annotation.endsWith(ALLOWED))
      .map((annotation) => ({ name: annotation.slice(0, -ALLOWED.length), options: action[annotation] }));
    const aliases = [key, name.slice(name.lastIndexOf('.') + 1)];
    return impliedForm({ name, method: 'POST', href, title: action.title, fields, aliases }, warn);
  });
}
