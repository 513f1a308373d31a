// Installs the suite's own packages and builds the Spring server, each only when it is missing or out of date.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages, make } from '../../scripts/make.mjs';

installPackages(import.meta.dirname);
installPackages(join(import.meta.dirname, 'package/runtimes'));

const spring = join(import.meta.dirname, 'servers/spring');
make(spring, {
  product: 'target/library.jar',
  sources: ['pom.xml', ...readdirSync(join(spring, 'src'), { recursive: true }).map((name) => join('src', name))],
  command: 'mvn --batch-mode --quiet -DskipTests clean package',
  needs: 'Maven and a JDK, 17 or later',
});
