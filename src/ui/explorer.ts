import type { Demo } from '../demo/index.js';
import type { ConnectionFacts } from '../explore/connection.js';
import { statusText } from '../explore/screen.js';
import { Walk } from '../explore/walk.js';
import { refuseWrites } from '../explore/write/refuse.js';
import { withContents } from '../explore/write/values.js';
import { isReadOnly, nameOfWrite, type Write } from '../explore/write/write.js';
import { type CallOptions, type ClientOptions, createClient, type Middleware } from '../index.js';
import { originOf } from '../support/url.js';
import type { ApiMap } from '../survey/index.js';
import type { About, Calls, FailureView, Notice, Screen, Sidebar, StopId, Submission } from './protocol.js';
import { Blocks } from './view/blocks.js';
import { changesBetween, newActions } from './view/changes.js';
import { membersAt, shownData } from './view/data.js';
import { failureView, type HintFor } from './view/failure.js';
import { formView } from './view/form.js';
import { formModel } from './view/form-model.js';
import { crawl, mapView } from './view/map.js';
import { previewView } from './view/preview.js';
import { rawView } from './view/raw.js';
import { addressesIn, crumbsOf, resourceView } from './view/resource.js';
import { LastRequest, programOf, trafficOf } from './view/sidebar.js';
import { toWrite } from './view/submission.js';
import { arriveAfter } from './walk/after-write.js';
import { visitKind } from './walk/kinds.js';
import { type Arrival, Navigator } from './walk/navigator.js';
import { type Stop, trailOf } from './walk/stop.js';

export interface ExplorerSettings {
  connection: ConnectionFacts & { options: Omit<ClientOptions, 'middleware'> & { middleware: Middleware[] } };
  /** What the page calls the API. */
  name: string;
  isReadOnly: boolean;
  hintFor?: HintFor;
  /** The demo's server, which the page can ask to change. */
  demo?: Demo | undefined;
}

type Request<Name extends keyof Calls> = Parameters<Calls[Name]>[0];
type Result<Name extends keyof Calls> = ReturnType<Calls[Name]>;

/** The calls of the page, each with the signal that fires when the page stops waiting. */
export type Handlers = {
  [Name in keyof Calls]: (request: Request<Name>, call: CallOptions) => Result<Name> | Promise<Result<Name>>;
};

/** One run of the web explorer: a client, its walk, and the answer to each call of the page. */
export class Explorer implements Handlers {
  readonly walk: Walk;
  readonly navigator: Navigator;
  readonly #settings: ExplorerSettings;
  readonly #lastRequest = new LastRequest();
  readonly #closed = new AbortController();
  #map: Promise<ApiMap> | undefined;

  constructor(settings: ExplorerSettings) {
    const { connection } = settings;
    const guards = settings.isReadOnly ? [refuseWrites(connection, '--read-only')] : [];
    const middleware = [...guards, this.#lastRequest.middleware, ...connection.options.middleware];
    this.walk = new Walk(createClient(connection.url, { ...connection.options, middleware }), connection);
    this.navigator = new Navigator(this.walk);
    this.#settings = settings;
  }

  async open({ address, near, isFresh }: Request<'open'>, call: CallOptions): Promise<Screen> {
    if (isFresh) this.navigator.outdateAll();
    return this.#screen(await this.navigator.open(address, this.navigator.find(near), call));
  }

  async follow({ stop, block, index, values }: Request<'follow'>, call: CallOptions): Promise<Screen> {
    const { navigator } = this;
    const from = this.stop(stop);
    const target = new Blocks(navigator, from).target(block, index);
    return this.#screen(
      await navigator.advance(from, navigator.segmentTo(from, target, Object.fromEntries(values)), call),
    );
  }

  async go({ url: typed }: Request<'go'>, call: CallOptions): Promise<Screen> {
    const url = this.navigator.urlOnRootOrigin(typed.trim());
    const root = await this.navigator.open('', undefined, call);
    if (!root.stop || url === this.walk.connection.url) return this.#screen(root);
    const path = url.slice(originOf(url).length);
    // A path that begins with two slashes would name a host.
    const segment = { kind: 'path', path: path.startsWith('//') ? url : path } as const;
    return this.#screen(await this.navigator.advance(root.stop, segment, call));
  }

  async refresh({ stop }: Request<'refresh'>, call: CallOptions): Promise<Screen> {
    const { place, way } = this.stop(stop);
    return this.#screen({ stop: this.navigator.hold(await this.walk.refresh(place, call), way) });
  }

  async discover({ stop }: Request<'discover'>, call: CallOptions): Promise<Screen> {
    const { place, way } = this.stop(stop);
    const found = await this.walk.discover(place, call);
    const names = newActions(place.resource, found.resource);
    const title = names.length > 0 ? `Discovered: ${names.join(', ')}` : 'The server describes no other actions';
    return this.#screen({ stop: this.navigator.hold(found, way) }, { tone: 'info', title, lines: [] });
  }

