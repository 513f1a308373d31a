import { diffMaps } from 'relway/survey';
import { describe, expect, test } from 'vitest';
import { MARK, type ShopShape, shop, type View } from './shop.js';
import { mapOf, summary } from './support.js';

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 8) }, (_, index) => 7919 * (index + 1));
const STYLES = [true, false].flatMap((siren) => [true, false].map((embeds) => ({ siren, embeds })));
const mapShop = (shape: ShopShape) => mapOf(shop(shape));
const FULL = SEEDS.filter((seed) =>
  Object.keys(shop({ seed, siren: true, embeds: true })).some((path) => path.startsWith('/orders/')),
);

describe.each(STYLES)('siren: $siren, embeds: $embeds', (style) => {
  test('other data is no change, and no data reaches the map', async () => {
    const maps = await Promise.all(SEEDS.map((seed) => mapShop({ ...style, seed })));
    expect(new Set(maps.map((map) => JSON.stringify(map))).size).toBeGreaterThan(1);
    for (const before of maps) {
      expect(JSON.stringify(before)).not.toMatch(new RegExp(`${MARK}|\\d\\d|api\\.test`));
      for (const after of maps) {
        const { notChecked: _, ...changes } = summary(await diffMaps(before, after));
        expect(changes).toEqual({});
      }
    }
  });

  test('a new format, embedding and URLs at once are absorbed, whatever the data', async () => {
    const before = await mapShop({ ...style, seed: FULL[0]! });
    const after = await mapShop({ siren: !style.siren, embeds: !style.embeds, base: '/v2', seed: FULL[1]! });
    const { breaking, added, absorbed } = await diffMaps(before, after);
    expect([...breaking, ...added]).toEqual([]);
    expect(new Set(absorbed.map(({ change }) => change))).toEqual(new Set(['url', 'format', 'embedding']));
  });

  test.each<[string, (order: View) => unknown]>([
    ['orders>item: property total removed', (order) => delete order.data.total],
    ['orders>item: property total type', (order) => Object.assign(order.data, { total: 'much' })],
    ['orders>item>customer: rel customer removed', (order) => delete order.links.customer],
    ['orders>item>update(): action update removed', (order) => delete order.forms.update],
    ['orders>item>update(): field note removed', (order) => order.forms.update!.shift()],
    ['orders>item>update(): field why required', (order) => order.forms.update!.push({ name: 'why', required: true })],
  ])('%s is found among other data', async (line, edit) => {
    const before = await mapShop({ ...style, seed: FULL[0]! });
    const after = await mapShop({ ...style, seed: FULL[1]!, edit });
    expect(summary(await diffMaps(before, after)).breaking).toEqual([line]);
  });
});
