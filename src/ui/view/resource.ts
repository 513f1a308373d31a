import { indentJson } from '../../explore/exact.js';
import { hasWhole, isWebPage, mediaTypeOf } from '../../explore/follow.js';
import { describeBody, statusText } from '../../explore/screen.js';
import { dataOf, labelOf } from '../../explore/steps.js';
import { byteSize } from '../../explore/text.js';
import { REDACTED } from '../../explore/write/secrets.js';
import type { Resource } from '../../index.js';
import { isSafeMethod } from '../../support/http-syntax.js';
import { looksSecret } from '../../support/secrets.js';
import { isPlain } from '../../support/values.js';
import type { ActionView, Crumb, RawView, ResourceView } from '../protocol.js';
import { isPagingRel } from '../survey.js';
import type { Segment } from '../walk/address.js';
import type { Navigator } from '../walk/navigator.js';
import { isAnswer, type Stop, trailOf } from '../walk/stop.js';
import { Blocks } from './blocks.js';
import { type AddressAt, dataTree, shownData } from './data.js';
import { isEditForm } from './form-model.js';

const MAX_RAW_LENGTH = 300_000;
const MAX_WARNINGS = 50;

export const isImage = (resource: Resource): boolean =>
  /^image\/(?:png|jpeg|gif|webp|avif|bmp|x-icon|vnd\.microsoft\.icon|svg\+xml)$/.test(mediaTypeOf(resource));

export function labelOfSegment(segment: Segment | undefined): string {
  if (!segment) return 'root';
  if (segment.kind === 'rel') return labelOf(segment.step);
  if (segment.kind === 'data') return segment.path.join('.');
  return segment.kind === 'path' ? segment.path : `${segment.action}()`;
}

/** The trail of rels. A run of pages is one crumb, such as `next ×3`. */
export function crumbsOf(stop: Stop): Crumb[] {
  const crumbs: Crumb[] = [];
  let run = { rel: '', length: 0 };
  for (const { address, way } of trailOf(stop)) {
    const rel = way?.segment.kind === 'rel' && isPagingRel(way.segment.step.rel) ? way.segment.step.rel : '';
    run = { rel, length: rel && rel === run.rel ? run.length + 1 : 1 };
    if (run.length > 1) crumbs.pop();
    crumbs.push({ address, label: run.length > 1 ? `${rel} ×${run.length}` : labelOfSegment(way?.segment) });
  }
  return crumbs;
}

export function addressesIn(navigator: Navigator, stop: Stop): AddressAt {
  return (path) => navigator.addressAfter(stop, { kind: 'data', path });
}

function contentOf(resource: Resource): ResourceView['content'] {
  const { format } = resource;
  if (format !== 'binary' && format !== 'text') return undefined;
  const description = `${byteSize(resource.bytes().length)} of ${mediaTypeOf(resource) || 'unknown type'}`;
  if (isImage(resource)) return { kind: 'image', description };
  return { kind: format, description: isWebPage(resource) ? describeBody(resource) : description };
}

function actionsOf(resource: Resource, canEdit: boolean): ActionView[] {
  const views = resource.actions.map(({ name, title, method }, form): ActionView => {
    return { form, name, title, method, isSafe: isSafeMethod(method) };
  });
  if (!canEdit || resource.actions.some((action) => isEditForm(action, resource))) return views;
  return [...views, { form: 'edit', name: 'update', title: 'Edit the data', method: 'EDIT', isSafe: false }];
}

function titleOf({ place: { resource }, way }: Stop): string {
  const { name, title, label } = dataOf(resource);
  const named = [resource.title, title, name, label].find((text) => typeof text === 'string' && text.trim() !== '');
  const isPage = way?.segment.kind === 'rel' && isPagingRel(way.segment.step.rel);
  return (named as string | undefined) ?? (isPage ? titleOf(way.from) : labelOfSegment(way?.segment));
}

export function resourceView(navigator: Navigator, stop: Stop): ResourceView {
  const { resource } = stop.place;
  const { status, format, isEmbedded } = resource;
  const blocks = new Blocks(navigator, stop);
  const blockViews = blocks.views();
  const content = contentOf(resource);
  const data = content || format === 'empty' ? undefined : shownData(resource);
  const hasUrl = (!isEmbedded || hasWhole(resource)) && !isAnswer(stop);
  const hasMembers = isPlain(data) && Object.keys(data).length > 0;
  const isList = blocks.pages.length > 0 || (resource.actions.length > 0 && blockViews.some(({ columns }) => columns));
  return {
    stop: stop.id,
    title: titleOf(stop),
    url: isEmbedded || status === 201 ? (resource.self ?? resource.url) : resource.url,
    status: isEmbedded ? undefined : { code: status, text: statusText(status) },
    facts: [
      content ? mediaTypeOf(resource) : format,
      ...resource.classes,
      resource.stale ? 'stale copy' : resource.fromCache ? 'from the cache' : '',
    ].filter(Boolean),
    warnings: [...new Set(resource.warnings.map(String))].slice(0, MAX_WARNINGS),
    data:
      data === undefined || (isPlain(data) && !hasMembers) ? undefined : dataTree(data, addressesIn(navigator, stop)),
    content,
    blocks: blockViews,
    pages: blocks.pages,
    actions: actionsOf(resource, hasUrl && hasMembers && !isList && format !== 'html'),
    canRefresh: hasUrl,
    canDiscover: hasUrl && !content && resource.actions.every(({ method }) => isSafeMethod(method)),
  };
}

export function rawView(resource: Resource, redact: (text: string) => string): RawView {
  const headers = [...resource.headers].map(([name, value]): [string, string] => [
    name,
    looksSecret(name) ? REDACTED : value,
  ]);
  if (resource.format === 'binary') return { headers, text: undefined, isCut: false };
  const text = resource.text();
  const shown = redact((text.length <= MAX_RAW_LENGTH && indentJson(text)) || text);
  return { headers, text: shown.slice(0, MAX_RAW_LENGTH), isCut: shown.length > MAX_RAW_LENGTH };
}
