import { looksSecret } from '../../support/secrets.js';
import type { ConnectionFacts, LoginFacts } from '../connection.js';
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

/** The call that makes the program's client as the command line made the shell's. */
export function clientCode(
  { url, options, login }: ConnectionFacts,
  scope: Scope,
  redact: (text: string) => string,
): string {
  const headers = Object.entries(options.headers).map(([name, value]) => {
    const isHidden = looksSecret(name) || redact(value) !== value || value.includes('://');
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
    timeout: options.timeout,
  });
  return `createClient(${rootCode(url, scope, redact)}${settings === '{}' ? '' : `, ${settings}`})`;
}
