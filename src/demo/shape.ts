/** Everything about the API that can change while its data stays the same. */
export interface Shape {
  /** The prefix of every URL but the root's. */
  base: string;
  /** An earlier prefix that still redirects. */
  formerBase: string | undefined;
  pollSegment: string;
  writeMethod: 'POST' | 'PUT';
  bodyType: 'application/x-www-form-urlencoded' | 'application/json' | 'multipart/form-data';
  hiddenField: boolean;
  optionalField: boolean;
  requiredField: boolean;
  embeds: boolean;
  pageSize: number | undefined;
  servesSiren: boolean;
  createsLater: boolean;
}

export const firstShape = (paged: boolean): Shape => ({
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
  | 'required-field';

/** One change that the demo server can make to its API while it runs. */
export interface DemoChange {
  /** What to pass to `evolve`. */
  readonly name: DemoChangeName;
  /** What happens, in a few words. */
  readonly title: string;
}

type Edit = (shape: Shape) => Partial<Shape>;

/**
 * In the order in which they are applied. The gentlest come first and each later one stops a hard-coded client
 * sooner in its work, so that one early break does not hide all the others.
 */
export function changesFrom(first: Shape): [DemoChange, Edit][] {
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
