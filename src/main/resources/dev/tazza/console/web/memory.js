// Where the memory goes: starts an analysis, follows it, and shows its report.

import { advice } from './advice.js';
import { call, poll, report as complain } from './api.js';
import { card, empty, facts, fill, h, meter, table, update } from './dom.js';
import { bytes, count, duration, micros, number, percent, typeBadge } from './format.js';
import { keyTable } from './keys.js';
import { prefixes } from './treemap.js';

const PROGRESS_MILLIS = 200;

/** @type {Record<string, string>} */
const ENDINGS = {
  cancelled: 'Cancelled',
  interrupted: 'The database was flushed or replaced',
  failed: 'The analysis failed, as the server’s log explains,',
};

/** @param {Api.Report} report @param {Api.View} view */
function findings(report, view) {
  const { root } = report;
  if (root.keys === 0) {
    return h('section', { class: 'card' }, empty('No keys', 'The analysis found none that this user may read.'));
  }
  return [
    h(
      'div',
      { class: 'strip' },
      facts([
        ['Keys', number(root.keys)],
        ['Their memory', bytes(root.bytes)],
        ['Mean', bytes(root.bytes / root.keys)],
        ['In names', percent(report.nameBytes / root.bytes)],
        ['With a TTL', percent(root.expiring / root.keys)],
      ]),
    ),
    prefixes(root, view),
    h(
      'div',
      { class: 'grid wide' },
      h(
        'div',
        { class: 'stack' },
        card('Advice', advice(report, view.db)),
        card(
          'Types and encodings',
          table(
            [
              ['Type', 'fill'],
              ['Keys', 'figure'],
              ['Memory', 'figure'],
            ],
            root.kinds.map((kind) => [
              typeBadge(kind.type, kind.encoding),
              number(kind.keys),
              [`${bytes(kind.bytes)} `, meter(kind.bytes / root.bytes)],
            ]),
          ),
        ),
      ),
      card('Largest keys', keyTable(report.largest, view.db)),
    ),
  ];
}

/** @param {Api.Analysis} status */
function describe({ state, progress, keys, ageMillis, tookMillis }) {
  if (state === 'running') {
    return `${percent(progress)} · ${count(keys, 'key')} so far`;
  }
  if (state === 'done') {
    return `Analyzed ${ageMillis < 1000 ? 'just now' : `${duration(ageMillis / 1000)} ago`}, in ${micros(Math.max(1, tookMillis) * 1000)}`;
  }
  return state in ENDINGS
    ? `${ENDINGS[state]} at ${percent(progress)}. The figures are of the keys that were reached.`
    : '';
}

/** @param {Api.View} view */
export async function showMemory(view) {
  const { root, db, signal } = view;
  const subtitle = h('p', { class: 'muted' });
  const progress = h('progress', { max: 1, hidden: true, 'aria-label': 'Progress of the analysis' });
  const button = h('button', { class: 'primary', hidden: true, click: act });
  const body = h('div', { class: 'stack' });
  fill(root, h('div', { class: 'title' }, h('h1', {}, 'Memory'), subtitle, progress, button), body);
  let running = false;
  let following = new AbortController();
  signal.addEventListener('abort', () => following.abort());

  async function act() {
    try {
      await call(running ? 'DELETE analysis' : 'POST analysis', { db }, signal);
    } catch (error) {
      complain(signal.aborted ? undefined : /** @type {Error} */ (error).message);
      return;
    }
    follow().catch(view.fail);
  }

  function follow() {
    following.abort();
    following = new AbortController();
    return poll(following.signal, async () => {
      const status = await call('GET analysis', { db }, signal);
      const { report, state } = status;
      running = state === 'running';
      subtitle.textContent = describe(status);
      Object.assign(progress, { hidden: !running, value: status.progress });
      Object.assign(button, { hidden: false, textContent: running ? 'Cancel' : `Analyze${report ? ' again' : ''}` });
      update(body, report ?? state, () =>
        report
          ? findings(report, view)
          : h(
              'section',
              { class: 'card' },
              empty(
                running ? 'Analyzing…' : 'See where the memory goes',
                'An analysis looks at every key of this database, in short slices between the commands of clients.',
                ' It changes nothing, and can be cancelled at any time.',
              ),
            ),
      );
      return running ? PROGRESS_MILLIS : null;
    });
  }

  await follow();
}
