import { join } from 'node:path';
import { type Server, startServer } from './process.js';

export interface SpringOptions {
  /** Adds 12 `editions`, each with dates, decimals, a nested object, a list, associations and a version. */
  editions?: boolean;
  /** `false` leaves Spring Data REST as it comes: plain HAL, with JSON Schema behind `profile`. */
  forms?: boolean;
  /**
   * Puts every URL behind Spring Security's form login, for `SPRING_USER`. The CSRF token is kept in the session,
   * which is Spring's default, or in the `XSRF-TOKEN` cookie, which is how an API offers it to scripts.
   */
  login?: 'csrf-session' | 'csrf-cookie';
}

export const SPRING_USER = { username: 'reader', password: 'open-sesame' };

function startJar(path: string, profiles: string[]): Promise<Server> {
  const quickStart = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xmx384m'];
  const jar = join(import.meta.dirname, path);
  return startServer('java', [...quickStart, '-jar', jar, `--spring.profiles.active=${profiles.join()}`]);
}

/** Spring Data REST on H2, with 12 books by 3 authors, 5 to a page. Each start has fresh data. */
export function startSpring({ editions = false, forms = true, login }: SpringOptions = {}): Promise<Server> {
  const profiles = [];
  if (editions) profiles.push('editions');
  if (!forms) profiles.push('no-forms');
  if (login) profiles.push('login', login);
  return startJar('spring/target/library.jar', profiles);
}

/** An app on spring-boot-starter-hateoas alone, with 12 `employees`, 5 to a page. HAL is the starter's own set-up. */
export function startHateoas(format: 'hal' | 'collection-json' = 'hal'): Promise<Server> {
  return startJar('hateoas/target/staff.jar', [format]);
}
