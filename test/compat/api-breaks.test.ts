import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findBreaks } from '../../scripts/tools/api-breaks.mjs';

const RELEASED = readFileSync(new URL('files/0.1.0/relway.api.md', import.meta.url), 'utf8');

type Edit = [from: string | RegExp, to: string];

/** Each edit breaks a program that uses this export. */
const BREAKING: Record<string, Edit> = {
  'relway_survey.generateTypes': ['        generateTypes\n', ''],
  'relway_survey.readMap': ['readMap(file: string | URL)', 'readMap(file: string)'],
  'relway_survey.MapOptions': ['    budget?: number | undefined;\n', ''],
  'relway_survey.DiffOptions': ['used?: string | URL', 'used?: string'],
  'relway_survey.MapDiff': ['breaking: Change[]', 'breaking?: Change[]'],
  'relway_testing.RecordingOptions': ['mode?: RecordingMode', 'mode: RecordingMode'],
  'relway_testing.RecordingMode': [" | 'live'", ''],
  'relway_survey.SkipReason': [/ {4}(?:readonly )?budget: .*\n(?=.*needs-values)/, ''],
  'relway.Action': ['choices(field: string,', "choices(field: 'only',"],
  'relway.Client': [/ {4}stats\(\).*\n/, ''],
  'relway.RelwayError': ['constructor(code: ErrorCode,', "constructor(code: 'TIMEOUT',"],
};

const HARMLESS: Edit[] = [
  ["'BROKEN_CONTROL' |", "'BROKEN_CONTROL' | 'NEW_CODE' |"],
  ['"spec-violation"]', '"spec-violation", "new-code"]'],
  ['interface WaitOptions {', 'interface WaitOptions {\n    newOption?: number;'],
  ['interval?: number;', 'interval?: number | string;'],
  [/^class Resource<.*\{$/m, '$&\n    newMethod(): void;'],
  ['writeMap(file: string, map: ApiMap)', 'writeMap(file: string | URL, map: ApiMap, options?: object)'],
];

test('the API check names each export that lost or narrowed something, and none that only grew', () => {
  let today = RELEASED;
  for (const [from, to] of [...Object.values(BREAKING), ...HARMLESS]) {
    expect(today).toMatch(from);
    today = today.replace(from, to);
  }
  const paths = findBreaks(RELEASED, today).map(({ path }: { path: string }) => path.replace('_browser', ''));
  expect([...new Set(paths)].sort()).toEqual(Object.keys(BREAKING).sort());
}, 120_000);
