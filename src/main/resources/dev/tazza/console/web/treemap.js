// The keyspace by prefix: a treemap of two levels, and a table of the first.

import { link } from './api.js';
import { card, fill, h, meter, table } from './dom.js';
import { bytes, count, number, percent, typeBadge, typeColor } from './format.js';

const HEADER_PIXELS = 22;
const TABLE_ROWS = 8;

/**
 * The way down from the root to a prefix.
 * @typedef {Api.Prefix[]} Trail
 */

/**
 * The pattern of a prefix's keys.
 * @param {Trail} trail
 */
export function patternOf(trail) {
  const joined = trail.map((prefix) => prefix.name).join('');
  return trail[trail.length - 1].children.length > 0 ? `${joined}*` : joined;
}

/** @param {Trail} trail */
function summary(trail) {
  const prefix = trail[trail.length - 1];
  const kinds = prefix.kinds.map((kind) => `${kind.type} as ${kind.encoding}`).join(', ');
  return `${patternOf(trail)}\n${bytes(prefix.bytes)} in ${count(prefix.keys, 'key')}, ${percent(prefix.expiring / prefix.keys)} with a TTL\n${kinds}`;
}

/**
 * @param {Trail} trail
 * @param {number} width
 * @param {number} height
 * @param {(trail: Trail) => void} open
 */
function tiles(trail, width, height, open) {
  const hierarchy = d3.hierarchy(trail, (path) =>
    path.length < trail.length + 2 ? path[path.length - 1].children.map((child) => [...path, child]) : [],
  );
  hierarchy.sum((path) =>
    path.length === trail.length + 2 || path[path.length - 1].children.length === 0 ? path[path.length - 1].bytes : 0,
  );
  const layout = /** @type {import('d3-hierarchy').TreemapLayout<Trail>} */ (d3.treemap())
    .size([width, height])
    .paddingInner((node) => (node.depth === 0 ? 4 : 2))
    .paddingTop((node) => (node.depth === 1 && node.y1 - node.y0 > 2 * HEADER_PIXELS ? HEADER_PIXELS : 0))
    .round(true);
  return layout(hierarchy)
    .descendants()
    .slice(1)
    .map(({ data, children, x0, x1, y0, y1 }) => {
      const prefix = data[data.length - 1];
      const [wide, high] = [x1 - x0, y1 - y0];
      const roomy = wide > 44 && high > (children ? 2 * HEADER_PIXELS : 20);
      return (
        wide > 0 &&
        high > 0 &&
        h(
          'button',
          {
            class: children ? 'group' : 'tile',
            title: summary(data),
            'aria-label': summary(data),
            tabindex: roomy ? 0 : -1,
            style: {
              ...typeColor(prefix.kinds[0].type),
              left: `${x0}px`,
              top: `${y0}px`,
              width: `${wide}px`,
              height: `${high}px`,
            },
            click: () => open(data),
          },
          roomy && h('bdi', {}, children ? prefix.name : patternOf(data.slice(wide > 160 ? trail.length : -1))),
          roomy && (children ? wide > 170 : high > 40 && wide > 64) && h('span', {}, bytes(prefix.bytes)),
          roomy &&
            !children &&
            high > 76 &&
            wide > 130 &&
            h('span', {}, `${count(prefix.keys, 'key')} · ${prefix.kinds[0].encoding}`),
          !children && h('i', { style: { width: `${(prefix.expiring / prefix.keys) * 100}%` } }),
        )
      );
    });
}

/** @param {Api.Prefix} root @param {Api.View} view */
export function prefixes(root, { db, signal }) {
  const [crumbs, map, rows] = [
    h('nav', { class: 'crumbs', 'aria-label': 'Prefix' }),
    h('div', { class: 'treemap' }),
    h('div'),
  ];
  let trail = [root];
  /** @param {Trail} path */
  const search = (path) => link('keys', { db, match: patternOf(path) });
  const drawMap = () => fill(map, tiles(trail, map.clientWidth, map.clientHeight, open));

  /**
   * Zooms to a prefix, or lists its keys if it has no parts.
   * @param {Trail} path
   */
  function open(path) {
    if (path[path.length - 1].children.length === 0) {
      location.hash = search(path);
      return;
    }
    trail = path;
    drawMap();
    drawRest(TABLE_ROWS);
    /** @type {HTMLElement} */ (crumbs.lastElementChild).focus({ preventScroll: true });
  }

  /** @param {number} most rows of the table */
  function drawRest(most) {
    const here = trail[trail.length - 1];
    fill(
      crumbs,
      trail.map((prefix, depth) =>
        h(
          'button',
          { class: 'plain', 'aria-current': prefix === here && 'true', click: () => open(trail.slice(0, depth + 1)) },
          h('bdi', {}, prefix.name || 'All keys'),
        ),
      ),
    );
    fill(
      rows,
      table(
        [
          ['Prefix', 'fill'],
          ['Mostly', 'optional'],
          ['Keys', 'figure'],
          ['With a TTL', 'figure optional'],
          ['Memory', 'figure'],
        ],
        here.children
          .slice(0, most)
          .map((prefix) => [
            h('a', { href: search([...trail, prefix]) }, h('bdi', { class: 'text' }, patternOf([...trail, prefix]))),
            typeBadge(prefix.kinds[0].type, prefix.kinds[0].encoding),
            number(prefix.keys),
            percent(prefix.expiring / prefix.keys),
            [`${bytes(prefix.bytes)} `, meter(prefix.bytes / here.bytes)],
          ]),
      ),
      here.children.length > most &&
        h(
          'p',
          { class: 'actions centered' },
          h('button', { class: 'plain', click: () => drawRest(Infinity) }, `Show all ${here.children.length}`),
        ),
    );
  }

  const resizing = new ResizeObserver(drawMap);
  resizing.observe(map);
  signal.addEventListener('abort', () => resizing.disconnect());
  drawRest(TABLE_ROWS);
  const types = [...new Set(root.kinds.map((kind) => kind.type))];
  return card(
    'By prefix',
    h(
      'div',
      { class: 'actions' },
      crumbs,
      h(
        'span',
        { class: 'key' },
        types.map((type) => typeBadge(type)),
        h('span', { class: 'ttl muted' }, 'share with a TTL'),
      ),
    ),
    map,
    rows,
  );
}
