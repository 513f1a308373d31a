import { type ApiMap, diffMaps, mapApi } from 'relway/survey';
import { describe, expect, test } from 'vitest';
import { serve } from '../support/server.js';
import { MARK, randomFrom } from './random.js';
import { SHAPES, type Variant } from './shapes.js';
import { type ShopShape, shop, type View } from './shop.js';
import { mapOf, summary } from './support.js';

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 4) }, (_, index) => 7919 * (index + 1));
const STYLES = [true, false].flatMap((siren) => [true, false].map((embeds) => ({ siren, embeds })));
const mapShop = (shape: ShopShape) => mapOf(shop(shape));
const FULL = SEEDS.filter((seed) =>
  Object.keys(shop({ seed, siren: true, embeds: true })).some((path) => path.startsWith('/orders/')),
);

async function expectNoChangeAndNoData(maps: ApiMap[]) {
  for (const before of maps) {
    expect(JSON.stringify(before)).not.toMatch(new RegExp(`${MARK}|\\d\\d|api\\.test`));
    for (const after of maps) {
      const { notChecked: _, ...changes } = summary(await diffMaps(before, after));
      expect(changes).toEqual({});
    }
  }
}

test.each(Object.entries(SHAPES))('%s: data is no change, a move is absorbed, a removal breaks', async (_, shape) => {
  const { url, routes } = await serve({});
  const mapShape = (seed: number, change: Partial<Variant> = {}) => {
    const answers = shape({ ...randomFrom(seed), at: '', method: 'POST', kept: true, ...change });
    routes['*'] = ({ url }) =>
      typeof answers === 'function' ? answers(url) : (answers[url] ?? answers['*'] ?? { status: 404 });
    return mapApi(url);
  };
  const maps: ApiMap[] = [];
  for (const seed of SEEDS) maps.push(await mapShape(seed));
  await expectNoChangeAndNoData(maps);

  const moved = summary(await diffMaps(maps[0]!, await mapShape(SEEDS[0]!, { at: '/v2', method: 'PUT' })));
  expect(Object.keys(moved).filter((verdict) => verdict !== 'notChecked')).toEqual(['absorbed']);
  const { breaking } = await diffMaps(maps[0]!, await mapShape(SEEDS[1]!, { kept: false }));
  expect(breaking).toContainEqual(expect.objectContaining({ name: expect.stringMatching(/gone/), change: 'removed' }));
});

describe.each(STYLES)('a shop with siren: $siren, embeds: $embeds', (style) => {
  test('other data is no change, and no data reaches the map', async () => {
    const maps = await Promise.all(SEEDS.map((seed) => mapShop({ ...style, seed })));
    expect(new Set(maps.map((map) => JSON.stringify(map))).size).toBeGreaterThan(1);
    await expectNoChangeAndNoData(maps);
  });

  test('a new format, embedding and URLs at once are absorbed, whatever the data', async () => {
    const before = await mapShop({ ...style, seed: FULL[0]! });
    const after = await mapShop({ siren: !style.siren, embeds: !style.embeds, base: '/v2', seed: FULL[1]! });
    const { breaking, added, absorbed } = await diffMaps(before, after);
    expect([...breaking, ...added]).toEqual([]);
    expect(new Set(absorbed.map(({ change }) => change))).toEqual(new Set(['url', 'format', 'embedding']));
  });

  test('real changes are found among other data', async () => {
    const edit = ({ data, links, forms }: View) => {
      data.total = 'much';
      delete data.tags;
      delete links.customer;
      delete forms.cancel;
      forms.update!.splice(0, 1, { name: 'why', required: true });
    };
    const before = await mapShop({ ...style, seed: FULL[0]! });
    expect(summary(await diffMaps(before, await mapShop({ ...style, seed: FULL[1]!, edit }))).breaking).toEqual([
      'orders>item>customer: rel customer removed',
      'orders>item>cancel(): action cancel removed',
      'orders>item>update(): field note removed',
      'orders>item>update(): field why required',
      'orders>item: property tags removed',
      'orders>item: property total type',
    ]);
  });
});
