import { addressOf, isLink, type Target } from '../../explore/groups.js';
import type { Place } from '../../explore/place.js';
import { targetsOf } from '../../explore/screen.js';
import { pageStep, stepToTarget } from '../../explore/steps.js';
import { isDelete, nameOfWrite, type Write } from '../../explore/write/write.js';
import { RelwayError, type Resource } from '../../index.js';
import { originOf, tryRequestUrl } from '../../support/url.js';
import type { Segment } from './address.js';
import { type Arrival, MAX_LATER_PAGES, type Navigator } from './navigator.js';
import { type Stop, trailOf } from './stop.js';

/** Where the page goes after a write: to its result, else to the nearest stop on the way that still exists. */
export async function arriveAfter(
  navigator: Navigator,
  { from, write, result }: { from: Stop; write: Write; result: Place | undefined },
): Promise<Arrival> {
  if (result && !(isDelete(write) && result.resource.self === undefined)) {
    const { self } = result.resource;
    const same = trailOf(from).findLast(({ place }) => self !== undefined && place.resource.self === self);
    const way = same ? same.way : { from, segment: await segmentToResult(navigator, from, result, write) };
    return { stop: navigator.hold(result, way) };
  }
  for (const stop of trailOf(from).reverse()) {
    const place = await navigator.walk.upToDate(stop.place);
    if (place === stop.place) return navigator.open(stop.address, undefined, {});
    if (place) return { stop: navigator.hold(place, stop.way) };
  }
  return navigator.open('', undefined, {});
}

/** A new resource is addressed as an item of its list where it is one, because its URL may move. */
async function segmentToResult(navigator: Navigator, from: Stop, { resource }: Place, write: Write): Promise<Segment> {
  const url = tryRequestUrl(resource.self);
  const origin = originOf(navigator.walk.connection.url);
  if (url === undefined || originOf(url) !== origin) return { kind: 'answer', action: nameOfWrite(write) };
  const listed = await findInList(from.place.resource, url).catch((error: unknown) => {
    // The write has succeeded, and its result can be addressed without the list.
    if (!(error instanceof RelwayError)) throw error;
  });
  return listed ?? { kind: 'path', path: url.slice(origin.length) };
}

async function findInList(list: Resource, url: string): Promise<Segment | undefined> {
  let page = await list.refresh();
  for (let turned = 0; ; turned++) {
    const isWanted = ({ member }: Target): boolean => (isLink(member) ? addressOf(member, page) : member.self) === url;
    const target = targetsOf(page).find(isWanted);
    const step = target && stepToTarget(target, {});
    // Only a step with `where` is searched for on later pages.
    if (step) return turned === 0 || step.where ? { kind: 'rel', step } : undefined;
    const next = pageStep(page, ['next']);
    if (!next || turned === MAX_LATER_PAGES) return undefined;
    const { rel, ...selector } = next;
    page = await page.follow(rel, selector);
  }
}
