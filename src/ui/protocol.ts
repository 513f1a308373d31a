// What the page and the local server say to each other. The page imports only these types.

/** Names one state of one resource that the server holds for the page. */
export type StopId = string;

/** What stays the same during a run. */
export interface About {
  /** The root's host, or the saved API's name. */
  name: string;
  isReadOnly: boolean;
  /** Present for the demo: the changes that its server can still make. */
  changesLeft?: number | undefined;
}

export interface Crumb {
  label: string;
  address: string;
}

/** One value of a resource's data. A list or an object brings its first members, and `members` gives more. */
export interface DataNode {
  key: string;
  kind: 'string' | 'number' | 'boolean' | 'null' | 'list' | 'object';
  text?: string;
  /** Where a click leads, if the text is an http or https URL. */
  address?: string | undefined;
  count?: number;
  members?: DataNode[] | undefined;
}

/** A link or an embedded item, by its position in its block. */
export interface Row {
  index: number;
  /** Absent if it cannot be followed, as with a `javascript:` or `ws:` link. */
  address: string | undefined;
  /** In a table, one text for each column. */
  cells?: string[];
  link?: LinkView;
}

export interface LinkView {
  rel: string;
  href: string;
  description: string;
  /** An http or https URL. */
  docs: string | undefined;
  deprecation: { url: string | undefined } | undefined;
  variables: { name: string; required: boolean }[];
}

export interface Rows {
  /** How many rows there are, or how many pass the filter. */
  count: number;
  rows: Row[];
}

/** A list of links, or a table. It brings its first rows, and `rows` gives more. */
export interface BlockView extends Rows {
  title: string;
  /** Absent for a list of links. */
  columns: string[] | undefined;
}

export interface ActionView {
  /** Its position among the resource's actions, or `edit` for a change of the data with no form. */
  form: FormId;
  name: string;
  title: string | undefined;
  method: string;
  isSafe: boolean;
}

export type FormId = number | 'edit';

export interface ResourceView {
  stop: StopId;
  title: string;
  url: string;
  /** Absent for an embedded copy. */
  status: { code: number; text: string } | undefined;
  /** Its format, its classes and whether the cache gave it. */
  facts: string[];
  warnings: string[];
  data: DataNode | undefined;
  /** A body that is not data. */
  content: { kind: 'image' | 'binary' | 'text'; description: string } | undefined;
  /** The words of an HTML page. */
  pageText: string | undefined;
  blocks: BlockView[];
  pages: Crumb[];
  actions: ActionView[];
  canRefresh: boolean;
  canDiscover: boolean;
}

export interface FailureView {
  title: string;
  message: string;
  advice: string | undefined;
  /** The URL whose request failed. */
  url?: string | undefined;
  /** An error response. */
  response?: RawView | undefined;
  faults: { field: string; message: string }[];
  /** What might get past it: sending without the form's checks, reading the resource again, or downloading it. */
  remedy: 'force' | 'refresh' | 'download' | undefined;
}

export interface RequestView {
  method: string;
  url: string;
  status: number | undefined;
  /** In milliseconds. */
  timings: { wait: number; download: number; parse: number; total: number } | undefined;
  /** Such as `cache hit`. */
  remark: string | undefined;
}

/** What stands beside the resource. */
export interface Sidebar {
  program: string | undefined;
  /** The environment variables that the program reads. */
  variables: string[];
  curl: string | undefined;
  /** The latest first. */
  requests: RequestView[];
  totals: string;
}

export interface Notice {
  tone: 'success' | 'info' | 'change';
  title: string;
  lines: string[];
  changes?: Change[];
}

export interface Change {
  subject: string;
  before: string | undefined;
  after: string | undefined;
}

/** All that the page shows at one address: a resource, or why there is none. */
export interface Screen {
  about: About;
  address: string;
  /** The last stop that was reached. */
  stop: StopId | undefined;
  crumbs: Crumb[];
  resource?: ResourceView;
  failure?: FailureView;
  notice?: Notice | undefined;
}

export interface FieldView {
  name: string;
  label: string;
  /** An HTML input type, or `textarea`, `json` or `choice`. */
  control: string;
  isList: boolean;
  required: boolean;
  readOnly: boolean;
  /** What it holds at first. */
  texts: string[];
  choices: { text: string; label: string }[] | undefined;
  /** Linked choices may be one page of many, so another value may be typed. */
  isOpen: boolean;
  hint: string;
  placeholder: string | undefined;
  min: string | undefined;
  max: string | undefined;
  step: number | undefined;
}

export interface FormView {
  target: string;
  /** It changes the resource through `update`. */
  isEdit: boolean;
  /** The server has not said which fields it takes, so values are typed as JSON. */
  listsNoFields: boolean;
  fields: FieldView[];
}

/** What the user put into one field. Fields that were left alone have no entry. */
export interface Entry {
  /** Its position in `FormView.fields`. */
  field: number;
  texts: string[];
  files: { name: string; type: string; base64: string }[];
}

export interface Submission {
  stop: StopId;
  form: FormId;
  entries: Entry[];
  /** A JSON object of values that the form does not list. */
  more?: string | undefined;
  /** Send what the form does not allow. */
  force?: boolean | undefined;
}

export interface PreviewView {
  method: string;
  /** The request line, the headers and the body. */
  lines: string[];
  warnings: string[];
}

export interface RawView {
  headers: [string, string][];
  /** Absent for a binary body. */
  text: string | undefined;
  isCut: boolean;
}

export interface MapView {
  width: number;
  height: number;
  boxes: { kind: string; x: number; y: number; width: number; height: number; lines: string[]; hasProblems: boolean }[];
  arrows: { path: string; x: number; y: number; width: number; label: string; text: string; isBack: boolean }[];
  /** The kind of the current resource. */
  here: string | undefined;
  summary: string;
  problems: string[];
}

type At = { stop: StopId };

/** Each call, as a function from what the page sends to what it gets. */
export interface Calls {
  /** `near` is a stop on the way or at the address. With `isFresh`, the whole route is walked again all the same. */
  open(request: { address: string; near?: StopId | undefined; isFresh?: boolean | undefined }): Screen;
  follow(request: At & { block: number; index: number; values: [string, string][] }): Screen;
  go(request: { url: string }): Screen;
  refresh(request: At): Screen;
  discover(request: At): Screen;
  rows(request: At & { block: number; from: number; filter: string }): Rows;
  members(request: At & { path: number[]; from: number }): DataNode[];
  raw(request: At): RawView;
  form(request: At & { form: FormId }): FormView;
  preview(request: Submission): PreviewView;
  submit(request: Submission): Screen;
  map(request: { stop?: StopId | undefined; isFresh?: boolean | undefined }): MapView;
  visit(request: { kind: string }): Screen;
  evolve(request: { address: string; near?: StopId | undefined }): Screen;
}

/** The answer to a call. `requests` and `curl` change with any call, also with one that fails. */
export type Answer<Result> = ({ result: Result } | { failure: FailureView }) & { sidebar?: Partial<Sidebar> };
