// The panels of the overview that are not charts.

import { call, report } from './api.js';
import { card, empty, facts, h, meter, table } from './dom.js';
import { bytes, count, duration, micros, number, percent, text } from './format.js';
import { keyLink } from './keys.js';

const SLOTS = 16384;
const NODE_COLORS = ['--string', '--list', '--set', '--zset', '--hash', '--stream', '--array'];

/** @param {'good' | 'busy' | 'bad' | 'off'} health @param {string} words */
const state = (health, words) => h('span', { class: `state ${health}` }, words);

/** @param {Api.Info} info */
export function persistence(info) {
  const age = Number(info.server_time_usec) / 1e6 - Number(info.rdb_last_save_time);
  let snapshot = info.rdb_saves === '0' ? state('off', 'none since the start') : state('good', `${duration(age)} ago`);
  if (info.rdb_bgsave_in_progress === '1') {
    snapshot = state('busy', `saving, ${percent(Number(info.current_fork_perc) / 100)}`);
  } else if (info.rdb_last_bgsave_status !== 'ok') {
    snapshot = state('bad', 'the last one failed');
  }
  let log = info.aof_enabled === '1' ? state('good', bytes(Number(info.aof_current_size))) : state('off', 'off');
  if (info.aof_last_write_status !== 'ok') {
    log = state('bad', 'cannot be written');
  } else if (info.aof_rewrite_in_progress === '1') {
    log = state('busy', 'being rewritten');
  } else if (info.aof_last_bgrewrite_status !== 'ok') {
    log = state('bad', 'the last rewrite failed');
  }
  return card(
    'Persistence',
    facts([
      ['Snapshot', snapshot],
      ['Changes since', number(Number(info.rdb_changes_since_last_save))],
      ['Append-only file', log],
    ]),
  );
}

/** @param {Api.Info} info */
function primaryLink(info) {
  if (info.replica_diverged === '1') {
    return state('bad', 'diverged');
  }
  if (info.master_sync_in_progress === '1') {
    return state('busy', `syncing, ${bytes(Number(info.master_sync_read_bytes))}`);
  }
  return info.master_link_status === 'up' ? state('good', 'up') : state('bad', 'down');
}

/** @param {Api.Info} info */
export function replication(info) {
  const follows = info.role !== 'master';
  const replicas = Array.from({ length: Number(info.connected_slaves) }, (_, i) => {
    const replica = Object.fromEntries(info[`slave${i}`].split(',').map((pair) => pair.split('=')));
    const behind = Math.max(0, Number(info.master_repl_offset) - Number(replica.offset));
    return /** @type {[string, Node]} */ ([
      `${replica.ip}:${replica.port}`,
      replica.state === 'online' ? state('good', `${bytes(behind)} behind`) : state('busy', 'syncing'),
    ]);
  });
  return card(
    'Replication',
    facts([
      ['Role', follows ? 'replica' : 'primary'],
      follows && [`Link to ${info.master_host}:${info.master_port}`, primaryLink(info)],
      ['Replicas', replicas.length > 0 ? number(replicas.length) : state('off', 'none')],
      ...replicas,
    ]),
  );
}

/** The first and last slot of each of a shard's runs. @param {Api.Shard} shard */
const runs = ({ ranges }) => ranges.flatMap((first, i) => (i % 2 ? [] : [[first, ranges[i + 1]]]));

/** @param {Api.Info} info @param {Api.Shard[] | undefined} shards */
export function cluster(info, shards) {
  if (!shards) {
    return card(
      'Cluster slots',
      info.cluster_enabled === '1'
        ? empty('Not shown', 'This user may not run CLUSTER NODES.')
        : facts([['Cluster mode', state('off', 'off')]]),
    );
  }
  /** @param {Api.Shard} shard */
  const slots = (shard) => runs(shard).reduce((sum, [first, last]) => sum + last - first + 1, 0);
  /** @param {number} i */
  const shade = (i) => ({ '--type': `var(${NODE_COLORS[i % NODE_COLORS.length]})` });
  const unserved = SLOTS - shards.reduce((sum, shard) => sum + slots(shard), 0);
  return card(
    'Cluster slots',
    h(
      'div',
      { class: 'slots', role: 'img', 'aria-label': 'The slots of each primary' },
      shards.flatMap((shard, i) =>
        runs(shard).map(([first, last]) =>
          h('span', {
            title: `${first}–${last}: ${shard.address}`,
            style: { ...shade(i), left: `${(first / SLOTS) * 100}%`, width: `${((last - first + 1) / SLOTS) * 100}%` },
          }),
        ),
      ),
    ),
    h(
      'dl',
      { class: 'facts' },
      shards.map((shard, i) =>
        h(
          'div',
          {},
          h('dt', {}, h('span', { class: 'type', style: shade(i) }, shard.address, shard.myself && ' (this node)')),
          h('dd', {}, shard.failing ? state('bad', 'failing') : count(slots(shard), 'slot')),
        ),
      ),
    ),
    unserved > 0 && facts([['Unassigned', state('bad', count(unserved, 'slot'))]]),
  );
}

/** @param {Api.SlowCommand[] | undefined} entries */
export function slowLog(entries) {
  if (!entries) {
    return empty('Not shown', 'This user may not run SLOWLOG GET.');
  }
  if (entries.length === 0) {
    return empty(
      'Nothing slow',
      'A command is listed here when it takes longer than ',
      h('code', {}, 'slowlog-log-slower-than'),
      '.',
    );
  }
  return table(
    [
      ['Command', 'line'],
      ['Took', 'figure'],
      ['At', 'figure'],
      ['Client', 'figure optional'],
    ],
    entries.map((entry) => [
      h(
        'span',
        { title: entry.words.map((word) => word.text).join(' ') },
        entry.words.flatMap((word) => [text(word), ' ']),
        entry.more && '…',
      ),
      micros(entry.micros),
      new Date(entry.unixSeconds * 1000).toLocaleTimeString('en-GB'),
      entry.client,
    ]),
  );
}

/** @param {Api.Ranking | undefined} ranking @param {Api.View} view */
export function hotKeys(ranking, { db }) {
  if (!ranking) {
    return empty('Not shown', 'This user may not run HOTKEYS GET.');
  }
  const watching = ranking.watchingMillis > 0;
  const watch = h(
    'button',
    { 'aria-disabled': String(watching), click: () => call('POST hotkeys').catch((error) => report(error.message)) },
    watching ? `Watching for ${Math.ceil(ranking.watchingMillis / 1000)} s more` : 'Watch for 10 seconds',
  );
  return [
    ranking.keys.length === 0
      ? empty(
          ranking.watched ? 'No keys were used' : 'Not watching',
          'Keys are only timed during a watch, or after ',
          h('code', {}, 'HOTKEYS START'),
          '.',
        )
      : table(
          [
            ['Key', 'fill'],
            [`Share of ${ranking.measure}`, 'figure'],
          ],
          ranking.keys.map(({ key, share }) => [
            keyLink(key, db),
            [`${percent(share)} `, meter(share / ranking.keys[0].share)],
          ]),
        ),
    h('p', { class: 'actions centered' }, watch),
  ];
}
