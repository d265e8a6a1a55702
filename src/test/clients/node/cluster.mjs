// Writes and reads keys all over a cluster until it is ended, and keeps its count of rounds and errors there.
import { Cluster } from 'ioredis';
import { setTimeout as sleep } from 'node:timers/promises';
import { address } from './support.mjs';

const cluster = new Cluster([address]);
cluster.on('error', (error) => console.log(error.message));
const keys = Array.from({ length: 30 }, (_, n) => (n % 10 === 0 ? `{06S}ioredis:${n}` : `ioredis:${n}`));

let errors = 0;
for (let round = 1; ; round++) {
  try {
    for (const key of keys) {
      await cluster.set(key, round);
      if ((await cluster.get(key)) !== String(round)) {
        throw new Error(`${key} lost its value`);
      }
    }
    await cluster.set('ioredis', `${round} ${errors}`);
  } catch (error) {
    console.log(error.message);
    errors++;
  }
  await sleep(10);
}
