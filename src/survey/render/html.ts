import { isSelfRel } from '../../support/rel-names.js';
import { routesOf, routeText, type Trail } from '../map/graph.js';
import type { ApiMap, MappedKind, Transition } from '../map/model.js';
import {
  BUDGET_NOTICE,
  dataRows,
  fieldText,
  kindNotes,
  nameText,
  relNotes,
  remarksOf,
  requestText,
  totalsOf,
} from './describe.js';
import { drawGraph } from './drawing.js';
import { html, Markup } from './markup.js';

const STYLE = new Markup(`
:root { color-scheme: light dark; --page: #fff; --ink: #1c2330; --faint: #5d6778; --line: #d5dae3; --fill: #eef3fd; --accent: #2557c7; --alarm: #b3400c; }
@media (prefers-color-scheme: dark) { :root { --page: #14171d; --ink: #e4e8ef; --faint: #9aa4b5; --line: #353c49; --fill: #1d2738; --accent: #86aefc; --alarm: #f5a36c; } }
body { margin: 0 auto; max-width: 76rem; padding: 1.5rem; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
h1, h2, h3 { margin: 0; overflow-wrap: anywhere; } h2 { margin: 1.5rem 0 .5rem; font-size: 1.15rem; }
a { color: var(--accent); } p { margin: .25rem 0; color: var(--faint); overflow-wrap: anywhere; } .notice { color: var(--alarm); }
figure { margin: 1rem 0; overflow: auto; max-height: 85vh; border: 1px solid var(--line); border-radius: 8px; }
svg { display: block; margin: auto; max-width: 100%; } svg, td { font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace; }
svg text { text-anchor: middle; fill: var(--faint); } marker path { fill: var(--faint); }
.box rect { fill: var(--fill); stroke: var(--accent); } .troubled rect { stroke: var(--alarm); stroke-width: 2; }
.box:hover rect { stroke-width: 3; } .box text:first-of-type { fill: var(--ink); font-weight: bold; }
.arrow path { fill: none; stroke: var(--faint); } .back path { stroke-dasharray: 4 4; } .arrow rect { fill: var(--page); }
.arrow:hover path { stroke: var(--accent); stroke-width: 2; }
section { margin: 1rem 0; padding: 1rem; border: 1px solid var(--line); border-radius: 8px; } section:target { outline: 2px solid var(--accent); }
section > a { float: right; font-size: 13px; } section tr:last-child td { border: 0; }
table { width: 100%; margin-top: .5rem; border-collapse: collapse; table-layout: fixed; }
th, td { padding: .2rem .75rem .2rem 0; text-align: left; vertical-align: top; overflow-wrap: anywhere; border-bottom: 1px solid var(--line); }
th { color: var(--faint); font-size: 13px; } section th:first-child { width: 28%; }
`);

type Cell = Markup | string | Markup[];

function table(headings: string[], rows: Cell[][]): Markup | false {
  const body = rows.map((cells) => html`<tr>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`);
  return rows.length > 0 && html`<table><tr>${headings.map((text) => html`<th>${text}</th>`)}</tr>\n${body}</table>\n`;
}

function details(kind: MappedKind, trail: Trail, ids: Map<string, string>): Markup {
  const leadsTo = ({ to = [] }: Transition): Markup[] =>
    to.map((name) => html`<div>→ <a href="#${ids.get(name)}">${name}</a></div>`);
  const rels = kind.rels
    .filter(({ name }) => !isSelfRel(name))
    .map((rel) => [nameText(rel), leadsTo(rel), relNotes(rel).join('; ')]);
  const actions = kind.actions.map((action) => [
    nameText(action),
    [html`${requestText(action)}`, ...leadsTo(action)],
    action.fields.map((field) => html`<div>${fieldText(field)}</div>`),
  ]);
  return html`<section id="${ids.get(kind.name)}"><a href="#top">Graph ↑</a><h3>${kind.name}</h3>
<p>${[routeText(trail), ...kindNotes(kind)].join(' · ')}</p>
${table(['Property', 'Type'], dataRows(kind))}${table(['Rel', 'Leads to', 'Notes'], rels)}${table(['Action', 'Request', 'Fields'], actions)}</section>
`;
}

/** One page with no script, which loads nothing. */
export function toHtml(map: ApiMap): string {
  const routes = [...routesOf(map)];
  const ids = new Map(routes.map(([{ name }], index) => [name, `kind-${index}`]));
  const remarks = remarksOf(map).map(([heading, lines]) => {
    const rows = lines.map(({ route, text }) => [route, text]);
    return html`<h2>${heading}</h2>\n${table(['Route', 'Finding'], rows)}`;
  });
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="content-security-policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>API map</title>
<style>${STYLE}</style>
<h1>API map</h1>
<p>${totalsOf(map)}</p>
${map.endedAtBudget && html`<p class="notice">${BUDGET_NOTICE}</p>\n`}<figure>${drawGraph(map, ids)}</figure>
<p>Each box is a kind of resource, with its actions; click it for details. A dashed arrow leads back, ↻ leads to the same kind, and an orange box has problems. A name with ? was on some samples only.</p>
${remarks}<h2>Kinds</h2>
${routes.map(([kind, trail]) => details(kind, trail, ids))}</html>
`.source;
}
