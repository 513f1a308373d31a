import { halForms, json, type Received, serve } from '../support/server.js';

/** A server with one person, who is replaced by a PUT and has a version as an ETag. */
export async function peopleServer() {
  const state = { version: 0, person: { name: 'Ann', role: 'admin', age: 41 } as Record<string, unknown> };
  const properties = [{ name: 'name' }, { name: 'role' }, { name: 'age', type: 'number' }];
  const show = () =>
    halForms(
      { ...state.person, _links: { self: { href: '/' } }, _templates: { edit: { method: 'PUT', properties } } },
      { etag: `"${state.version}"` },
    );
  /** What another user does meanwhile. */
  const change = (values: object) => {
    state.person = { ...state.person, ...values };
    state.version++;
  };
  const replace = ({ headers, body }: Received) => {
    if ((headers['if-match'] ?? `"${state.version}"`) !== `"${state.version}"`) return { status: 412 };
    if (JSON.parse(body).name === 'Root') return json({ title: 'That will not do' }, {}, 422);
    state.person = {};
    change(JSON.parse(body));
    return show();
  };
  return { ...(await serve({ 'GET /': show, 'PUT /': replace })), state, change };
}
