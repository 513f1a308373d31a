// Members are kept in lists sorted by name rather than in objects, because a server may name one `__proto__`.

/** The version of the map format that this release writes. */
export const MAP_VERSION = 1;

export const JSON_TYPES = ['array', 'bigint', 'boolean', 'null', 'number', 'object', 'string'] as const;

export const SKIP_REASONS = {
  budget: 'the page budget ran out',
  'needs-values': 'it needs values',
  unauthorized: 'access was refused (401 or 403)',
  untrusted: 'its origin is not trusted',
  'not-http': 'it is not an http or https link',
  'not-get': 'it does not take GET',
  'not-hypermedia': 'its media type holds no links',
  'html-page': 'it is an anchor or a form on an HTML page',
  empty: 'the list is empty',
  broken: 'the link is broken',
  unreachable: 'the server was busy or did not answer',
} as const;

export const PROBLEM_CODES = ['broken-link', 'deprecated', 'spec-violation', 'format-off'] as const;

/** Why a crawl did not read what a rel or a GET action leads to. */
export type SkipReason = keyof typeof SKIP_REASONS;

/** The structure of a JSON value, without the value. */
export interface Shape {
  /** Every type that was seen. `bigint` is an integer beyond 2^53. */
  types: (typeof JSON_TYPES)[number][];
  /** An object's properties. */
  properties?: MappedProperty[];
  /** An object's values under keys that are data, such as ids. */
  values?: Shape;
  /** An array's members. Absent when every array was empty. */
  items?: Shape;
}

/** What rels, actions, fields and properties have in common. */
export interface Named {
  name: string;
  /** Some samples lacked it. */
  sometimes?: true;
  /** The samples that had it were exactly those in these of the kind's states. */
  inStates?: string[];
}

/** One property of `data`. */
export interface MappedProperty extends Named, Shape {}

/** What a rel and an action have in common. */
export interface Transition extends Named {
  /** The paths of its URLs, with `*` for each segment that may be data. */
  paths?: string[];
  /** The variables of its URI template. */
  variables?: string[];
  /** Those of them that must be given. */
  requiredVariables?: string[];
  /** The kinds that it led to. */
  to?: string[];
  unvisited?: SkipReason;
}

/** What embedded copies leave out of the full resource. */
export type Omissions = Partial<Record<'properties' | 'rels' | 'actions', string[]>>;

/** One rel of a kind. */
export interface MappedRel extends Transition {
  /** What its CURIE expands to. */
  uri?: string;
  /** It holds any number of resources. */
  list?: true;
  /** How its resources came. */
  as?: ('embedded' | 'linked')[];
  copiesOmit?: Omissions;
}

/** One input of an action. */
export interface MappedField extends Named {
  /** An HTML input type. */
  type: string;
  required?: true;
  /** The server always gave a default, or made the field read-only. */
  prefilled?: true;
  multiple?: true;
  /** It offers choices, which are not recorded. */
  choices?: true;
}

/** One action of a kind. */
export interface MappedAction extends Transition {
  methods: string[];
  /** The media types of its body. */
  encodings?: string[];
  fields: MappedField[];
  /** It takes any values, as a JSON:API write does. Its `fields` are then only those that were seen. */
  open?: true;
}

/** One kind of resource. */
export interface MappedKind {
  name: string;
  classes?: string[];
  profile?: string;
  formats: string[];
  /** Only embedded copies could be read, and they may lack members. */
  partial?: true;
  /** A four-letter hash for each state that its samples were in, by properties such as `status`. */
  states?: string[];
  data: Shape;
  rels: MappedRel[];
  actions: MappedAction[];
}

/** A broken link, a deprecation, a spec violation, or a document whose format was off. */
export interface MapProblem {
  code: (typeof PROBLEM_CODES)[number];
  /** The name of the kind that has it. */
  kind: string;
  message: string;
}

/** What an API offers, with none of its data. */
export interface ApiMap {
  /** The version of the format. */
  relwayMap: typeof MAP_VERSION;
  /** The name of the root document's kind. */
  root: string;
  /** The crawl read the links that conventions find in plain JSON. relway 0.1.0 did not. */
  conventions?: true;
  /** The crawl wanted more pages than its budget allowed. */
  endedAtBudget?: true;
  kinds: MappedKind[];
  problems: MapProblem[];
}
