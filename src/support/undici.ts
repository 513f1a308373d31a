// Bun answers the bare name `undici` with a stub that cannot dispatch. The file's name gives it the real package.
export {
  Agent,
  buildConnector,
  Client,
  Dispatcher,
  fetch,
  getGlobalDispatcher,
  Pool,
  ProxyAgent,
  util,
} from 'undici/index.js';
