import { hasWhole, mediaTypeOf } from '../../explore/follow.js';
import { mayHaveHiddenActions, statusText } from '../../explore/screen.js';
import { grouped } from '../../explore/text.js';
import type { Resource } from '../../index.js';
import { originOf } from '../../support/url.js';
import { styleFor } from '../terminal/style.js';
import { cut, cutMiddle, sizeOf, widthOf } from '../terminal/width.js';
import { actionSections } from './actions.js';
import { dataOverview, dataSections } from './data.js';
import type { Canvas, Section } from './section.js';
import { spell } from './table.js';
import { targetOverview, targetSections } from './targets.js';

// A heading, and a table's head with two rows.
const MIN_SECTION_LINES = 4;

interface Screen {
  lines: string[];
  /** The lines that did not fit, which are drawn as they are asked for. */
  rest: Iterable<string> | undefined;
}

export function canvasFor(resource: Resource, redact: (text: string) => string): Canvas {
  const { width } = sizeOf(process.stdout);
  return { width, style: styleFor(process.stdout), origin: originOf(resource.url), redact };
}

function drawTop(resource: Resource, { width, style, redact, isInteractive }: Canvas): string[] {
  const { status, isEmbedded, title, classes, format } = resource;
  const state = isEmbedded ? 'embedded' : statusText(status);
  const address = isEmbedded
    ? (resource.self ?? `in ${resource.url}`)
    : (status === 201 && resource.self) || resource.url;
  const paint = isEmbedded || status >= 300 ? (status < 400 ? style.yellow : style.red) : style.green;
  const name = title ? cut(spell(title), width) : '';
  const facts = [
    classes.join(' '),
    format === 'text' || format === 'binary' ? mediaTypeOf(resource) : format,
    resource.stale ? 'stale copy' : resource.fromCache && 'from the cache',
    hasWhole(resource) && 'refresh reads it whole',
  ];
  const known = facts.filter(Boolean).join(' · ') || format;
  const hints =
    isInteractive && mayHaveHiddenActions(resource) ? [' · no action: try discover', ' · try discover'] : [''];
  const remarks = hints.map((hint) => spell(known + hint));
  const remarkWithin = (room: number): string | undefined => remarks.find((remark) => widthOf(remark) + 2 <= room);
  const where = cutMiddle(spell(redact(address)), width - state.length - 2);
  const first = `${paint(state)}  ${where}`;
  const beside = name ? undefined : remarkWithin(width - widthOf(`${state}  ${where}`));
  if (beside) return [`${first}  ${style.dim(beside)}`];
  const room = width - widthOf(name);
  return [first, style.bold(name) + style.dim(cut(`${name && '  '}${remarkWithin(room) ?? remarks.at(-1)}`, room))];
}

export function sectionsOf(resource: Resource, canvas: Canvas): Section[] {
  return [
    ...dataSections(resource, canvas),
    ...targetSections(resource, canvas),
    ...actionSections(resource.actions, canvas),
  ].filter(({ length }) => length > 0);
}

function overviewOf(resource: Resource, canvas: Canvas): Section[] {
  const sections = [
    ...dataOverview(resource, canvas),
    targetOverview(resource, canvas),
    ...actionSections(resource.actions, canvas),
  ];
  return sections.filter(({ length }) => length > 0);
}

function drawHeading(section: Section, state: string | false, { width, style }: Canvas): string {
  const title = cut(spell(section.title), width);
  const remark = [section.remark, state].filter(Boolean).join(' · ');
  return style.bold(title) + (remark && style.dim(cut(`  ${spell(remark)}`, width - widthOf(title))));
}

function drawSection(section: Section, rows: number, canvas: Canvas): string[] {
  const left = section.length - rows;
  const heading = drawHeading(section, left > 0 && `${grouped(left)} not shown`, canvas);
  return [heading, ...(rows > 0 ? section.draw(0, rows) : [])];
}

/** Sections from a row onwards. They are drawn in pieces of `rows` lines, so that a long one costs nothing until it is seen. */
export function* drawFrom(sections: Section[], starts: number[], rows: number, canvas: Canvas): Generator<string> {
  for (const [i, section] of sections.entries()) {
    const start = starts[i] ?? 0;
    if (start < section.length) yield drawHeading(section, start > 0 && 'continued', canvas);
    for (let from = start; from < section.length; ) {
      const to = Math.min(section.length, from + rows - section.headLength - (from === start ? 1 : 0));
      yield* section.draw(from, to);
      from = to;
    }
  }
}

/** Hands out lines to the sections in turn, so that a long one cannot crowd out the others. */
function allocateLines(sections: Section[], lines: number): number[] {
  const shares = sections.map(() => 0);
  let left = lines - sections.length;
  for (let hasGrown = true; hasGrown; ) {
    hasGrown = false;
    for (const [i, { length, headLength }] of sections.entries()) {
      const share = shares[i] as number;
      const cost = share === 0 ? 1 + headLength : 1;
      if (share === length || cost > left) continue;
      shares[i] = share + 1;
      left -= cost;
      hasGrown = true;
    }
  }
  return shares;
}

/** A resource in at most `height` lines. If some did not fit, one line is left free to say so. */
export function drawScreen(resource: Resource, canvas: Canvas, height: number): Screen {
  const top = drawTop(resource, canvas);
  const linesOf = (all: Section[]): number =>
    all.reduce((sum, one) => sum + 1 + one.headLength + one.length, top.length);
  const roomy = sectionsOf(resource, canvas);
  const sections = linesOf(roomy) <= height ? roomy : roomy.map((section) => section.fold?.() ?? section);
  const needed = linesOf(sections);
  if (needed <= height) {
    const gap = needed + sections.length <= height ? [''] : [];
    return {
      lines: [...top, ...sections.flatMap((one) => [...gap, ...drawSection(one, one.length, canvas)])],
      rest: undefined,
    };
  }
  const room = height - top.length - 1;
  // With so many sections that their headings would fill the screen, it shows an overview, and `more` the whole.
  const isCrowded = sections.length * MIN_SECTION_LINES > room;
  const shown = isCrowded ? overviewOf(resource, canvas) : sections;
  const shares = allocateLines(shown, room);
  const lines = shown.slice(0, room).flatMap((section, i) => drawSection(section, shares[i] as number, canvas));
  return { lines: [...top, ...lines], rest: drawFrom(sections, isCrowded ? [] : shares, height - 1, canvas) };
}

/** A resource with all its data, but with each list of links or items cut to `rows`. For where there is no `more`. */
export function drawReport(resource: Resource, canvas: Canvas, rows: number): { lines: string[]; isCut: boolean } {
  const whole = dataSections(resource, { ...canvas, width: Infinity });
  const sections = sectionsOf(resource, canvas).map((one, i) =>
    one.kind === 'data' && one.headLength === 0 ? (whole[i] as Section) : one,
  );
  const ends = sections.map(({ kind, length, headLength }) =>
    kind === 'links' || headLength > 0 ? Math.min(length, rows) : length,
  );
  const lines = sections.flatMap((section, i) => ['', ...drawSection(section, ends[i] as number, canvas)]);
  return {
    lines: [...drawTop(resource, canvas), ...lines],
    isCut: sections.some(({ length }, i) => length !== ends[i]),
  };
}
