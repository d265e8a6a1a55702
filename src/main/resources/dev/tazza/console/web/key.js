// The page of one key, which follows the key as it changes.

import { Refusal, call, link, poll } from './api.js';
import { card, empty, facts, fill, h, meter, pageButton, scroller, table, update } from './dom.js';
import { draw } from './drawings.js';
import { bytes, duration, number, text, typeBadge } from './format.js';

const HEX_ROW_BYTES = 16;

/** @param {Api.KeyPage} page */
function summary({ row: { type, storage }, contents }) {
  return facts([
    ['Type', typeBadge(type)],
    !!storage && ['Encoding', h('span', { id: 'encoding' }, storage.encoding)],
    !!contents && ['Size', contents.size],
    !!storage && ['Memory', bytes(storage.bytes)],
    !!storage && ['TTL', storage.ttlMillis < 0 ? 'none' : duration(storage.ttlMillis / 1000)],
    !!storage && storage.idleSeconds >= 0 && ['Idle', duration(storage.idleSeconds)],
  ]);
}

/** @param {string} hex @param {number} first the offset of the first byte */
function hexDump(hex, first) {
  const rows = hex.match(new RegExp(`.{1,${2 * HEX_ROW_BYTES}}`, 'g')) ?? [];
  return h(
    'pre',
    { class: 'hex' },
    rows.flatMap((row, i) => {
      const pairs = row.match(/../g) ?? [];
      const letters = pairs
        .map((pair) => String.fromCharCode(parseInt(pair, 16)))
        .join('')
        .replace(/[^ -~]/g, '·');
      return [
        h('span', { class: 'muted' }, String(first + i * HEX_ROW_BYTES).padEnd(String(first).length + 4)),
        pairs.join(' ').padEnd(3 * HEX_ROW_BYTES),
        h('span', { class: 'muted optional' }, letters),
        '\n',
      ];
    }),
  );
}

/** @param {Api.Contents} contents */
function value({ form, columns, rows, position }) {
  if (form === 'rows') {
    return rows.length === 0
      ? empty('Nothing here')
      : table(
          columns.map((title) => [title, /^(Index|Type|Bytes|Rank|Score|ID|TTL.*)$/.test(title) ? 'narrow' : 'words']),
          rows.map((row) => row.map((cell, i) => (cell.length > 0 || !columns[i].startsWith('TTL')) && text(cell))),
        );
  }
  const [[cell]] = rows;
  return form === 'hex'
    ? hexDump(cell.text, Number(position))
    : h(
        'pre',
        {},
        text({ ...cell, text: cell.text.replace(/\\./g, (escape) => (escape === '\\n' ? `${escape}\n` : escape)) }),
      );
}

/**
 * @param {Api.Contents} contents
 * @param {(position?: string) => string} at
 * @param {boolean} moved
 */
function pager({ positionName, position, previous, next }, at, moved) {
  const target = h('input', {
    size: Math.max(8, position.length + 1),
    placeholder: position,
    'aria-label': `Go to ${positionName}`,
  });
  /** @param {Event} event */
  function submit(event) {
    event.preventDefault();
    location.hash = at(target.value.trim().replaceAll(',', ''));
  }
  return (
    (moved || next !== undefined) &&
    h(
      'form',
      { class: 'actions', submit },
      h('label', { class: 'muted' }, positionName && [`From ${positionName} `, target]),
      moved && pageButton('First', at()),
      previous !== undefined && pageButton('Previous', at(previous)),
      next !== undefined && pageButton('Next', at(next)),
    )
  );
}

/** @param {Api.Outlook} outlook */
function thresholds(outlook) {
  return card(
    'What would change the encoding',
    h('p', {}, outlook.summary),
    outlook.thresholds.map(({ setting, value: set, now, limit, unit }) =>
      h(
        'div',
        { class: 'threshold' },
        h('code', {}, setting, set !== undefined && ` ${set}`),
        now !== undefined && h('span', { class: 'muted' }, number(now), !!limit && ` of ${number(limit)}`, ` ${unit}`),
        now !== undefined && !!limit && meter(now / limit, now > limit ? 'over' : ''),
      ),
    ),
  );
}

/** @param {Api.View} view */
export async function showKey({ root, db, parameters, signal }) {
  const key = parameters.get('key') ?? '';
  const from = parameters.get('from') || undefined;
  /** @param {string} [position] */
  const at = (position) => link('key', { db, key, from: position });
  const [header, values, paging, outlook, structure] = [
    h('div', { class: 'strip' }),
    h('div'),
    h('div'),
    h('div'),
    h('div', { class: 'stack', id: 'structure' }),
  ];
  const columns = h(
    'div',
    { class: 'columns' },
    h('div', { class: 'stack' }, card('Value', values, paging), outlook),
    structure,
  );
  const body = h('div', { class: 'stack' });
  document.title = `${key} · Tazza`;
  fill(root, h('div', { class: 'title' }, h('h1', {}, text({ text: key, length: key.length, cut: false }))), body);

  /** @param {Api.KeyPage} page */
  function show(page) {
    const { contents, drawings, withheld } = page;
    update(body, true, () => [header, columns]);
    update(header, [page.row, contents?.size], () => summary(page));
    update(values, contents, () => (contents ? scroller('Value', value(contents)) : empty('Not shown', withheld)));
    update(
      paging,
      contents && { ...contents, rows: [], size: '' },
      () => contents && pager(contents, at, from !== undefined),
    );
    update(outlook, page.outlook, () => page.outlook && thresholds(page.outlook));
    update(structure, drawings.length, () =>
      drawings.length > 0
        ? drawings.map(() => h('section', { class: 'card' }))
        : card('Structure', empty('Not shown', withheld)),
    );
    drawings.forEach((drawing, i) =>
      update(structure.children[i], drawing, () => [
        h('h2', {}, drawing.title),
        h('p', { class: 'muted' }, drawing.note),
        ...[draw(drawing, at)].flat(),
      ]),
    );
  }

  await poll(signal, async () => {
    try {
      show(await call('GET key', { db, key, from }, signal));
    } catch (error) {
      if (!(error instanceof Refusal) || (error.status !== 404 && error.status !== 400)) {
        throw error;
      }
      const missing = error.status === 404;
      update(body, error.message, () =>
        h(
          'section',
          { class: 'card' },
          empty(
            missing ? 'No such key' : 'Cannot show that',
            missing ? 'It may have expired or been deleted. It will show here if it is set.' : error.message,
            ' ',
            missing || from === undefined
              ? h('a', { href: link('keys', { db }) }, 'Search for keys')
              : h('a', { href: at() }, 'Go to the start'),
          ),
        ),
      );
    }
  });
}
