import type { Resource, TrailStep } from '../../index.js';
import { variablesOf } from '../../support/uri-template.js';
import { before, parseUrl } from '../../support/url.js';
import { isTooDeepToEnter } from '../embedding.js';
import type { MapIndex } from '../map/map-index.js';
import type { MappedKind, Transition } from '../map/model.js';
import { withoutIds } from '../map/names.js';

/** A rel or an action, with the kind that has it. */
export interface KindTransition {
  kind: MappedKind;
  step: TrailStep;
  transition: Transition;
}

/** The transition that a recorded step takes from a kind, as a list of one or none. */
export function resolveStep(map: MapIndex, kind: MappedKind, { rel, action = '' }: TrailStep): KindTransition[] {
  if (rel === undefined) {
    const { actions } = map.membersOf(kind);
    const transition = actions.get(action) ?? actions.get(withoutIds(action, action.match(/\d+/g) ?? []));
    return transition ? [{ kind, step: { action: transition.name }, transition }] : [];
  }
  // The map leaves ids and the API's own origin out of its rels.
  const name = withoutIds(rel);
  const transition = map.findRel(kind, name) ?? map.findRel(kind, name.replace(/^https?:\/\/[^/]+/, ''));
  return transition ? [{ kind, step: { rel: transition.name }, transition }] : [];
}

/** A link or a form that a recorded response had. */
interface Control {
  source: KindTransition;
  /** A link has none, because a write with no form may go to it too. */
  method: string | undefined;
  isTemplate: boolean;
  /** Which paths it leads to, if its path has variables. */
  pathPattern: RegExp | undefined;
  /** The number of the latest response that had it. */
  lastSeen: number;
}

/** Controls by a part of their URL. Those that are alike are kept once, however many responses repeat them. */
type ControlsByUrl = Map<string, Map<string, Control>>;

// This takes the place of each variable, so that a template can be resolved as a URL.
const VARIABLE = '-relway-any-';

const withoutQuery = (url: string): string => before('?', before('#', url));

/** The links and forms in a recording's responses so far. They tell which rel or action a later request came from. */
export class SeenControls {
  readonly #map: MapIndex;
  readonly #linksByHref: ControlsByUrl = new Map();
  readonly #byPath: ControlsByUrl = new Map();
  /** Those with variables in their path, by the part of the path before the first. */
  readonly #byPathPrefix: ControlsByUrl = new Map();
  #responses = 0;

  constructor(map: MapIndex) {
    this.#map = map;
  }

  /** Adds the controls of a response, which is of one of these kinds. */
  addResponse(resource: Resource, kinds: MappedKind[]): void {
    this.#responses++;
    this.#addControlsOf(resource, kinds);
  }

  /** The transitions that could have made a request, the most recently seen first. */
  sourcesOf(method: string, url: string): KindTransition[] {
    const under = (controls: ControlsByUrl, key: string): Control[] => [...(controls.get(key)?.values() ?? [])];
    const path = withoutQuery(url);
    const prefixes = Array.from({ length: path.length + 1 }, (_, length) => path.slice(0, length));
    const withVariables = prefixes.flatMap((prefix) => under(this.#byPathPrefix, prefix));
    const controls = [...under(this.#byPath, path), ...withVariables.filter((one) => one.pathPattern?.test(path))];

    const exactLinks = under(this.#linksByHref, url);
    const links = controls.filter((control) => control.method === undefined);
    const templates = links.filter(({ isTemplate }) => isTemplate);
    const forms = controls.filter((control) => control.method === method);
    const ranks = method === 'GET' ? [exactLinks, [...forms, ...templates], links] : [forms, exactLinks, links];
    const best = ranks.find(({ length }) => length > 0) ?? [];
    return best.toSorted((a, b) => b.lastSeen - a.lastSeen).map(({ source }) => source);
  }

  #addControlsOf(resource: Resource, kinds: MappedKind[], depth = 0): void {
    const resolve = (step: TrailStep): KindTransition[] => kinds.flatMap((kind) => resolveStep(this.#map, kind, step));
    for (const { rel, href } of resource.links) if (rel !== 'self') this.#add(resolve({ rel }), { href }, resource.url);
    for (const action of resource.actions) this.#add(resolve({ action: action.name }), action, resource.url);
    if (isTooDeepToEnter(resource, depth)) return;
    for (const rel of resource.rels.filter(Boolean)) {
      const sources = resolve({ rel });
      const targets = sources.flatMap(({ transition }) => this.#map.targetsOf(transition));
      for (const copy of resource.embedded(rel)) {
        if (copy.self !== undefined) this.#add(sources, { href: copy.self }, resource.url);
        this.#addControlsOf(copy, targets, depth + 1);
      }
    }
  }

  #add(sources: KindTransition[], { href, method }: { href: string; method?: string }, base: string): void {
    const marked = href.replace(/\{[?&#][^}]*\}/g, '').replace(/\{[^}]*\}/g, VARIABLE);
    const path = withoutQuery(parseUrl(marked, base)?.href ?? marked);
    const literals = path.split(VARIABLE).map((text) => text.replace(/\W/g, '\\$&'));
    const pathPattern = literals.length > 1 ? new RegExp(`^${literals.join('/?[^/]*')}$`) : undefined;
    const isTemplate = variablesOf(href).length > 0;
    for (const source of sources) {
      const control = { source, method, isTemplate, pathPattern, lastSeen: this.#responses };
      const identity = JSON.stringify([source.kind.name, source.step, method, isTemplate, path]);
      const keep = (controls: ControlsByUrl, key: string): unknown =>
        controls.set(key, (controls.get(key) ?? new Map()).set(identity, control));
      if (pathPattern) keep(this.#byPathPrefix, path.slice(0, path.indexOf(VARIABLE)));
      else keep(this.#byPath, path);
      if (method === undefined) keep(this.#linksByHref, href);
    }
  }
}
