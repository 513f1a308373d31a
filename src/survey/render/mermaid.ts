import { routesOf } from '../map/graph.js';
import type { ApiMap } from '../map/model.js';
import { arrowsOf, BUDGET_NOTICE } from './describe.js';

/** Mermaid reads HTML, Markdown and its own directives in a label, so all but plain words become entity codes. */
function text(written: string): string {
  const codeOf = (character: string): number =>
    /\p{C}/u.test(character) ? 0xfffd : (character.codePointAt(0) as number);
  return written.replace(/[^\p{L}\p{N} ,()/-]|^[-\d]/gu, (character) => `#${codeOf(character)};`) || ' ';
}

export function toMermaid(map: ApiMap): string {
  const kinds = [...routesOf(map).keys()];
  const ids = new Map(kinds.map(({ name }, index) => [name, `k${index}`]));
  const nodes = kinds.map(({ name, actions }) => {
    const lines = [`<b>${text(name)}</b>`, ...actions.map((action) => text(`${action.name}()`))];
    return `${ids.get(name)}["${lines.join('<br>')}"]`;
  });
  const arrows = arrowsOf({ ...map, kinds }).map(
    ({ from, to, label }) => `${ids.get(from)} -->|"${text(label)}"| ${ids.get(to)}`,
  );
  const notice = map.endedAtBudget ? [`%% ${BUDGET_NOTICE}`] : [];
  return `flowchart LR\n${[...notice, ...nodes, ...arrows].map((line) => `  ${line}\n`).join('')}`;
}
