import type { Warning } from '../../index.js';
import type { MappedField, SkipReason } from '../map/model.js';
import type { Outline } from './outline.js';

/** The type that the server itself gives a resource. */
export interface Label {
  classes: string[];
  profile: string | undefined;
}

export const labelKey = ({ classes, profile }: Label): string => JSON.stringify([classes, profile]);

/** One thing that a rel or an action leads to. */
export interface LinkTarget {
  /** What to GET, if it can be read. */
  url: string | undefined;
  /** Why it cannot be read. An embedded resource with no `self` has no `url` and no reason. */
  skipReason: SkipReason | undefined;
  /** The segments of its path on a trusted origin, with `*` for a variable. */
  segments: string[] | undefined;
  variables: readonly string[];
  requiredVariables: readonly string[];
  /** What its link or its embedded copy says it is. */
  label: Label;
  /** The embedded copy, if it came as one. */
  copy?: Sample;
  deprecation?: string | undefined;
}

export interface SeenRel {
  targets: LinkTarget[];
  /** The document shows that it is a list, whatever its length. */
  isList: boolean;
  isSubEntity: boolean;
  uri: string | undefined;
}

export interface SeenAction {
  method: string;
  encoding: string | undefined;
  fields: MappedField[];
  isOpen: boolean;
  target: LinkTarget;
}

/** What a crawl keeps of a resource. Keeping the Resource would keep its whole document, however large, in memory. */
export interface Sample {
  /** Its `self`, and the URLs that it was read from. */
  addresses: string[];
  /** It was embedded in another document, so it may be a summary of the whole resource. */
  isCopy: boolean;
  format: string;
  label: Label;
  data: Outline;
  /** The slugs of its title and values, to recognise them in a URL. */
  words: Set<string>;
  /** A hash of properties such as `status`. */
  state: string | undefined;
  rels: Map<string, SeenRel>;
  actions: Map<string, SeenAction>;
  /** The optional format that it is in, if that is off. */
  unreadFormat: string | undefined;
  warnings: Warning[];
  /** Set when a response header says that it is going away. */
  deprecation: string | undefined;
}

export const SECTIONS = ['properties', 'rels', 'actions'] as const;

export type Section = (typeof SECTIONS)[number];

export function membersOf(sample: Sample, section: Section): ReadonlyMap<string, unknown> {
  return section === 'properties' ? (sample.data.properties ?? new Map()) : sample[section];
}
