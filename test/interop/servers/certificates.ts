import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A new private CA, with a certificate for a server on 127.0.0.1 and one for a client named "billing". */
export function makeCertificates() {
  const cwd = mkdtempSync(join(tmpdir(), 'relway-certificates-'));
  function issue(name: string, options: string) {
    const newKey = 'req -x509 -days 1 -noenc -newkey ec -pkeyopt ec_paramgen_curve:P-256';
    const args = `${newKey} -subj /CN=${name} -keyout ${name}.key -out ${name}.pem ${options}`;
    execFileSync('openssl', args.split(' '), { cwd, stdio: 'pipe' });
    const read = (extension: string) => readFileSync(join(cwd, `${name}.${extension}`), 'utf8');
    return { key: read('key'), cert: read('pem') };
  }
  const signed = '-CA authority.pem -CAkey authority.key -addext basicConstraints=CA:FALSE';
  try {
    return {
      ca: issue('authority', '-addext basicConstraints=critical,CA:TRUE').cert,
      server: issue('api', `${signed} -addext subjectAltName=IP:127.0.0.1`),
      client: issue('billing', signed),
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
