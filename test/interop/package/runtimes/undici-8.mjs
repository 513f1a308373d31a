// Run on Node 24 by a test: a user's undici 8 beside relway's own undici 7. It prints what each dispatcher saw.
import { Agent, interceptors, MockAgent, setGlobalDispatcher } from 'undici';
import { startDemo } from '../../../../dist/demo/index.js';
import { createClient } from '../../../../dist/index.js';

const demo = await startDemo();

function watched(methods) {
  const watch = (dispatch) => (options, handler) => {
    methods.push(options.method);
    return dispatch(options, handler);
  };
  return new Agent().compose(watch, interceptors.retry());
}

async function ask(options) {
  const questions = createClient(demo.url, options).follow('questions');
  return (await questions.submit('create', { question: 'Tabs?', choices: ['yes', 'no'] })).data.question;
}

const given = [];
const givenResult = await ask({ dispatcher: watched(given) });

const global = [];
setGlobalDispatcher(watched(global));
const globalResult = await ask();

const mock = new MockAgent();
mock.disableNetConnect();
const api = mock.get('http://127.0.0.1:1');
api.intercept({ path: '/' }).reply(200, { name: 'mocked' }, { headers: { 'content-type': 'application/hal+json' } });
api.intercept({ path: '/slow' }).reply(200, {}).delay(2000);
const mocked = createClient('http://127.0.0.1:1/', { dispatcher: mock, retry: false });

console.log(
  JSON.stringify({
    given: { methods: given, result: givenResult },
    global: { methods: global, result: globalResult },
    mocked: (await mocked.root()).data,
    slow: await mocked
      .go('/slow')
      .get({ timeout: 50 })
      .catch((error) => error.code),
  }),
);
await demo.close();
