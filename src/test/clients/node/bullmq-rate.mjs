// Usage: node bullmq-rate.mjs PORT
// Prints how many empty jobs a second BullMQ adds and then processes. Leaves no keys behind.
import { Queue, Worker } from 'bullmq';
import { address as connection } from './support.mjs';

const JOBS = 15_000;
const BATCH = 500;
const CONCURRENCY = 100;

const queue = new Queue('rate', { connection, defaultJobOptions: { removeOnComplete: true } });
const worker = new Worker('rate', async () => {}, { connection, concurrency: CONCURRENCY, autorun: false });
const batch = Array.from({ length: BATCH }, () => ({ name: 'empty', data: {} }));
const finished = new Promise((resolve) => {
  let left = JOBS;
  worker.on('completed', () => --left === 0 && resolve());
});
for (const emitter of [queue, worker]) {
  emitter.on('error', (error) => {
    console.error(error);
    process.exit(1);
  });
  await emitter.waitUntilReady();
}

const start = performance.now();
for (let added = 0; added < JOBS; added += BATCH) {
  await queue.addBulk(batch);
}
worker.run();
await finished;
console.log(Math.round(JOBS / ((performance.now() - start) / 1000)));

await worker.close();
await queue.obliterate();
await queue.close();
