// Signs each request, for a server that checks the signature.
import { randomBytes } from 'node:crypto';
import { createClient, ForbiddenError, type Middleware } from 'relway';
import { startBank } from './bank.js';
import { signWith } from './signing.js';

const key = randomBytes(32).toString('hex');
const bank = await startBank(key);

async function pay(...middleware: Middleware[]): Promise<string> {
  try {
    const payment = await createClient(bank.url, { middleware }).root().submit('pay', { cents: 250 });
    return `paid ${payment.data.cents}`;
  } catch (error) {
    if (error instanceof ForbiddenError) return 'refused';
    throw error;
  }
}

const changeAmount: Middleware = (request, next) => next(request.body ? { ...request, body: '{"cents":9}' } : request);

console.log(`signed: ${await pay(signWith(key))}`);
console.log(`signed with another key: ${await pay(signWith('another'))}`);
console.log(`changed after signing: ${await pay(signWith(key), changeAmount)}`);

await bank.close();
