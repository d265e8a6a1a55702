// Usage: node node-redis.mjs PORT
import assert from 'node:assert/strict';
import { createClient, defineScript, RESP_TYPES, WatchError } from 'redis';
import { address, until } from './support.mjs';

const addTo = defineScript({
  SCRIPT: "return redis.call('GET', KEYS[1]) + ARGV[1]",
  NUMBER_OF_KEYS: 1,
  parseCommand(parser, key, amount) {
    parser.pushKey(key);
    parser.push(String(amount));
  },
  transformReply: (reply) => reply,
});

function connect(options) {
  return createClient({ socket: { ...address, connectTimeout: 60_000 }, scripts: { addTo }, ...options }).connect();
}

async function values(client) {
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, i) => i));
  await client.set('bytes', bytes, { expiration: { type: 'EX', value: 1000 }, condition: 'NX' });
  assert.deepEqual(await client.withTypeMapping({ [RESP_TYPES.BLOB_STRING]: Buffer }).get('bytes'), bytes);

  await client.hSet('user', { name: 'Zoë', visits: 1 });
  assert.deepEqual({ ...(await client.hGetAll('user')) }, { name: 'Zoë', visits: '1' });
  await assert.rejects(client.incr('user'), /WRONGTYPE/);

  const scores = [
    { value: 'low', score: -Infinity },
    { value: 'high', score: 1.5 },
  ];
  await client.zAdd('scores', scores);
  assert.deepEqual(await client.zRangeWithScores('scores', 0, -1), scores);
}

async function json(client) {
  const cup = { name: 'café ☕', sizes: [1, 2.5], hot: true };
  assert.equal(await client.json.set('cup', '$', cup), 'OK');
  assert.deepEqual(await client.json.get('cup'), cup);
  assert.deepEqual(await client.json.get('cup', { path: '$.sizes[?(@ > 2)]' }), [2.5]);
  assert.deepEqual(await client.json.arrAppend('cup', '$.sizes', { ml: 30 }), [3]);
  assert.deepEqual(await client.json.arrPop('cup', { path: '$.sizes' }), [{ ml: 30 }]);
  assert.deepEqual(await client.json.numIncrBy('cup', '$.sizes[0]', 2), [3]);
  assert.deepEqual(await client.json.toggle('cup', '$.hot'), [0]);
  await client.json.merge('cup', '$', { name: null });
  await client.json.mSet([{ key: 'mug', path: '$', value: { hot: 'very' } }]);
  assert.deepEqual(await client.json.mGet(['cup', 'mug', 'none'], '$.hot'), [[false], ['very'], null]);
  assert.deepEqual(await client.json.objKeys('cup'), ['sizes', 'hot']);
  assert.equal(await client.json.del('cup', { path: '$.sizes[*]' }), 2);
}

async function bloom(client) {
  await client.bf.reserve('seen', 0.001, 2, { EXPANSION: 4 });
  assert.equal(await client.bf.add('seen', 'a'), true);
  assert.deepEqual(await client.bf.mAdd('seen', ['a', 'b', 'c']), [false, true, true]);
  assert.deepEqual(await client.bf.mExists('seen', ['c', 'd']), [true, false]);
  assert.equal((await client.bf.info('seen')).Capacity, 10);
  assert.equal(await client.bf.card('seen'), 3);
}

async function pipelinesAndScans(client) {
  const keys = Array.from({ length: 2000 }, (_, i) => `item:${i}`);
  await Promise.all(keys.map((key) => client.set(key, 'v')));
  const found = new Set();
  for await (const page of client.scanIterator({ MATCH: 'item:*', COUNT: 100 })) {
    page.forEach((key) => found.add(key));
  }
  assert.deepEqual(found, new Set(keys));
}

async function transactions(client, other) {
  await client.watch('n');
  await other.set('n', 5);
  await assert.rejects(client.multi().incr('n').exec(), WatchError);
  assert.deepEqual(await client.multi().incr('n').get('n').exec(), [6, '6']);
}

async function scripts(client) {
  await client.set('base', 40);
  assert.equal(await client.addTo('base', 2), 42);
  await client.functionLoad("#!lua name=app\nredis.register_function('echo', function(_, args) return args end)", {
    REPLACE: true,
  });
  assert.deepEqual(await client.fCall('echo', { arguments: ['a', 'b'] }), ['a', 'b']);
}

async function streams(client, other) {
  await client.xGroupCreate('orders', 'packers', '$', { MKSTREAM: true });
  const reading = client.xReadGroup('packers', 'ann', { key: 'orders', id: '>' }, { BLOCK: 0 });
  const id = await other.xAdd('orders', '*', { item: 'cup' });
  const [{ messages }] = await reading;
  assert.deepEqual(
    messages.map((entry) => [entry.id, entry.message.item]),
    [[id, 'cup']],
  );
  assert.equal(await client.xAck('orders', 'packers', id), 1);
}

async function messages(client, other) {
  const heard = [];
  await client.pSubscribe('news.*', (message, channel) => heard.push([channel, message]));
  assert.equal(await other.publish('news.today', 'hello'), 1);
  await client.pUnsubscribe();
  assert.deepEqual(heard, [['news.today', 'hello']]);
}

async function clientSideCache() {
  const [reader, writer] = await Promise.all([connect({ RESP: 3, clientSideCache: { maxEntries: 10 } }), connect()]);
  await writer.set('cached', 'old');
  assert.deepEqual([await reader.get('cached'), await reader.get('cached')], ['old', 'old']);
  assert.equal(reader.clientSideCache.stats().hitCount, 1);
  await writer.set('cached', 'new');
  await until(async () => (await reader.get('cached')) === 'new');
  await Promise.all([reader.close(), writer.close()]);
}

for (const RESP of [2, 3]) {
  const clients = await Promise.all([connect({ RESP, database: RESP }), connect({ RESP, database: RESP })]);
  // The Redis that shows these scenarios to be sound has no modules.
  const ofModules = (await clients[0].info('server')).includes('tazza_version:') ? [json, bloom] : [];
  for (const scenario of [values, pipelinesAndScans, transactions, scripts, streams, messages, ...ofModules]) {
    console.log(`RESP${RESP} ${scenario.name}`);
    await scenario(...clients);
  }
  await Promise.all(clients.map((client) => client.close()));
}
await clientSideCache();
