import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';
import { UsageError } from '../errors.js';
import type { ConnectionFlags } from '../flags.js';
import { readBytes, toText } from '../input/files.js';

/** What `--cacert`, `--cert` and `--key` hold, in PEM. */
export interface Tls {
  ca: string[] | undefined;
  identity: { cert: string; key: string } | undefined;
  isKeyEncrypted?: boolean;
}

const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;
const DER_SEQUENCE = 0x30;

/** Reads and checks the files. OpenSSL would pass over a wrong one, and the handshake would then fail with no hint why. */
export async function readTls({ cacert, cert, key }: ConnectionFlags): Promise<Tls> {
  if (key !== undefined && cert === undefined) throw new UsageError('--key needs --cert.');
  const ca = cacert === undefined ? undefined : (await readCertificates(cacert)).map(String);
  if (cert === undefined) return { ca, identity: undefined };

  const [chain, { privateKey, isKeyEncrypted }] = [await readCertificates(cert), await readKey(key ?? cert)];
  if (!chain[0]?.checkPrivateKey(privateKey))
    throw new Error(`The key in ${key ?? cert} is not that of the certificate in ${cert}.`);
  return {
    ca,
    identity: { cert: chain.join(''), key: String(privateKey.export({ type: 'pkcs8', format: 'pem' })) },
    isKeyEncrypted,
  };
}

/** RFC 7468 §2 allows any line ending, and PEM that was copied from a YAML file is indented. OpenSSL reads neither. */
const toPem = (bytes: Uint8Array, path: string): string =>
  toText(bytes, path)
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .join('\n');

async function readCertificates(path: string): Promise<X509Certificate[]> {
  const bytes = await readBytes(path);
  const fault = new Error(`${path} holds no readable certificate in PEM or DER.`);
  const encoded = bytes[0] === DER_SEQUENCE ? [bytes] : toPem(bytes, path).match(CERTIFICATE);
  if (!encoded) throw fault;
  try {
    return encoded.map((one) => new X509Certificate(one));
  } catch {
    throw fault;
  }
}

async function readKey(path: string): Promise<{ privateKey: KeyObject; isKeyEncrypted: boolean }> {
  const bytes = await readBytes(path);
  const key = bytes[0] === DER_SEQUENCE ? '' : toPem(bytes, path);
  const isKeyEncrypted = key.includes('ENCRYPTED');
  try {
    return { privateKey: createPrivateKey({ key, passphrase: process.env.RELWAY_KEY_PASSWORD ?? '' }), isKeyEncrypted };
  } catch {
    if (isKeyEncrypted) throw new Error(`The key in ${path} is encrypted. Set RELWAY_KEY_PASSWORD to its password.`);
    throw new Error(`${path} holds no private key in PEM. --key names the file that does.`);
  }
}
