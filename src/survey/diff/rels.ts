import { findRel, isPagingRel, isSelfRel } from '../map/graph.js';
import type { MappedKind, MappedRel, Named, Omissions } from '../map/model.js';
import { about, type Finding, fresh, fromTo, gone, isReplaced } from './change.js';
import type { Pair } from './pairs.js';
import { compareUrls, compareVariables } from './transitions.js';

const turnsPages = (rel: MappedRel, kind: MappedKind): boolean =>
  isPagingRel(rel.name) && (rel.to ?? [kind.name]).includes(kind.name);

export function* compareRels(pair: Pair): Generator<Finding> {
  const { before, after, doubts } = pair;
  const [was, is] = [before, after].map((kind) => kind.rels.filter((rel) => !turnsPages(rel, kind))) as [
    MappedRel[],
    MappedRel[],
  ];
  const kept = new Set(before.rels.map(({ name }) => findRel(after.rels, name)));
  const lost = was.filter(({ name }) => !findRel(after.rels, name));
  const found = is.filter((rel) => !kept.has(rel));

  for (const rel of lost) yield gone(about('rel', rel.name, { rel: rel.name }), doubts.gone(rel));
  for (const rel of found) yield fresh(about('rel', rel.name, { rel: rel.name }), doubts.fresh(rel));

  for (const rel of was) {
    const now = findRel(after.rels, rel.name);
    if (now && !isSelfRel(rel.name)) yield* compareRel(rel, now, pair);
  }
  if (was.length === before.rels.length && is.length < after.rels.length)
    yield about('kind', before.name)('notChecked', 'added', 'has pages now, which more data would also cause');
}

function* compareRel(before: MappedRel, after: MappedRel, pair: Pair): Generator<Finding> {
  const step = { rel: before.name };
  const say = about('rel', before.name, step);
  if (after.name !== before.name) yield say('absorbed', 'renamed', `is now written "${after.name}"`);
  yield* compareUrls(say, before, after);
  if (isReplaced(before.as, after.as)) yield say('absorbed', 'embedding', `went ${fromTo(before.as, after.as)}`);
  if (before.as && after.as?.includes('linked')) yield* compareVariables(before, after, step);
  yield* compareCopies(before, after, pair.targetsBefore(before));
}

/** A client reads an embedded copy in place of the whole, so what the copy loses is lost to it. */
function* compareCopies(before: MappedRel, after: MappedRel, targets: MappedKind[]): Generator<Finding> {
  const sections = { properties: 'property', rels: 'rel', actions: 'action' } as const;
  for (const [section, subject] of Object.entries(sections) as [keyof Omissions, Finding['subject']][]) {
    const members = targets.flatMap((kind): Named[] =>
      section === 'properties' ? (kind.data.properties ?? []) : kind[section],
    );
    for (const name of after.copiesOmit?.[section] ?? []) {
      const wasThere = members.some((member) => member.name === name && !member.sometimes);
      if (!wasThere || before.copiesOmit?.[section]?.includes(name)) continue;
      const say = about(subject, name, { rel: before.name });
      yield say('breaking', 'embedding', 'is gone from the embedded copies, and needs { embedded: false }');
    }
  }
}
