// The search for keys.

import { call, link, poll } from './api.js';
import { empty, fill, h, pageButton, table } from './dom.js';
import { bytes, count, duration, percent, text, typeBadge, typeName } from './format.js';

const PAGE_KEYS = 50;

/**
 * A key that was cut has no page, as its name is not known.
 * @param {Api.Text} key
 * @param {number} db
 */
export const keyLink = (key, db) =>
  key.cut ? text(key) : h('a', { href: link('key', { db, key: key.text }) }, text(key));

/** @param {Api.KeyRow[]} rows @param {number} db */
export function keyTable(rows, db) {
  return table(
    [['Key', 'fill'], ['Type'], ['TTL', 'figure optional'], ['Memory', 'figure']],
    rows.map(({ key, type, storage }) => [
      keyLink(key, db),
      typeBadge(type, storage?.encoding),
      storage && (storage.ttlMillis < 0 ? h('span', { class: 'muted' }, 'none') : duration(storage.ttlMillis / 1000)),
      storage && bytes(storage.bytes),
    ]),
  );
}

/** @param {Api.View} view @param {string} match @param {string} type */
function searchForm({ db, session }, match, type) {
  const pattern = h('input', {
    type: 'search',
    value: match,
    placeholder: 'A pattern, such as user:*',
    'aria-label': 'Pattern',
    spellcheck: 'false',
    autocapitalize: 'off',
  });
  const types = h(
    'select',
    { 'aria-label': 'Type' },
    h('option', { value: '' }, 'Any type'),
    session.types.map((name) => h('option', { value: name, selected: name === type }, typeName(name))),
  );
  /** @param {Event} event */
  function submit(event) {
    event.preventDefault();
    const target = link('keys', { db, match: pattern.value || undefined, type: types.value || undefined });
    if (target === location.hash) {
      dispatchEvent(new Event('hashchange'));
    }
    location.hash = target;
  }
  /** @param {Event} event */
  function open(event) {
    event.preventDefault();
    location.hash = link('key', { db, key: pattern.value });
  }
  return h(
    'form',
    { class: 'search', role: 'search', submit },
    pattern,
    types,
    h('button', { class: 'primary' }, 'Search'),
    h('button', { type: 'button', click: open, title: 'Opens the key of exactly this name' }, 'Open'),
  );
}

/**
 * @param {number} db
 * @param {string} match
 * @param {string} type
 * @param {boolean} later whether pages came before
 */
function nothingFound(db, match, type, later) {
  if (later) {
    return empty('No more keys');
  }
  if (match && !/[*?[]/.test(match)) {
    return empty(
      'No key has that name',
      h(
        'a',
        { href: link('keys', { db, match: `*${match}*`, type: type || undefined }) },
        'Search for names that contain it',
      ),
    );
  }
  return match || type
    ? empty('No keys match', 'In a pattern, * stands for any bytes and ? for one.')
    : empty('No keys', 'This database has none that this user may read.');
}

/** @param {Api.View} view */
export async function showKeys(view) {
  const { root, db, parameters, signal } = view;
  const [match, type] = [parameters.get('match') ?? '', parameters.get('type') ?? ''];
  // Where each page up to this one began, since a scan only goes forwards.
  const cursors = parameters.get('pages')?.split('.') ?? [];
  const [results, footer] = [h('div'), h('div', { class: 'actions' })];
  const form = searchForm(view, match, type);
  fill(root, h('div', { class: 'title' }, h('h1', {}, 'Keys')), form, h('section', { class: 'card' }, results, footer));
  form.querySelector('input')?.focus();

  /** @param {string} title @param {string[]} pages */
  const pageLink = (title, pages) =>
    pageButton(
      title,
      link('keys', { db, match: match || undefined, type: type || undefined, pages: pages.join('.') || undefined }),
    );
  /** @type {Api.KeyRow[]} */
  const rows = [];
  let cursor = cursors.at(-1) ?? '0';
  let share = 0;
  let stopped = false;
  const progress = h('span', { class: 'muted', role: 'status' }, 'Searching…');
  fill(footer, progress, h('button', { click: () => (stopped = true) }, 'Stop'));
  await poll(signal, async () => {
    const found = await call('GET keys', { db, match, type, cursor, count: PAGE_KEYS - rows.length }, signal);
    rows.push(...found.keys);
    rows.sort((one, other) => one.key.text.localeCompare(other.key.text, 'en', { numeric: true }));
    cursor = found.cursor;
    share += found.share;
    fill(results, rows.length > 0 && keyTable(rows, db));
    if (cursor !== '0' && rows.length < PAGE_KEYS && !stopped) {
      progress.textContent = `Searching… ${percent(Math.min(share, 0.99))} of the database`;
      return 0;
    }
    if (rows.length === 0) {
      fill(
        results,
        cursor === '0'
          ? nothingFound(db, match, type, cursors.length > 0)
          : empty('None so far', 'The next page goes on with the search.'),
      );
    }
    fill(
      footer,
      h(
        'span',
        { class: 'muted', role: 'status' },
        rows.length > 0 && `Page ${cursors.length + 1} · ${count(rows.length, 'key')}`,
      ),
      cursors.length > 0 && pageLink('Previous', cursors.slice(0, -1)),
      cursor !== '0' && pageLink('Next', [...cursors, cursor]),
    );
    return null;
  }).catch((error) => {
    if (error.status !== 400 && error.status !== 403) {
      throw error;
    }
    fill(results, empty('No search', error.message, error.status === 403 && ' A key can still be opened by its name.'));
    fill(footer);
  });
}
