// Installs the suite's own packages and builds the Spring server, each only when it is missing or out of date.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';

process.chdir(import.meta.dirname);

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function make(product, sources, command, needs) {
  if (sources.every((source) => changed(source) <= changed(product))) return;
  try {
    execSync(command, { stdio: 'inherit' });
  } catch {
    console.error(`\`${command}\` failed in test/interop. It needs ${needs}.`);
    process.exit(1);
  }
}

make('node_modules/.package-lock.json', ['package-lock.json'], 'npm ci --include=dev --ignore-scripts', 'the network');

const spring = 'servers/spring';
const springSources = readdirSync(`${spring}/src`, { recursive: true }).map((name) => `${spring}/src/${name}`);
make(
  `${spring}/target/library.jar`,
  [`${spring}/pom.xml`, ...springSources],
  `mvn --batch-mode --quiet --file ${spring} -DskipTests clean package`,
  'Maven and a JDK, 17 or later',
);
