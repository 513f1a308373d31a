// Places orders with a shop that fails in a new way each time. The program has no retry loop, and no URL but the root.
import { bearer, createClient } from 'relway';
import { startShop } from './shop.js';

const shop = await startShop();

// Functions are asked again: for the root when its server is gone, and for the token after a 401.
const api = createClient(shop.url, { auth: bearer(shop.token), retry: { delay: 20 }, deadline: 20_000 });
api.on('retry', ({ reason }) => console.log(`  retry after ${reason}`));
api.on('heal', ({ kind }) => console.log(`  found the ${kind} again`));

// A Route holds no URL, so it can be kept for as long as the program runs.
const orders = api.follow('orders');

let placed = 0;
for (const [fault, cause] of Object.entries(shop.faults)) {
  console.log(`The shop ${fault}.`);
  await cause();
  // The key is what makes it safe to send a POST again.
  const order = await orders.submit('create', { sku: `A${++placed}` }, { idempotencyKey: true });
  console.log(`  ordered ${order.data.sku}`);
}

console.log(`The shop has ${shop.orders().join(', ')}.`);
await shop.close();
