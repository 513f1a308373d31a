// 10,000 items in another link style, by hand on undici and with the built package.
import { request } from 'undici';
import { allFormats } from '../../../dist/formats/index.js';
import { createClient } from '../../../dist/index.js';
import { addToTally, tally } from '../data.mjs';
import { STYLES } from '../styles.mjs';

export function byHand({ base, format, count }) {
  return async () => {
    const { body } = await request(`${base}embedded/${count}`);
    return tally(STYLES[format].read(JSON.parse(await body.text())));
  };
}

export function items({ base, format, count }) {
  const api = createClient(`${base}embedded/${count}`, { formats: allFormats });
  const { readItem = (item) => item.data } = STYLES[format];
  return async () => {
    const result = tally([]);
    for await (const item of api.root().items()) addToTally(result, readItem(item));
    return result;
  };
}
