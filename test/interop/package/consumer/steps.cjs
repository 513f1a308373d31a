// The main job: follow, submit, update and page, and then each way to fail in which runtimes differ.
module.exports = async function job(createClient, url) {
  const api = createClient(url, { cookies: true });
  const books = api.follow('books');
  const created = await books.submit('create', { title: 'Emma', year: 1851 });
  await created.update({ year: 1815 });
  const listed = [];
  for await (const { data } of books.items()) listed.push(`${data.title} ${data.year}`);
  return {
    listed,
    invalid: await books.submit('create', { year: 1815 }).catch((error) => error.code),
    missing: await api.follow('gone').catch((error) => error.name),
    cutShort: await api.follow('half').catch((error) => error.code),
    lostReply: await api
      .follow('reset')
      .send({ method: 'POST', body: {} })
      .catch((error) => error.outcome),
  };
};
