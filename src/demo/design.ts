export const JSON_API = 'application/vnd.api+json';

/** Everything about the API that can change while its data stays the same. */
export interface Design {
  /** The prefix of every URL but the root's. */
  base: string;
  /** An earlier prefix that still redirects. */
  formerBase: string | undefined;
  pollSegment: string;
  writeMethod: 'POST' | 'PUT';
  bodyType: 'application/x-www-form-urlencoded' | 'application/json' | 'multipart/form-data' | typeof JSON_API;
  hiddenField: boolean;
  optionalField: boolean;
  requiredField: boolean;
  embeds: boolean;
  pageSize: number | undefined;
  servesSiren: boolean;
  servesJsonApi: boolean;
  createsLater: boolean;
}

export const firstDesign = ({ paged }: { paged: boolean }): Design => ({
  base: '',
  formerBase: undefined,
  pollSegment: 'questions',
  writeMethod: 'POST',
  bodyType: 'application/x-www-form-urlencoded',
  hiddenField: false,
  optionalField: false,
  requiredField: false,
  embeds: true,
  pageSize: paged ? 5 : undefined,
  servesSiren: true,
  servesJsonApi: false,
  createsLater: false,
});

/** The name of one change that the demo server can make to its API. */
export type DemoChangeName =
  | 'urls-redirect'
  | 'optional-field'
  | 'hidden-field'
  | 'hidden-field-gone'
  | 'optional-field-gone'
  | 'polls-move'
  | 'paging'
  | 'linked'
  | 'hal-forms'
  | 'async-create'
  | 'json'
  | 'multipart'
  | 'put'
  | 'urls-move'
  | 'required-field'
  | 'json-api';

/** One change that the demo server can make to its API while it runs. */
export interface DemoChange {
  /** What to pass to `evolve`. */
  readonly name: DemoChangeName;
  /** What happens, in a few words. */
  readonly title: string;
}

type Edit = (design: Design) => Partial<Design>;

/** This change is applied only by name, because a client absorbs it only if it has the format on. */
export const JSON_API_CHANGE: [DemoChange, Edit] = [
  { name: 'json-api', title: 'HAL-FORMS becomes JSON:API' },
  () => ({ servesJsonApi: true }),
];

/** The design that the server follows. JSON:API has no forms, so it overrides what only a form could tell a client. */
export function inEffect(design: Design): Design {
  if (!design.servesJsonApi) return design;
  return { ...design, writeMethod: 'POST', bodyType: JSON_API, hiddenField: false, embeds: true };
}

/**
 * The changes, in the order in which they are applied. Each breaks a hard-coded client at an earlier step of its work
 * than the one before. In the opposite order, the first break would hide all the others.
 */
export function changesFrom(first: Design): [DemoChange, Edit][] {
  const change = (name: DemoChangeName, title: string, edit: Edit): [DemoChange, Edit] => [{ name, title }, edit];
  return [
    change('urls-redirect', 'URLs move, with redirects', ({ base }) => ({ base: '/v2', formerBase: base })),
    change('optional-field', 'An optional field appears', () => ({ optionalField: true })),
    change('hidden-field', 'A hidden field appears', () => ({ hiddenField: true })),
    change('hidden-field-gone', 'The hidden field goes', () => ({ hiddenField: false })),
    change('optional-field-gone', 'The optional field goes', () => ({ optionalField: false })),
    change('polls-move', 'Poll URLs move, with no redirects', () => ({ pollSegment: 'polls' })),
    change('paging', first.pageSize ? 'Pages get shorter' : 'Paging appears', () => ({ pageSize: 4 })),
    change('linked', 'Embedded resources become links', () => ({ embeds: false })),
    change('hal-forms', 'Siren becomes HAL-FORMS', () => ({ servesSiren: false })),
    change('async-create', 'Creating a poll becomes asynchronous', () => ({ createsLater: true })),
    change('json', 'Form bodies become JSON', () => ({ bodyType: 'application/json' })),
    change('multipart', 'Form bodies become multipart', () => ({ bodyType: 'multipart/form-data' })),
    change('put', 'POST becomes PUT', () => ({ writeMethod: 'PUT' })),
    change('urls-move', 'URLs move behind a cached root, with no redirects', () => ({
      base: '/v3',
      formerBase: undefined,
    })),
    change('required-field', 'A required field appears', () => ({ requiredField: true })),
  ];
}
