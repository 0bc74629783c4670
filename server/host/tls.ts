import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { fileTrouble, messageOf } from './errors';

export interface Certificate {
  cert: Buffer;
  key: Buffer;
}

function readPem(file: string, option: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new Error(`${option}: ${file} cannot be read: ${fileTrouble(error)}.`, { cause: error });
  }
}

/** `prefix` is `--tls` or `--mqtt-tls`. Null if neither file is given. */
export function readCertificate(
  prefix: string,
  certFile: string | undefined,
  keyFile: string | undefined,
): Certificate | null {
  if (!certFile && !keyFile) return null;
  if (!certFile || !keyFile)
    throw new Error(`${prefix}-cert and ${prefix}-key must be given together.`);
  const pair = {
    cert: readPem(certFile, `${prefix}-cert`),
    key: readPem(keyFile, `${prefix}-key`),
  };
  try {
    createSecureContext(pair);
  } catch (error) {
    const message = `${certFile} and ${keyFile} are not a PEM certificate and its key: ${messageOf(error)}`;
    throw new Error(message, { cause: error });
  }
  return pair;
}

export function readAuthority(file: string, option = '--mqtt-ca'): Buffer {
  const pem = readPem(file, option);
  try {
    new X509Certificate(pem);
  } catch (error) {
    throw new Error(`${option}: ${file} is not a PEM certificate.`, { cause: error });
  }
  return pem;
}
