import { getResults, runTests } from 'http-cache-tests/client/runner.mjs';
import config from 'http-cache-tests/server/handle-config.mjs';
import state from 'http-cache-tests/server/handle-state.mjs';
import handleTest from 'http-cache-tests/server/handle-test.mjs';
import suites from 'http-cache-tests/tests/index.mjs';
import { expect, onTestFinished, test } from 'vitest';
import { fetchThroughRelway, requiredFailures, serveSuite } from './adapter.js';

// docs/reference/caching.md gives the reasons.
const EXCEPTIONS = {
  storedErrors: [400, 404, 410, 499, 500, 502, 503, 504, 599]
    .map((status) => `status-${status}-stale`)
    .concat('status-599-must-understand'),
  partialContent: ['partial-use-headers'],
  staleWithoutPermission: ['must-revalidate', 'proxy-revalidate', 'no-cache', 's-maxage=2'].map(
    (directive) => `stale-close-${directive}`,
  ),
  changedMediaType: ['304-etag-update-response-Content-Type'],
  reversedByTheRfc: ['nonnumeric', 'negative', 'prefix-twoline', 'dup-0', 'dup-0-twoline', 'dup-old'].map(
    (name) => `age-parse-${name}`,
  ),
};

test('the required tests for a private cache pass, apart from the listed exceptions', async () => {
  const { url, close } = await serveSuite({ config, state, test: handleTest });
  onTestFinished(close);
  await runTests(suites, fetchThroughRelway(url, {}), true, url.slice(0, -1));

  const outcomes = requiredFailures(
    suites.flatMap(({ tests }) => tests),
    getResults(),
  );
  const failures = [...outcomes].filter(([, failure]) => failure !== undefined);
  expect(outcomes.size).toBe(147);
  expect(failures.map(([id]) => id).sort(), failures.join('\n')).toEqual(Object.values(EXCEPTIONS).flat().sort());
});
