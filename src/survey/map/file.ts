import * as z from 'zod/mini';
import { writeAtomically } from '../../support/atomic-file.js';
import { isRecord } from '../../support/values.js';
import { type JsonFile, readJsonFile } from '../../testing/json-file.js';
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
const action = z.object({
  ...transition,
  methods: z.array(z.string()),
  encodings: texts,
  fields: z.array(field),
  open: flag,
});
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
  conventions: flag,
  endedAtBudget: flag,
  kinds: z.array(kind),
  problems: z.array(z.object({ code: z.enum(PROBLEM_CODES), kind: z.string(), message: z.string() })),
});

/**
 * Reads a map file, in UTF-8 or UTF-16.
 *
 * @example
 * ```ts
 * import { readMap } from 'relway/survey';
 *
 * const map = await readMap('map.json');
 * console.log(map.kinds.map(({ name }) => name));
 * ```
 * @throws `INVALID_OPTION` if the file cannot be read.
 * @throws `MALFORMED_DOCUMENT` if it is damaged, is not a map, or is from a newer relway.
 */
export async function readMap(file: string | URL): Promise<ApiMap> {
  const { document, refuse } = await readJsonFile(file, {
    noun: 'map',
    format: 'a relway map',
    remake: 'Map the API again',
    missing: 'does not exist',
    notUnicode: 'is not in UTF-8 or UTF-16. Save it again as UTF-8',
  });
  return check(document, refuse);
}

function check(document: unknown, refuse: JsonFile['refuse']): ApiMap {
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

/**
 * Writes a map file atomically. The same map always gives the same bytes.
 *
 * @example
 * ```ts
 * import { mapApi, writeMap } from 'relway/survey';
 *
 * await writeMap('map.json', await mapApi('https://polls.example/'));
 * ```
 * @throws Node's own error, such as `ENOENT`, if the file cannot be written. An existing file is then unchanged.
 */
export function writeMap(file: string, map: ApiMap): Promise<void> {
  return writeAtomically(file, mapToJson(map));
}
