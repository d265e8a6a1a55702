// The server at a glance. The server keeps no history, so the charts are made here, from one reading and the next.

import { call, poll } from './api.js';
import { chart } from './chart.js';
import { card, empty, fill, h, update } from './dom.js';
import { bytes, compact, count, duration, micros, number, percent } from './format.js';
import { cluster, hotKeys, persistence, replication, slowLog } from './panels.js';

const KEPT_SECONDS = 300;

/** @typedef {{ seconds: number, info: Api.Info, latencies: Api.Latencies }} Sample */
/** @typedef {{ now: (field: string) => number, rate: (field: string) => number | null, latency: (number | null)[] }} Interval */

/** @type {(import('./chart.js').Measure & { read: (interval: Interval) => (number | null)[] })[]} */
const MEASURES = [
  {
    title: 'Requests a second',
    format: compact,
    series: [
      { name: 'requests', color: '--accent' },
      { name: 'errors', color: '--bad' },
    ],
    read: ({ rate }) => [rate('total_commands_processed'), rate('total_error_replies')],
  },
  {
    title: 'Latency of a command, mean',
    format: micros,
    series: [
      { name: 'mean', color: '--hash' },
      { name: 'p99', color: '--list' },
    ],
    read: ({ latency }) => latency,
  },
  {
    title: 'Memory',
    format: bytes,
    binary: true,
    series: [
      { name: 'used', color: '--string' },
      { name: 'limit', color: '--bad', dashed: true },
    ],
    read: ({ now }) => [now('used_memory'), now('maxmemory') || null],
  },
  {
    title: 'Hit rate',
    format: percent,
    max: 1,
    series: [{ name: 'hits', color: '--set' }],
    read: ({ rate }) => {
      const hits = rate('keyspace_hits') ?? 0;
      const lookups = hits + (rate('keyspace_misses') ?? 0);
      return [lookups > 0 ? hits / lookups : null];
    },
  },
  {
    title: 'Clients',
    format: number,
    whole: true,
    series: [
      { name: 'connected', color: '--stream' },
      { name: 'blocked', color: '--list' },
    ],
    read: ({ now }) => [now('connected_clients'), now('blocked_clients')],
  },
  {
    title: 'Evictions a second',
    format: compact,
    whole: true,
    series: [
      { name: 'evicted', color: '--zset' },
      { name: 'expired', color: '--muted' },
    ],
    read: ({ rate }) => [rate('evicted_keys'), rate('expired_keys')],
  },
];

/** @type {{ sample: Sample, points: (number | null)[][] }[]} */
let history = [];

export function forgetReadings() {
  history = [];
}

/**
 * The mean and the 99th percentile, in microseconds, of the calls between two readings.
 * @param {Api.Latencies} from
 * @param {Api.Latencies} to
 */
function latencyBetween(from, to) {
  const earlier = new Map(from.buckets.map((bucket) => [bucket.belowNanos, bucket.calls]));
  const calls = to.buckets.map((bucket) => bucket.calls - (earlier.get(bucket.belowNanos) ?? 0));
  let left = 0.99 * calls.reduce((sum, more) => sum + more, 0);
  const bucket = left > 0 ? to.buckets.find((_, i) => (left -= calls[i]) <= 0) : undefined;
  return to.calls > from.calls && to.nanos >= from.nanos
    ? [(to.nanos - from.nanos) / (to.calls - from.calls) / 1000, bucket ? bucket.belowNanos / 1000 : null]
    : [null, null];
}

/** @param {Sample} sample */
function record(sample) {
  const last = history.at(-1)?.sample;
  const before = last?.info.run_id === sample.info.run_id ? last : undefined;
  /** @type {Interval} */
  const interval = {
    now: (field) => Number(sample.info[field]),
    // A counter that has gone down has been reset.
    rate: (field) => {
      const grown = before ? Number(sample.info[field]) - Number(before.info[field]) : -1;
      return before && grown >= 0 ? grown / (sample.seconds - before.seconds) : null;
    },
    latency: before ? latencyBetween(before.latencies, sample.latencies) : [null, null],
  };
  history = history.filter((kept) => sample.seconds - kept.sample.seconds < KEPT_SECONDS);
  history.push({ sample, points: MEASURES.map((measure) => measure.read(interval)) });
}

/** @param {Api.Info} info */
function summary(info) {
  const keys = Object.entries(info).reduce(
    (sum, [field, value]) => sum + (/^db\d+$/.test(field) ? parseInt(value.slice('keys='.length)) : 0),
    0,
  );
  const limit = Number(info.maxmemory);
  return [
    `${info.role === 'master' ? 'Primary' : 'Replica'} on port ${info.tcp_port}`,
    count(keys, 'key'),
    limit > 0 ? `${percent(Number(info.used_memory) / limit)} of maxmemory, ${info.maxmemory_policy}` : 'no maxmemory',
    `up ${duration(Number(info.uptime_in_seconds))}`,
    `Tazza ${info.tazza_version}`,
  ].join(' · ');
}

/** @param {Api.View} view */
export async function showOverview(view) {
  const { root, db, signal } = view;
  const subtitle = h('p', { class: 'muted' });
  const charts = MEASURES.map((measure) => chart(measure, signal));
  const figures = h('div', { class: 'grid' });
  const [states, slow, hot] = [h('div', { class: 'grid' }), h('div'), h('div')];
  fill(
    root,
    h('div', { class: 'title' }, h('h1', {}, 'Overview'), subtitle),
    figures,
    states,
    h('div', { class: 'grid wide' }, card('Slow log', slow), card('Hot keys', hot)),
  );
  await poll(signal, async () => {
    const reading = await call('GET overview', { db }, signal);
    const { info, latencies } = reading;
    update(figures, !info, () =>
      info
        ? charts.map(({ element }) => element)
        : card('Figures', empty('No charts for this user', 'They need the right to run INFO.')),
    );
    update(
      states,
      [info, reading.shards],
      () => info && [persistence(info), replication(info), cluster(info, reading.shards)],
    );
    update(slow, reading.slowLog, () => slowLog(reading.slowLog));
    update(hot, reading.hotKeys, () => hotKeys(reading.hotKeys, view));
    subtitle.textContent = info ? summary(info) : '';
    if (info && latencies) {
      record({ seconds: (performance.timeOrigin + performance.now()) / 1000, info, latencies });
      const seconds = history.map(({ sample }) => sample.seconds);
      charts.forEach(({ show }, i) =>
        show(
          seconds,
          history.map(({ points }) => points[i]),
        ),
      );
    }
  });
}
