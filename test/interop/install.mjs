// Installs the suite's own packages and builds its servers, each only when it is missing or out of date.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages, make } from '../../scripts/make.mjs';

installPackages(import.meta.dirname);
installPackages(join(import.meta.dirname, 'package/runtimes'));

for (const [name, product] of [
  ['spring', 'target/library.jar'],
  ['hateoas', 'target/staff.jar'],
]) {
  const app = join(import.meta.dirname, 'servers', name);
  make(app, {
    product,
    sources: ['pom.xml', ...readdirSync(join(app, 'src'), { recursive: true }).map((file) => join('src', file))],
    command: 'mvn --batch-mode --quiet -DskipTests clean package',
    needs: 'Maven and a JDK, 17 or later',
  });
}

// The marker is written last, so an installation that was cut short is made again.
make(join(import.meta.dirname, 'servers/python'), {
  product: '.venv/installed',
  sources: ['requirements.txt'],
  command: [
    'python3 -m venv --clear .venv',
    '.venv/bin/pip install --quiet --no-compile --requirement requirements.txt',
    'touch .venv/installed',
  ].join(' && '),
  needs: 'Python 3.11 or later, with venv, and the network',
});
