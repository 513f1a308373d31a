import { hasWhole, isWebPage, mediaTypeOf } from '../../explore/follow.js';
import { pageText } from '../../explore/page-text.js';
import { type Place, runsOf } from '../../explore/place.js';
import { describeBody, repeatsControl, statusText } from '../../explore/screen.js';
import { dataOf, labelOf } from '../../explore/steps.js';
import { byteSize } from '../../explore/text.js';
import type { Action, Resource } from '../../index.js';
import { isSafeMethod } from '../../support/http-syntax.js';
import { isPagingRel } from '../../support/rel-names.js';
import { isPlain } from '../../support/values.js';
import type { ActionView, Crumb, ResourceView } from '../protocol.js';
import type { Segment } from '../walk/address.js';
import type { Navigator } from '../walk/navigator.js';
import { isAnswer, isPageTurn, type Stop, trailOf } from '../walk/stop.js';
import { Blocks } from './blocks.js';
import { type AddressAt, dataTree, shownData } from './data.js';
import { isEditForm } from './form-model.js';

const MAX_PAGE_TEXT_LENGTH = 20_000;
const MAX_WARNINGS = 50;

export const isImage = (resource: Resource): boolean =>
  /^image\/(?:png|jpeg|gif|webp|avif|bmp|x-icon|vnd\.microsoft\.icon|svg\+xml)$/.test(mediaTypeOf(resource));

function labelOfSegment(segment: Segment | undefined): string {
  if (!segment) return 'root';
  if (segment.kind === 'rel') return labelOf(segment.step);
  if (segment.kind === 'data') return segment.path.join('.');
  return segment.kind === 'path' ? segment.path : `${segment.action}()`;
}

/** The trail of rels. A run of pages is one crumb, such as `next ×3`. */
export function crumbsOf(stop: Stop): Crumb[] {
  const trail = trailOf(stop);
  let end = 0;
  return runsOf(trail.map(({ way }) => labelOfSegment(way?.segment))).flatMap(([label, count]) => {
    end += count;
    const run = trail.slice(end - count, end).map(({ address }) => ({ label, address }));
    return count > 1 && isPagingRel(label) ? { ...(run.at(-1) as Crumb), label: `${label} ×${count}` } : run;
  });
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

const isOpen = (action: Action): boolean =>
  action.method !== 'DELETE' && action.jsonSchema().additionalProperties === true;

/** It has no form for a write, or only one whose fields were guessed, and the server has not been asked yet. */
function mayLackForms({ resource, move }: Place): boolean {
  const writes = resource.actions.filter(({ method }) => !isSafeMethod(method));
  return move.kind !== 'discover' && (writes.length === 0 || writes.some(isOpen));
}

function wordsOf(page: Resource, redact: (text: string) => string): string | undefined {
  const text = redact(pageText(page.text()).join('\n'));
  return text.length > MAX_PAGE_TEXT_LENGTH ? `${text.slice(0, MAX_PAGE_TEXT_LENGTH)}…` : text || undefined;
}

function titleOf({ place: { resource }, way }: Stop): string {
  const { name, title, label } = dataOf(resource);
  const named = [resource.title, title, name, label].find((text) => typeof text === 'string' && text.trim() !== '');
  return (named as string | undefined) ?? (way && isPageTurn(way) ? titleOf(way.from) : labelOfSegment(way?.segment));
}

export function resourceView(navigator: Navigator, stop: Stop): ResourceView {
  const { resource } = stop.place;
  const { status, format, isEmbedded } = resource;
  const blocks = new Blocks(navigator, stop);
  const blockViews = blocks.views();
  const content = contentOf(resource);
  const data = content || format === 'empty' ? undefined : shownData(resource);
  const isInTable = Array.isArray(data) ? () => blockViews.length > 0 : repeatsControl(resource);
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
      data === undefined || (isPlain(data) && !hasMembers)
        ? undefined
        : dataTree(data, addressesIn(navigator, stop), isInTable),
    content,
    pageText: format === 'html' ? wordsOf(resource, navigator.walk.redact) : undefined,
    blocks: blockViews,
    pages: blocks.pages,
    actions: actionsOf(resource, hasUrl && hasMembers && !isList && format !== 'html'),
    canRefresh: hasUrl,
    canDiscover: hasUrl && !content && format !== 'html' && mayLackForms(stop.place),
  };
}
