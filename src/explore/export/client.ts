import { looksSecret } from '../../support/secrets.js';
import type { ConnectionFacts, LoginFacts, TlsFiles } from '../connection.js';
import { formatsCode } from '../formats.js';
import { Code, literal, quoted } from './literal.js';
import type { Scope } from './scope.js';

/** The root URL, with each secret in its query read from the environment. */
function rootCode(url: string, scope: Scope, redact: (text: string) => string): string {
  const [address = '', query] = url.split(/\?(.*)/s);
  if (redact(address) !== address) return scope.fromEnvironment('root url', url).text;
  if (query === undefined) return quoted(url);
  const pieces = [`${address}?`];
  const code: string[] = [];
  for (const [i, pair] of query.split('&').entries()) {
    const [name = '', value] = pair.split(/=(.*)/s);
    const isSecret = value !== undefined && (looksSecret(name) || redact(pair) !== pair);
    pieces.push(i > 0 ? '&' : '', isSecret ? `${name}=` : pair);
    if (isSecret)
      code.push(quoted(pieces.splice(0).join('')), `encodeURIComponent(${scope.fromEnvironment(name, value).text})`);
  }
  return [...code, ...(pieces.length > 0 ? [quoted(pieces.join(''))] : [])].join(' + ');
}

function authCode({ scheme, user }: LoginFacts, scope: Scope): Code {
  scope.addImport('relway', scheme);
  const secret = (name: string): string => scope.fromEnvironment(name, Symbol(name)).text;
  if (scheme === 'bearer') return new Code(`bearer(${secret('token')})`);
  return new Code(
    user === undefined ? `basic(${secret('user')}, '')` : `basic(${quoted(user)}, ${secret('password')})`,
  );
}

const COOKIE_JAR_FUNCTION = `function cookieJar(url: string, cookies: string): CookieJar {
  const jar = new CookieJar();
  for (const pair of cookies.split(';')) jar.setCookieSync(\`\${pair}; Path=/\`, url, { ignoreError: true });
  return jar;
}`;

/** A session that the walk began with comes from the environment, as any other credential does. */
function cookiesCode({ options, hasStoredCookies }: ConnectionFacts, scope: Scope): Code | true | undefined {
  if (!hasStoredCookies) return options.cookies ? true : undefined;
  scope.addImport('tough-cookie', 'CookieJar');
  scope.addHelper(COOKIE_JAR_FUNCTION);
  const cookies = scope.fromEnvironment('cookie', Symbol('cookie'));
  return new Code(`cookieJar(${quoted(options.trustedOrigins[0] as string)}, ${cookies.text})`);
}

function dispatcherCode({ cacert, cert, key, isKeyEncrypted }: TlsFiles, scope: Scope): Code | undefined {
  if (!cacert && !cert) return undefined;
  scope.addImport('undici', 'Agent');
  scope.addImport('node:fs', 'readFileSync');
  const read = (path: string | undefined): Code | undefined =>
    path ? new Code(`readFileSync(${quoted(path)})`) : undefined;
  if (cacert) scope.addImport('node:tls', 'rootCertificates');
  const connect = literal({
    ca: cacert && [new Code('...rootCertificates'), read(cacert)],
    cert: read(cert),
    key: read(key ?? cert),
    passphrase: isKeyEncrypted ? scope.fromEnvironment('key password', Symbol('key password')) : undefined,
  });
  return new Code(`new Agent({ connect: ${connect} })`);
}

/** The call that makes the program's client as the command line made the shell's. */
export function clientCode(connection: ConnectionFacts, scope: Scope, redact: (text: string) => string): string {
  const { url, options, login, secretHeaders = [], tlsFiles = {} } = connection;
  const headers = Object.entries(options.headers).map(([name, value]) => {
    const isHidden =
      looksSecret(name) || secretHeaders.includes(name) || redact(value) !== value || value.includes('://');
    return [name, isHidden ? scope.fromEnvironment(name, value) : value];
  });
  const [origin, ...others] = options.trustedOrigins;
  const settings = literal({
    auth: login && authCode(login, scope),
    headers: headers.length > 0 ? Object.fromEntries(headers) : undefined,
    trustedOrigins:
      others.length > 0
        ? [origin, ...others.map((other) => scope.fromEnvironment('trusted origin', other))]
        : undefined,
    cookies: cookiesCode(connection, scope),
    dispatcher: dispatcherCode(tlsFiles, scope),
    rewrite: options.rewrite,
    linkBase: options.linkBase,
    formats: formatsCode(connection.formats, scope),
    timeout: options.timeout,
    rateLimit: options.rateLimit,
    limits: options.limits,
  });
  return `createClient(${rootCode(url, scope, redact)}${settings === '{}' ? '' : `, ${settings}`})`;
}
