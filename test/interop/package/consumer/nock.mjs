// Mocks one server with the given copy of nock, and tries another that is not mocked. It prints what it saw.
import { createClient } from 'relway';

const [nockUrl, mocked, unmocked] = process.argv.slice(2);
// Made before nock is loaded, as a program's own client is when its test imports the program first.
const api = createClient(mocked);
const { default: nock } = await import(nockUrl);

nock.disableNetConnect();
const scope = nock(mocked)
  .get('/')
  .reply(200, { _links: { books: { href: '/books' } } }, { 'content-type': 'application/hal+json' })
  .post('/books', { title: 'Emma' })
  .reply(201, { id: 7 });

const { data } = await api.follow('books').send({ method: 'POST', body: { title: 'Emma' } });
const blocked = await createClient(unmocked, { retry: false })
  .root()
  .catch((error) => error.message);
console.log(JSON.stringify({ data, isDone: scope.isDone(), blocked }));
