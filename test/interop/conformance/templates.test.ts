import { expandTemplate, RelwayError } from 'relway';
import { expect, test } from 'vitest';
import { describeWithData, readJson } from './data.js';

const casesOf = (file: string) =>
  Object.values<any>(readJson(`uri-templates/${file}.json`)).flatMap(({ variables, testcases }) =>
    testcases.map(([template, expected]: [string, unknown]) => ({ template, variables, expected })),
  );

// RFC 6570 forbids "-" in a variable's name, but servers send it.
const TOLERATED = new Map([
  ['/{default-graph-uri}', /^\/http%3A%2F%2Fwww\.example%2Fbook%2F,http%3A%2F%2Fwww\.example%2Fpapers%2F$/],
  ['/sparql{?query,default-graph-uri}', /^\/sparql\?query=PREFIX%20[^&]+&default-graph-uri=http%3A[^&]+papers%2F$/],
]);

describeWithData('the URI template cases', () => {
  const valid = ['spec-examples', 'spec-examples-by-section', 'extended-tests'].flatMap(casesOf);
  const invalid = casesOf('negative-tests');

  test('all are here', () => {
    expect([valid.length, invalid.length]).toEqual([234, 36]);
  });

  // A list of results means that the order of an object's keys is free.
  test.each(valid)('expands $template', ({ template, variables, expected }) => {
    expect([expected].flat()).toContain(expandTemplate(template, variables));
  });

  test.each(invalid.filter(({ template }) => !TOLERATED.has(template)))(
    'refuses $template',
    ({ template, variables }) => {
      expect(() => expandTemplate(template, variables)).toThrow(RelwayError);
    },
  );

  test.each([...TOLERATED])('tolerates %s', (template, expected) => {
    const { variables } = invalid.find((entry) => entry.template === template);
    expect(expandTemplate(template, variables)).toMatch(expected);
  });

  test('tolerates a name that ends in []', () => {
    const expanded = expandTemplate('/items{?ids[]*}', { 'ids[]': [1, 2] });
    expect(new URL(expanded, 'http://127.0.0.1').searchParams.getAll('ids[]')).toEqual(['1', '2']);
  });
});
