import { readFile } from 'node:fs/promises';
import * as z from 'zod/mini';
import { RelwayError } from '../../index.js';
import { writeAtomically } from '../../support/atomic-file.js';
import { messageOf } from '../../support/printable.js';
import { decodeText } from '../../support/text.js';
import { isRecord } from '../../support/values.js';
import { escapeUnits } from '../escape.js';
import { transitionsOf } from './graph.js';
import { type ApiMap, JSON_TYPES, MAP_VERSION, PROBLEM_CODES, SKIP_REASONS } from './model.js';

const flag = z.optional(z.literal(true));
const text = z.optional(z.string());
const texts = z.optional(z.array(z.string()));
const named = { name: z.string(), sometimes: flag, inStates: texts };

const shapeMembers = {
  types: z.array(z.enum(JSON_TYPES)),
  properties: z.optional(z.array(z.lazy((): z.ZodMiniType => property))),
  values: z.optional(z.lazy((): z.ZodMiniType => shape)),
  items: z.optional(z.lazy((): z.ZodMiniType => shape)),
};
const shape = z.object(shapeMembers);
const property = z.object({ ...named, ...shapeMembers });

const transition = {
  ...named,
  paths: texts,
  variables: texts,
  requiredVariables: texts,
  to: texts,
  unvisited: z.optional(z.enum(Object.keys(SKIP_REASONS))),
};
const rel = z.object({
  ...transition,
  uri: text,
  list: flag,
  as: z.optional(z.array(z.enum(['embedded', 'linked']))),
  copiesOmit: z.optional(z.object({ properties: texts, rels: texts, actions: texts })),
});
const field = z.object({ ...named, type: z.string(), required: flag, prefilled: flag, multiple: flag, choices: flag });
const action = z.object({ ...transition, methods: z.array(z.string()), encodings: texts, fields: z.array(field) });
const kind = z.object({
  name: z.string(),
  classes: texts,
  profile: text,
  formats: z.array(z.string()),
  partial: flag,
  states: texts,
  data: shape,
  rels: z.array(rel),
  actions: z.array(action),
});
const mapSchema = z.object({
  relwayMap: z.literal(MAP_VERSION),
  root: z.string(),
  endedAtBudget: flag,
  kinds: z.array(kind),
  problems: z.array(z.object({ code: z.enum(PROBLEM_CODES), kind: z.string(), message: z.string() })),
});

type Refuse = (why: string) => never;

/** Reads a map file, in UTF-8 or UTF-16. A truncated, foreign or newer one gives `MALFORMED_DOCUMENT`. */
export async function readMap(file: string | URL): Promise<ApiMap> {
  const bytes = await readFile(file).catch((cause: NodeJS.ErrnoException) => {
    const why = cause.code === 'ENOENT' ? 'does not exist' : `cannot be read: ${messageOf(cause)}`;
    throw new RelwayError('INVALID_OPTION', `The map ${file} ${why}.`, { option: 'file', cause });
  });
  const refuse: Refuse = (why) => {
    throw new RelwayError('MALFORMED_DOCUMENT', `The map ${file} ${why}.`);
  };
  const source = decodeText(bytes, undefined).trim();
  const map = check(parse(source, refuse), refuse);
  if (source.includes('\ufffd') && !bytes.includes('\ufffd') && !bytes.includes(0))
    refuse('is not in UTF-8 or UTF-16. Save it again as UTF-8');
  return map;
}

function parse(source: string, refuse: Refuse): unknown {
  if (source === '') refuse('is empty');
  try {
    return JSON.parse(source);
  } catch (error) {
    if (/^<{7} /m.test(source)) refuse('has the markers of a merge conflict. Map the API again');
    if (!source.startsWith('{')) refuse('is not a relway map: it is not a JSON object');
    const position = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? Number.NaN);
    if (position >= source.length || /end of JSON/.test(messageOf(error)))
      refuse('is truncated: it ends in the middle of its JSON');
    const line = Number.isNaN(position) ? '' : ` at line ${source.slice(0, position).split('\n').length}`;
    return refuse(`is damaged: it is not valid JSON${line}`);
  }
}

function check(document: unknown, refuse: Refuse): ApiMap {
  const version = isRecord(document) ? document.relwayMap : undefined;
  if (version === undefined) {
    const isHar = isRecord(document) && isRecord(document.log);
    refuse(isHar ? 'is a HAR recording, not a relway map' : 'is JSON, but not a relway map: it has no "relwayMap"');
  }
  if (typeof version === 'number' && version > MAP_VERSION)
    refuse(`is from a newer relway: its version is ${version}, and this one reads ${MAP_VERSION}. Update relway`);

  const fault = mapSchema.safeParse(document).error?.issues[0];
  if (fault) refuse(`is damaged: ${fault.path.join('.')} is missing or has a wrong value`);
  const map = document as ApiMap;
  const names = new Set(map.kinds.map(({ name }) => name));
  if (names.size < map.kinds.length) refuse('is damaged: two kinds have the same name');
  const targets = map.kinds.flatMap(transitionsOf).flatMap(({ transition }) => transition.to ?? []);
  const missing = [map.root, ...targets].find((name) => !names.has(name));
  return missing === undefined ? map : refuse(`is damaged: it refers to a kind "${missing}" that it lacks`);
}

/** A map's JSON, which is safe to print. Each list of strings is on one line, so that a change is easy to review. */
export function mapToJson(map: ApiMap): string {
  const onOneLine = (list: string): string => list.replace(/,\n */g, ', ').replace(/\n */g, '');
  const json = JSON.stringify(map, null, 2).replace(/(?!\n)[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, escapeUnits);
  return `${json.replace(/\[\n(?: +".*\n)+ *\]/g, onOneLine)}\n`;
}

/** Writes a map file atomically. The same map always gives the same bytes. */
export function writeMap(file: string, map: ApiMap): Promise<void> {
  return writeAtomically(file, mapToJson(map));
}
