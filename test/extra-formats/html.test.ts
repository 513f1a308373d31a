import { html } from 'relway/formats';
import { describe, expect, test } from 'vitest';
import { connect, failure, ROOT, read } from '../support/client.js';
import { typed } from '../support/server.js';

const page = typed('text/html');
const on = { formats: [html] };

async function submit(markup: string, name: string, values = {}) {
  const { api, received } = await connect({ '*': page(markup) }, on);
  await api.go('/at/page?old=1').submit(name, values);
  const { method, url, body } = received.at(-1)!;
  return `${method} ${url} ${body}`.trim();
}

describe('links', () => {
  test('anchors and link elements are read, against the base', async () => {
    const resource = await read(
      page(`<title>A &amp; B</title><base href="/v2/"><link rel="next" href="p?a=1&amp;b={c}">
        <a href="x" rel="nofollow"> The <b>shop</b></a><a href="#top">Top</a><a href="javascript:go()">Go</a>
        <script>"<a href='/no'>"</script><template><a href="/no"></a></template><!-- <a href="/no"> -->`),
      on,
    );
    expect([resource.format, resource.title]).toEqual(['html', 'A & B']);
    expect(resource.links).toMatchObject([
      { rel: 'next', href: `${ROOT}v2/p?a=1&b=%7Bc%7D`, element: 'link' },
      { rel: 'link', href: `${ROOT}v2/x`, name: 'The shop', element: 'a' },
    ]);
  });

  test("a page's own charset counts when the header names none", async () => {
    const resource = await read(page(Buffer.from('<meta charset="iso-8859-2"><title>\xb1</title>', 'latin1')), on);
    expect([resource.title, resource.warnings]).toEqual(['ą', []]);
  });

  test('unclosed tags cost no more than their length, and too many controls are an error', async () => {
    expect((await read(page(`${'<div><b>'.repeat(100_000)}<a rel=up href=/>`), on)).rels).toEqual(['up']);
    const huge = await read(page('<a href=x>'.repeat(200_001)), on);
    expect((await failure(huge.follow('link'))).code).toBe('LIMIT_EXCEEDED');
  });
});

describe('forms', () => {
  test('an untouched form sends what a browser would', async () => {
    const markup = `<form method=post action=/login>
      <input type=hidden name=csrf value=t><input name=empty><input name=off disabled>
      <fieldset disabled><input name=inner></fieldset>
      <input type=checkbox name=no><input type=checkbox name=yes checked>
      <input type=radio name=r value=1><input type=radio name=r value=2 checked>
      <select name=s><option disabled>a<option>b<option>c</select><textarea name=t>\nx &lt;</textarea>
      <input type=submit name=save value=Save><input type=submit name=copy value=Copy></form>
      <input name=outside>`;
    expect(await submit(markup, 'login')).toBe('POST /login csrf=t&empty=&yes=on&r=2&s=b&t=x+%3C&save=Save');
  });

  test('another button is another action, and a control may name its form', async () => {
    const markup =
      '<form id=f method=post><button>Save</button><button name=op value=drop formaction=drop>Drop</button></form><input form=f name=a value=1>';
    expect(await submit(markup, 'f')).toBe('POST /at/page?old=1 a=1');
    expect(await submit(markup, 'f:op')).toBe('POST /at/drop a=1&op=drop');
  });

  test('a GET form replaces the query', async () => {
    expect(await submit('<form><input name=q></form>', 'form', { q: 'a' })).toBe('GET /at/page?q=a');
  });

  test('fields have their labels and rules', async () => {
    const markup =
      '<form name=f><label for=n>Count</label><input id=n name=n type=number min=1><label>Name <input name=m required></label></form>';
    const resource = await read(page(markup), on);
    expect(resource.action('f').fields.map(({ title }) => title)).toEqual(['Count', 'Name']);
    expect((await failure(resource.submit('f', { n: 0 }))).faults.map(({ field }: any) => field)).toEqual(['n', 'm']);
  });
});

describe('a form that is sent back with errors', () => {
  const form = (errors = '', invalid = '') =>
    `<nav>Home</nav><form method="post">${errors}<input name="title" ${invalid}><button>Save</button></form>`;
  const answered = async (markup: string, status: number) => {
    const { api } = await connect({ '/': page(form()), 'POST /': page(markup, {}, status) }, on);
    return api.root().submit('form', { title: 'Emma' });
  };

  test('with a 200, as in Django, warns with the cause', async () => {
    const errors = '<ul class="errorlist" id="id_title_error"><li>It is taken.</li></ul>';
    const { warnings } = await answered(form(errors, 'aria-invalid="true" aria-describedby="id_title_error"'), 200);
    expect(warnings).toMatchObject([
      { code: 'UNCERTAIN_WRITE', message: expect.stringContaining('"title": It is taken.') },
    ]);
  });

  test('with a 422, as in Rails, fails with the cause', async () => {
    const errors = '<div id="error_explanation"><div>1 error:</div><ul><li>Title is taken</li></ul></div>';
    expect((await failure(answered(form(errors), 422))).problem.detail).toBe('1 error: Title is taken');
  });

  test('is not one whose lists of errors are empty or hidden', async () => {
    const errors = '<ul class="errorlist"> </ul><ul class="errorlist" hidden><li>Required</li></ul>';
    expect((await answered(form(errors), 200)).warnings).toEqual([]);
  });
});

test("Rails's forms for one record are told apart by their methods, and keep their token", async () => {
  const form = (method: string, inputs = '') =>
    `<form action="/books/1" method="post"><input type="hidden" name="_method" value="${method}">
      <input type="hidden" name="authenticity_token" value="t">${inputs}</form>`;
  const inputs = '<input type="hidden" name="b[lent]" value="0"><input type="checkbox" name="b[lent]" value="1">';
  expect(await submit(form('delete') + form('patch', inputs), 'books:patch', { 'b[lent]': true })).toBe(
    'POST /books/1 _method=patch&authenticity_token=t&b%5Blent%5D=1',
  );
});
