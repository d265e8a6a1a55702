// Usage: node bullmq.mjs PORT
// Queues jobs of every kind, sets the key "crash-now", and goes on once the restarted server has the key "restarted".
import assert from 'node:assert/strict';
import { FlowProducer, Queue, QueueEvents, Worker } from 'bullmq';
import Redis from 'ioredis';
import { address, until } from './support.mjs';

const DELAY_MILLIS = 300;
const connection = { ...address, maxRetriesPerRequest: null, retryStrategy: () => 50 };

const redis = new Redis(connection);
const queue = new Queue('work', { connection });
const flows = new FlowProducer({ connection });
const events = new QueueEvents('work', { connection, lastEventId: '0' });
const started = [];
const announced = new Map();

const processors = {
  interrupted: async () => {
    await until(() => redis.exists('restarted'));
    return 'survived';
  },
  ranked: async (job) => job.opts.priority,
  delayed: async (job) => Date.now() - job.timestamp,
  flaky: async (job) => {
    if (job.attemptsMade < 2) {
      throw new Error(`attempt ${job.attemptsMade + 1} failed`);
    }
    return 'third time';
  },
  square: async (job) => job.data.n ** 2,
  sum: async (job) => Object.values(await job.getChildrenValues()).reduce((a, b) => a + b),
};
const worker = new Worker(
  'work',
  (job) => {
    started.push(job);
    return processors[job.name](job);
  },
  { connection, lockDuration: 600_000 },
);

events.on('completed', ({ jobId, returnvalue }) => announced.set(jobId, returnvalue));
events.on('failed', ({ jobId, failedReason }) => announced.set(jobId, failedReason));
for (const emitter of [redis, queue, flows, events, worker]) {
  emitter.on('error', failUnlessDisconnected);
}

function failUnlessDisconnected(error) {
  if (!/ECONNREFUSED|ECONNRESET|EPIPE|Connection is closed/.test(error.message)) {
    console.error(error);
    process.exit(1);
  }
}

/** The job's result or the reason it failed, as the stream of events tells it. */
async function outcome(job) {
  await until(() => announced.has(job.id));
  return announced.get(job.id);
}

function counts() {
  return queue.getJobCounts('active', 'waiting', 'prioritized', 'delayed', 'waiting-children', 'completed', 'failed');
}

// The worker takes one job at a time, so this one keeps all the others queued through the crash.
const interrupted = await queue.add('interrupted', {});
await until(() => started.length === 1);

const backoff = { type: 'exponential', delay: 20 };
const ranked = await queue.addBulk([30, 10, 2_000_000, 20].map((priority) => ({ name: 'ranked', opts: { priority } })));
const delayed = await queue.add('delayed', {}, { delay: DELAY_MILLIS });
const flaky = await queue.add('flaky', { text: 'größe \0 "☕"' }, { attempts: 3, backoff });
const doomed = await queue.add('flaky', {}, { attempts: 2, backoff });
const { job: parent } = await flows.add({
  name: 'sum',
  queueName: 'work',
  children: [1, 2, 3].map((n) => ({ name: 'square', queueName: 'work', data: { n } })),
});
const queued = { active: 1, waiting: 5, prioritized: 4, delayed: 1, 'waiting-children': 1, completed: 0, failed: 0 };
assert.deepEqual(await counts(), queued);

await redis.set('crash-now', 1);

assert.equal(await outcome(interrupted), 'survived');
assert.ok((await outcome(delayed)) >= DELAY_MILLIS);
assert.equal(await outcome(flaky), 'third time');
assert.deepEqual((await queue.getJob(flaky.id)).data, flaky.data);
assert.equal(await outcome(doomed), 'attempt 2 failed');
assert.equal(await outcome(parent), 1 + 4 + 9);
await Promise.all(ranked.map(outcome));
assert.deepEqual(
  started.filter((job) => job.name === 'ranked').map((job) => job.opts.priority),
  [10, 20, 30, 2_000_000],
);

// The worker is now blocked on the server, which has to wake it and then time its wait.
assert.ok((await outcome(await queue.add('delayed', {}, { delay: DELAY_MILLIS }))) >= DELAY_MILLIS);
const done = { active: 0, waiting: 0, prioritized: 0, delayed: 0, 'waiting-children': 0, completed: 12, failed: 1 };
assert.deepEqual(await counts(), done);
assert.equal(started.length, 13 + 3, 'each job ran once, apart from three retries');

await Promise.all([worker.close(), events.close(), flows.close(), queue.close(), redis.quit()]);
