const zetta = require('zetta');
const Led = require('zetta-led-mock-driver');

const hub = zetta().name('hub').silent().use(Led, 'porch');

// The device is registered some time after the port opens.
const deviceReady = new Promise((resolve) => hub.runtime.once('deviceready', resolve));

hub.listen(0, '127.0.0.1', async (error) => {
  if (error) throw error;
  await deviceReady;
  console.log(`ready at http://127.0.0.1:${hub.httpServer.server.address().port}/`);
});
