import { to } from './support.js';

/** Names that would be markup, code or terminal commands if they were not escaped. */
export const ODD_NAMES = [
  '<img src=x onerror="document.title=1">',
  '</title></svg><script>document.title=1</script>',
  '"] --> evil["',
  `it's \\ \`a\` \${b} */`,
  '%%{init: {}}%%',
  'line\nbreak\u2028\x1b[2J\x9b\u202e',
  '__proto__',
  'constructor',
  'class',
  'Api',
  'date',
  '2fa',
  '名前',
  'a-b',
  'a_b',
];

const each = <T>(make: (name: string, index: number) => T) =>
  Object.fromEntries(ODD_NAMES.map((name, index) => [name, make(name, index)]));

/** An API that has each odd name as a rel, a class, an action, a field and a property. */
export function hostileApi(path: string): unknown {
  if (path === '/') {
    const properties = ODD_NAMES.map((name) => ({ name }));
    return {
      ...each(() => 1),
      ...to(each((name, index) => ({ href: `/${index}`, deprecation: name }))),
      _templates: each(() => ({ method: 'POST', properties })),
      list: [each(() => 1), { ...each(() => 1), constructor: undefined }],
    };
  }
  return { class: [ODD_NAMES[Number(path.slice(1))]], links: [{ rel: ['up'], href: '/' }] };
}
