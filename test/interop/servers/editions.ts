// Reads the `editions` of Spring Data REST without relway, to tell what the server really holds.

const HAL = { accept: 'application/hal+json' };

/** JSON in which each number is its digits in a string, so that no comparison can round them. */
async function readDigits(url: string): Promise<any> {
  const text = await (await fetch(url, { headers: HAL })).text();
  const quoted = text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, (token) =>
    token[0] === '"' ? token : `"${token}"`,
  );
  return quoted ? JSON.parse(quoted) : undefined;
}

/** An edition's data, with the title of its book and the names of its editors. */
export async function storedEdition(url: string) {
  const { _links, ...data } = await readDigits(url);
  const book = await readDigits(`${url}/book`);
  const editors = await readDigits(`${url}/editors`);
  return { ...data, book: book?.title, editors: editors._embedded.authors.map(({ name }: any) => name) };
}

/** What `storedEdition` gives for a book's edition before any write. */
export const seededEdition = (book: string) => ({
  name: `${book}, annotated`,
  published: '2020-02-29',
  printedAt: '2020-02-01T23:30:15.123456Z',
  price: '12.50',
  royalty: '0.123456789012345678',
  barcode: '9007199254740993',
  inPrint: true,
  publisher: { house: 'Quarto', city: 'London' },
  tags: ['classic', 'cloth'],
  book,
  editors: ['Jane Austen', 'Charles Dickens'],
});
