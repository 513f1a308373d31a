import { type Columns, itemColumns, rankedNames } from '../../explore/columns.js';
import { addressOf, isLink, sizeOfGroup, type Target } from '../../explore/groups.js';
import { type Block, blocksOf, describeItem, describeLink } from '../../explore/screen.js';
import { pageStep } from '../../explore/steps.js';
import { spellValue, variableFields } from '../../explore/write/fields.js';
import type { Link, Resource } from '../../index.js';
import { isPagingRel } from '../../support/rel-names.js';
import { originOf, tryRequestUrl } from '../../support/url.js';
import type { BlockView, Crumb, LinkView, Row, Rows } from '../protocol.js';
import type { Navigator } from '../walk/navigator.js';
import type { Stop } from '../walk/stop.js';
import { isWebUrl } from './data.js';

/** The page asks for rows in runs of this many. */
const ROWS_AT_ONCE = 50;
const MAX_CELL_LENGTH = 200;
// Finding what tells an item apart reads the whole list. In a longer one, that waits until the item is opened.
const MAX_MARKED = 100;

const PAGES = { First: ['first'], Previous: ['prev', 'previous'], Next: ['next'], Last: ['last'] };

const isTemplated = ({ member }: Target): boolean => isLink(member) && member.variables.length > 0;

/** A template needs inputs, which a table has no room for. */
const isTable = ({ group, isTable, targets }: Block): boolean =>
  isTable || (group !== undefined && !targets.some(isTemplated));

/** The links and items of one stop, as rows that are made only when the page asks for them. */
export class Blocks {
  readonly #navigator: Navigator;
  readonly #stop: Stop;
  readonly #resource: Resource;
  readonly #blocks: Block[];
  readonly pages: Crumb[];

  constructor(navigator: Navigator, stop: Stop) {
    this.#navigator = navigator;
    this.#stop = stop;
    this.#resource = stop.place.resource;
    const blocks = blocksOf(this.#resource);
    this.pages = blocks.some(isTable) ? this.#findPages() : [];
    const isInPager = ({ group }: Target): boolean => this.pages.length > 0 && isPagingRel(group.name);
    this.#blocks = blocks
      .map((block) => (block.group ? block : { ...block, targets: block.targets.filter((one) => !isInPager(one)) }))
      .filter(({ targets }) => targets.length > 0);
  }

  views(): BlockView[] {
    return this.#blocks.map((block, i) => ({
      title: block.group?.name ?? 'Links',
      columns: this.#columnsOf(block),
      ...this.rows(i, { from: 0, filter: '' }),
    }));
  }

  target(block: number, index: number): Target {
    const target = this.#blocks[block]?.targets[index];
    if (!target) throw new Error('The resource has no such link or item.');
    return target;
  }

  rows(number: number, { from, filter }: { from: number; filter: string }): Rows {
    const block = this.#blocks[number];
    if (!block) throw new Error('The resource has no such list.');
    const columns = this.#columnsOf(block);
    const wanted = filter.toLowerCase();
    const matches = (target: Target): boolean =>
      this.#cellsOf(target, columns ?? []).some((cell) => cell.toLowerCase().includes(wanted));
    const indexes = [...block.targets.keys()].filter((index) => !filter || matches(block.targets[index] as Target));
    const rows = indexes.slice(from, from + ROWS_AT_ONCE).map((index): Row => {
      const target = block.targets[index] as Target;
      const content = columns ? { cells: this.#cellsOf(target, columns) } : { link: this.#linkView(target) };
      return { index, address: this.#addressOf(target, index), ...content };
    });
    return { count: indexes.length, rows };
  }

  #findPages(): Crumb[] {
    return Object.entries(PAGES).flatMap(([label, rels]) => {
      const step = pageStep(this.#resource, rels);
      return step ? { label, address: this.#navigator.addressAfter(this.#stop, { kind: 'rel', step }) } : [];
    });
  }

  #addressOf(target: Target, index: number): string | undefined {
    const { group, member } = target;
    if (isLink(member) && !this.#canFollow(member)) return undefined;
    const segment =
      sizeOfGroup(group) > MAX_MARKED
        ? ({ kind: 'rel', step: { rel: group.name, index } } as const)
        : this.#navigator.segmentTo(this.#stop, target);
    return this.#navigator.addressAfter(this.#stop, segment);
  }

  #canFollow(link: Link): boolean {
    const hasOtherScheme = /^\s*(?!https?:)[a-z][a-z\d+.-]*:/i.test(link.href);
    return !hasOtherScheme && (link.templated || tryRequestUrl(addressOf(link, this.#resource)) !== undefined);
  }

  readonly #shorten = (url: string): string => {
    const origin = originOf(this.#navigator.walk.connection.url);
    return url.startsWith(`${origin}/`) ? url.slice(origin.length) : url;
  };

  #valuesOf({ member }: Target): Columns {
    if (!isLink(member)) return itemColumns(member, this.#shorten);
    const description = describeLink(member);
    return new Map([...(description ? [['title', description] as const] : []), ['URL', this.#shorten(member.href)]]);
  }

  #columnsOf(block: Block): string[] | undefined {
    if (!isTable(block)) return undefined;
    const sample = [...block.targets.slice(0, ROWS_AT_ONCE), ...block.targets.slice(-5)];
    return rankedNames(sample.map((target) => this.#valuesOf(target)));
  }

  #cellsOf(target: Target, columns: string[]): string[] {
    const values = this.#valuesOf(target);
    // Secrets are hidden before the cut, which could leave a part of one unrecognised.
    const spell = (value: unknown): string => this.#navigator.walk.redact(spellValue(value)).slice(0, MAX_CELL_LENGTH);
    return columns.map((name) => (values.has(name) ? spell(values.get(name)) : ''));
  }

  #linkView({ group, member }: Target): LinkView {
    const docs = isLink(member) && sizeOfGroup(group) > 1 ? member.profile : undefined;
    const shared = { rel: group.name, docs: [docs, this.#resource.docs(group.rel)].find(isWebUrl) };
    if (!isLink(member)) {
      const href = this.#shorten(member.self ?? '');
      return { ...shared, href, description: describeItem(member), deprecation: undefined, variables: [] };
    }
    const { href, deprecation, templated } = member;
    return {
      ...shared,
      href: this.#shorten(href),
      description: describeLink({ ...member, deprecation: undefined }),
      deprecation: deprecation === undefined ? undefined : { url: isWebUrl(deprecation) ? deprecation : undefined },
      variables: templated ? variableFields(href).map(({ name, required }) => ({ name, required })) : [],
    };
  }
}
