import type { Convention } from './convention.js';
import { isUrl } from './reference.js';

/** GitHub changes a resource by PATCH. It sends no `Allow`, and answers a PUT with 404. */
export const github: Convention = {
  applies: ({ data }) => typeof data.node_id === 'string' && isUrl(data.url) && isUrl(data.html_url),
  editing: () => ({ method: 'PATCH', type: 'application/json' }),
};
