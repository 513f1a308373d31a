/**
 * Formats that reshape `data`, and so are off until the `formats` option names them.
 *
 * @packageDocumentation
 */
import type { Format } from '../formats/custom.js';
import { collectionJson } from './collection-json/collection-json.js';
import { html } from './html/html.js';
import { jsonApi } from './json-api/json-api.js';

export { collectionJson, html, jsonApi };

/**
 * Every format of this module.
 *
 * @example
 * ```ts
 * import { createClient } from 'relway';
 * import { allFormats } from 'relway/formats';
 *
 * createClient('https://shop.example/', { formats: allFormats });
 * ```
 */
export const allFormats: readonly Format[] = Object.freeze([collectionJson, jsonApi, html]);
