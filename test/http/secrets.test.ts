import { createClient } from 'relway';
import { expect, test } from 'vitest';
import { ROOT } from '../support/client.js';

const isHidden = (name: string) => !createClient(ROOT).redact(`${ROOT}?${name}=value`).includes('value');

test.each(
  'clientSecret x-amz-signature x-hub-signature-256 JSESSIONID sessionId session accesstoken SECRET_KEY tokens passwordConfirmation api_key'.split(
    ' ',
  ),
)('%s names a secret', (name) => expect(isHidden(name)).toBe(true));

test.each('secretary tokenizer sessions signatureDish cookieRecipe sessionTitle pageToken next_token'.split(' '))(
  '%s names no secret',
  (name) => expect(isHidden(name)).toBe(false),
);
