// Puts the findings of an analysis into words.

import { link } from './api.js';
import { empty, h } from './dom.js';
import { bytes, count, number, percent } from './format.js';
import { keyLink } from './keys.js';
import { patternOf } from './treemap.js';

/** A prefix is meant to expire if this share of its keys do, and it has enough of them to tell. */
const MOSTLY = 0.9;
const ENOUGH_KEYS = 100;

/** @type {Record<string, [string, string, string]>} one, several, and what they hold */
const NOUNS = {
  hash: ['hash', 'hashes', 'field'],
  set: ['set', 'sets', 'member'],
  zset: ['sorted set', 'sorted sets', 'member'],
  list: ['list', 'lists', 'element'],
  string: ['string', 'strings', 'byte'],
  stream: ['stream', 'streams', 'entry'],
};

/** @param {Api.Finding} finding */
function asListpacks({ bytes: taken, savingBytes }) {
  return savingBytes > taken / 100
    ? `As listpacks they would take ${bytes(savingBytes)} less of their ${bytes(taken)}.`
    : `They take ${bytes(taken)}, and listpacks would save nothing, so leave it.`;
}

/**
 * A headline, and what follows from it.
 * @param {Api.Finding} finding
 * @returns {[string, ...(string | Node)[]]}
 */
function words(finding) {
  const [one, several, entry] = NOUNS[finding.type] ?? ['key', 'keys', 'entry'];
  const keys = count(finding.keys, one, several);
  const setting = h('code', {}, `${finding.setting} ${finding.needed}`);
  const kept = [setting, ` would have kept them. ${asListpacks(finding)}`];
  switch (finding.cause) {
    case 'ONE_LONG_ENTRY':
      return [`${keys} left the listpack for one long ${entry}`, ...kept];
    case 'LONG_ENTRIES':
      return [`${keys} left the listpack for long ${entry}s`, ...kept];
    case 'FEW_TOO_MANY':
      return [`${keys} outgrew the listpack by less than double`, ...kept];
    case 'SHRUNK':
      return [
        `${keys} would fit a listpack again`,
        `A key goes back to one when it is loaded or restored. ${asListpacks(finding)}`,
      ];
    case 'SPARE_ROOM':
      return [
        `${bytes(finding.savingBytes)} is spare room in ${keys}`,
        'A value that grows in place takes room to grow further. Writing it whole gives that back.',
      ];
    case 'UNCOMPRESSED':
      return [
        `${bytes(finding.bytes)} lies uncompressed in ${count(finding.keys, 'long list')}`,
        'If only their ends are used, ',
        setting,
        ' compresses the rest of each new list.',
      ];
    case 'IDLE':
      return [`${keys} without a TTL went unused for a week`, `They take ${bytes(finding.bytes)}.`];
  }
}

/**
 * The narrowest prefixes in which nearly every key has a TTL.
 * @param {Api.Prefix[]} trail
 * @returns {Api.Prefix[][]}
 */
function leaks(trail) {
  const { keys, expiring, children } = trail[trail.length - 1];
  if (children.length > 0) {
    return children.flatMap((child) => leaks([...trail, child]));
  }
  return keys >= ENOUGH_KEYS && expiring >= MOSTLY * keys && expiring < keys ? [trail] : [];
}

/** @param {Api.Report} report @param {number} db */
export function advice({ root, findings }, db) {
  const items = [
    ...findings.map((finding) => {
      const [headline, ...rest] = words(finding);
      return h('li', {}, h('strong', {}, headline), h('p', {}, rest, ' See ', keyLink(finding.example, db), '.'));
    }),
    ...leaks([root])
      .slice(0, 5)
      .map((trail) => {
        const { keys, expiring } = trail[trail.length - 1];
        const match = patternOf(trail);
        return h(
          'li',
          {},
          h('strong', {}, `${count(keys - expiring, 'key')} may have missed a TTL`),
          h(
            'p',
            {},
            `${percent(expiring / keys)} of the ${number(keys)} keys in `,
            h('a', { href: link('keys', { db, match }) }, h('bdi', { class: 'text' }, match)),
            ' expire. The rest stay for good.',
          ),
        );
      }),
  ];
  return items.length > 0
    ? h('ul', { class: 'advice' }, items)
    : empty('Nothing to advise', 'No keys are stored in a way that a setting would improve.');
}