  rows({ stop, block, ...range }: Request<'rows'>): Result<'rows'> {
    return new Blocks(this.navigator, this.stop(stop)).rows(block, range);
  }

  members({ stop: id, path, from }: Request<'members'>): Result<'members'> {
    const stop = this.stop(id);
    return membersAt(shownData(stop.place.resource), path, from, addressesIn(this.navigator, stop));
  }

  raw({ stop }: Request<'raw'>): Result<'raw'> {
    return rawView(this.stop(stop).place.resource, this.walk.redact);
  }

  form({ stop, form }: Request<'form'>, call: CallOptions): Promise<Result<'form'>> {
    const { resource } = this.stop(stop).place;
    return formView(formModel(resource, form, call), resource);
  }

  async preview(submission: Submission, call: CallOptions): Promise<Result<'preview'>> {
    const { place } = this.stop(submission.stop);
    const write = await toWrite(place.resource, submission, this.walk.redact);
    return previewView(await this.walk.preview(place, write, call), this.walk.redact);
  }

  async submit(submission: Submission, call: CallOptions): Promise<Screen> {
    const from = this.stop(submission.stop);
    const write = await toWrite(from.place.resource, submission, this.walk.redact);
    if (write.kind !== 'submit' || !isReadOnly(write)) return this.#write(from, write);
    const { place = from.place } = await this.walk.write(from.place, write, call);
    const segment = { kind: 'search', action: write.action.name, values: withContents(write.values) } as const;
    return this.#screen({ stop: this.navigator.hold(place, { from, segment }) });
  }

  async map({ stop, isFresh }: Request<'map'>): Promise<Result<'map'>> {
    if (isFresh) this.#map = undefined;
    return mapView(await this.#crawl(), this.navigator.find(stop));
  }

  async visit({ kind }: Request<'visit'>, call: CallOptions): Promise<Screen> {
    return this.#screen(await visitKind(this.navigator, await this.#crawl(), kind, call));
  }

  async evolve({ address, near }: Request<'evolve'>): Promise<Screen> {
    const change = this.#settings.demo?.evolve();
    if (!change) throw new Error('The server has no change left to make.');
    this.#map = undefined;
    this.navigator.outdateAll();
    const earlier = this.navigator.find(near);
    const arrival = await this.navigator.open(address, earlier, {});
    const later = arrival.error === undefined ? arrival.stop : undefined;
    const changes = earlier && later ? changesBetween(earlier.place.resource, later.place.resource) : [];
    const lines = later && changes.length === 0 ? ['This resource looks the same as before.'] : [];
    return this.#screen(arrival, { tone: 'change', title: change.title, lines, changes });
  }

  stop(id: StopId): Stop {
    const stop = this.navigator.find(id);
    if (!stop) throw new Error('The explorer no longer holds this resource. Reload the page.');
    return stop;
  }

  explain(error: unknown): FailureView {
    return failureView(error, this.walk.redact, this.#settings.hintFor);
  }

  /** The requests so far, and the program that leads to a stop. */
  sidebar(id: StopId | undefined): Partial<Sidebar> {
    const stop = this.navigator.find(id);
    return { ...trafficOf(this.walk, this.#lastRequest), ...(stop && programOf(this.walk, stop)) };
  }

  async close(): Promise<void> {
    this.#closed.abort();
    await this.walk.api.close();
  }

  /** A write takes no signal: it goes on when its page is closed, so that the walk learns what became of it. */
  async #write(from: Stop, write: Write): Promise<Screen> {
    const { walk } = this;
    if (this.#settings.isReadOnly) throw new Error('The explorer was started with --read-only, so it sends no write.');
    const request = await walk.preview(from.place, write);
    walk.places.splice(0, Infinity, ...trailOf(from).map(({ place }) => place));
    try {
      const { answer, place } = await walk.write(from.place, write);
      const title = `${nameOfWrite(write)}: ${statusText(answer.status)}`;
      const lines = place ? [] : answer.warnings.map(String);
      const arrival = await arriveAfter(this.navigator, { from, write, result: place });
      return this.#screen(arrival, { tone: 'success', title, lines });
    } finally {
      this.#lastRequest.pin(walk, request);
    }
  }

  #crawl(): Promise<ApiMap> {
    this.#map ??= crawl(this.#settings.connection, this.#closed.signal).catch((error: unknown) => {
      this.#map = undefined;
      throw error;
    });
    return this.#map;
  }

  #screen(arrival: Arrival, notice?: Notice): Screen {
    const { name, isReadOnly, demo } = this.#settings;
    const about: About = { name, isReadOnly, changesLeft: demo?.changes.length };
    const shared = { about, notice, stop: arrival.stop?.id, crumbs: arrival.stop ? crumbsOf(arrival.stop) : [] };
    if (!('address' in arrival))
      return { ...shared, address: arrival.stop.address, resource: resourceView(this.navigator, arrival.stop) };
    const failure = this.explain(arrival.error);
    if (failure.response && failure.url) this.#lastRequest.pinRead(this.walk, failure.url);
    return { ...shared, address: arrival.address, failure };
  }
}
