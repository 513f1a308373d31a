// Builds the suite's servers, each only when it is missing or out of date.
import { join } from 'node:path';
import { runIfOutdated } from '../../scripts/ready.mjs';

for (const [name, product] of [
  ['spring', 'target/library.jar'],
  ['hateoas', 'target/staff.jar'],
]) {
  const app = join(import.meta.dirname, 'servers', name);
  runIfOutdated(app, {
    product,
    sources: ['pom.xml', 'src'],
    command: 'mvn --batch-mode --quiet -DskipTests clean package',
    needs: 'Maven and a JDK, 17 or later',
  });
}

// The marker is written last, so an installation that was cut short is made again.
runIfOutdated(join(import.meta.dirname, 'servers/python'), {
  product: '.venv/installed',
  sources: ['requirements.txt'],
  command: [
    'python3 -m venv --clear .venv',
    '.venv/bin/pip install --quiet --no-compile --requirement requirements.txt',
    'touch .venv/installed',
  ].join(' && '),
  needs: 'Python 3.11 or later, with venv, and the network',
});
