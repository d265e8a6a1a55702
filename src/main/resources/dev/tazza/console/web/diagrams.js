// The drawings of a key's structure that are made of lines or pixels. SVG takes its colors from the style sheet.

import { facts, h, scroller, svg } from './dom.js';
import { label, number } from './format.js';

const GEO_LEVELS = 26;
const MAX_LATITUDE = 85.05112878;

/**
 * @param {string} title
 * @param {number} width
 * @param {number} height
 * @param {(Node | false)[]} children
 */
function diagram(title, width, height, children) {
  return scroller(
    title,
    svg(
      'svg',
      {
        class: 'diagram',
        viewBox: `0 0 ${width} ${height}`,
        style: { 'max-width': `${width}px`, 'min-width': `${width * 0.75}px` },
      },
      children,
    ),
  );
}

/** @param {string} kind @param {number} x @param {number} y @param {string} words */
const caption = (kind, x, y, words) => svg('text', { class: kind, x, y }, words);

/** @param {string} base64 */
const decode = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

/** @param {Api.SkipList} figure @param {Api.Locator} at */
export function skipList({ size, towers }, at) {
  const [column, row, left, wide] = [88, 30, 34, 26];
  const levels = Math.max(...towers.map((tower) => tower.spans.length));
  const width = left + towers.length * column + 30;
  const floor = levels * row + 8;
  /** @param {number} level */
  const y = (level) => floor - (level + 0.5) * row;
  const shapes = towers.flatMap((tower, i) => {
    const x = left + i * column;
    const links = tower.spans.flatMap((span, level) => {
      const next = towers.findIndex((other) => other.rank === tower.rank + span);
      const end = next < 0 ? width - 26 : left + next * column;
      return [
        svg('path', { class: 'edge', d: `M${x + wide} ${y(level)}H${end - 1}m-6 -4l6 4l-6 4` }),
        svg('rect', { class: 'link', x, y: y(level) - row / 2 + 2, width: wide, height: row - 4, rx: 4 }),
        caption('middle', x + (wide + column) / 2, y(level) - 4, number(span)),
        next < 0 && caption('faint', end + 3, y(level) + 4, tower.rank + span >= size ? 'end' : '…'),
      ];
    });
    return [
      ...links,
      svg(
        'a',
        { href: at(String(tower.rank)) },
        svg('rect', { class: 'leaf', x, y: floor + 2, width: column - 6, height: 68, rx: 6 }),
        caption('strong', x + 6, floor + 18, label(tower.member, 11)),
        caption('faint', x + 6, floor + 33, label({ text: tower.score, length: 0, cut: false }, 11)),
        caption('faint', x + 6, floor + 48, `#${tower.rank}`),
        caption('faint', x + 6, floor + 63, `run of ${tower.size}`),
      ),
    ];
  });
  const names = Array.from({ length: levels }, (_, level) => caption('faint', 0, y(level) + 4, `L${level}`));
  return diagram('Skip list', width, floor + 74, [...names, ...shapes]);
}

/** @param {Api.Tree} figure @param {Api.Locator} at */
export function tree({ root }, at) {
  const [row, column, branchWidth, leafWidth] = [42, 150, 96, 190];
  const nodes = d3
    .cluster()
    .nodeSize([row, column])
    .separation(() => 1)(d3.hierarchy(/** @type {unknown} */ (root)))
    .descendants();
  // Each leaf has a row to itself, so it can stand right beside its parent.
  nodes.forEach((node) => (node.y = node.depth * column));
  const top = Math.min(...nodes.map((node) => node.x)) - row / 2;
  const edges = nodes.flatMap(({ parent, x, y }) =>
    parent
      ? [svg('path', { class: 'edge', d: `M${parent.y + branchWidth} ${parent.x - top}h12V${x - top}H${y}` })]
      : [],
  );
  const boxes = nodes.flatMap((node) => {
    const { edge, title, detail, position, current, hidden } = /** @type {Api.Branch} */ (node.data);
    const [x, y] = [node.y + 1, node.x - top];
    const box = [
      svg('rect', {
        class: position ? `leaf ${current ? 'current' : ''}` : 'link',
        x,
        y: y - 18,
        width: position ? leafWidth : branchWidth,
        height: 36,
        rx: 6,
      }),
      caption('strong', x + 8, y - 3, title),
      caption('faint', x + 8, y + 11, hidden > 0 ? `${detail} …` : detail),
    ];
    return [
      node.depth > 0 && caption('middle', x - 20, y - 4, edge),
      position ? svg('a', { href: at(position) }, box) : svg('g', {}, box),
    ];
  });
  const width = Math.max(...nodes.map((node) => node.y)) + leafWidth + 4;
  return diagram('Radix tree', width, Math.max(...nodes.map((node) => node.x)) - top + row / 2, [...edges, ...boxes]);
}

/**
 * One path for many cells of a grid.
 * @param {number[]} cells
 * @param {(cell: number) => [number, number]} corner
 * @param {number} side
 */
const squares = (cells, corner, side) =>
  cells.map((cell) => `M${corner(cell).join(' ')}h${side}v${side}h-${side}z`).join('');

/** @param {Api.Registers} figure */
export function registers({ estimate, ranks }) {
  const [columns, side] = [256, 3];
  const all = decode(ranks);
  const highest = all.reduce((most, rank) => Math.max(most, rank), 0);
  /** @type {number[][]} */
  const byRank = Array.from({ length: highest + 1 }, () => []);
  all.forEach((rank, register) => byRank[rank].push(register));
  const commonest = Math.max(...byRank.map((cells) => cells.length));
  const height = (all.length / columns) * side;
  return [
    facts([
      ['Estimate', number(estimate)],
      ['Registers in use', number(all.length - byRank[0].length)],
      ['Highest', number(highest)],
    ]),
    diagram('Registers, darker for a higher rank', columns * side, height, [
      svg('rect', { class: 'ground', width: columns * side, height }),
      ...byRank.map(
        (cells, rank) =>
          rank > 0 &&
          svg('path', {
            class: 'ink',
            opacity: 0.15 + (0.85 * rank) / highest,
            d: squares(cells, (cell) => [(cell % columns) * side, Math.floor(cell / columns) * side], side),
          }),
      ),
    ]),
    h('h3', {}, 'Registers by their value'),
    h(
      'ol',
      { class: 'histogram' },
      byRank.map((cells, rank) =>
        h(
          'li',
          { title: `${number(cells.length)} registers` },
          h('span', { style: { height: `${(cells.length / commonest) * 56}px` } }),
          String(rank),
        ),
      ),
    ),
  ];
}

/** @param {Api.Bitmap} figure */
export function bitmap({ firstBit, bytes }) {
  const octets = decode(bytes);
  const [columns, side] = octets.length > 64 ? [128, 5] : [64, 10];
  const bits = Array.from({ length: octets.length * 8 }, (_, bit) => bit);
  const set = bits.filter((bit) => octets[bit >> 3] & (0x80 >> (bit & 7)));
  const left = 12 + 7 * number(firstBit + bits.length).length;
  /** @param {number} bit @returns {[number, number]} */
  const corner = (bit) => [
    left + (bit % columns) * side + 2 * ((bit % columns) >> 3),
    6 + Math.floor(bit / columns) * side,
  ];
  const marks = bits.filter((bit) => bit % (columns * (20 / side)) === 0);
  return [
    diagram('Bits', corner(columns - 1)[0] + side, corner(bits.length - 1)[1] + side + 12, [
      svg('path', { class: 'ground', d: squares(bits, corner, side - 1) }),
      svg('path', { class: 'ink', d: squares(set, corner, side - 1) }),
      ...marks.map((bit) => caption('faint', 0, corner(bit)[1] + 7, number(firstBit + bit))),
    ]),
    h('p', { class: 'muted' }, `${number(set.length)} of these ${number(bits.length)} bits are set.`),
  ];
}

/**
 * Every other bit of a score, from the bit `lowest`.
 * @param {number} score
 * @param {number} lowest
 */
function alternateBits(score, lowest) {
  let gathered = 0;
  for (let level = GEO_LEVELS - 1; level >= 0; level--) {
    gathered = gathered * 2 + (Math.floor(score / 2 ** (2 * level + lowest)) % 2);
  }
  return gathered;
}

/**
 * The places on the finest grid of which a few cells hold them all.
 * @param {Api.Geo} figure
 */
export function geo({ places }) {
  const [width, height, left, across, down] = [720, 300, 70, 12, 6];
  const points = places.map(({ member, score }) => ({
    member,
    column: alternateBits(score, 1),
    row: alternateBits(score, 0),
  }));
  /** @param {'column' | 'row'} axis @param {number} cell */
  function cells(axis, cell) {
    const indexes = points.map((point) => Math.floor(point[axis] / cell));
    return { first: Math.min(...indexes), count: Math.max(...indexes) - Math.min(...indexes) + 1 };
  }
  let cell = 2 ** 8;
  while (cells('column', cell).count > across || cells('row', cell).count > down) {
    cell *= 2;
  }
  const [columns, rows] = [cells('column', cell), cells('row', cell)];
  const side = Math.min((width - left - 20) / columns.count, height / rows.count);
  // Empty cells on both sides fill the width, as far as the map goes.
  const spare = Math.floor((width - left - 20) / side) - columns.count;
  columns.first = Math.max(0, columns.first - Math.floor(spare / 2));
  columns.count = Math.min(columns.count + spare, 2 ** GEO_LEVELS / cell - columns.first);
  const bottom = 12 + rows.count * side;
  /** @param {number} column */
  const x = (column) => left + (column / cell - columns.first) * side;
  /** @param {number} row */
  const y = (row) => bottom - (row / cell - rows.first) * side;
  /** @param {number} index @param {number} most */
  const degrees = (index, most) => `${(((index / 2 ** GEO_LEVELS) * 2 - 1) * most).toFixed(3)}°`;
  const grid = Array.from({ length: columns.count * rows.count }, (_, i) => {
    const [column, row] = [columns.first + (i % columns.count), rows.first + Math.floor(i / columns.count)];
    const used = points.some(
      (point) => Math.floor(point.column / cell) === column && Math.floor(point.row / cell) === row,
    );
    return svg('rect', {
      class: used ? 'cell used' : 'cell',
      x: x(column * cell),
      y: y((row + 1) * cell),
      width: side,
      height: side,
    });
  });
  // A name is left to the tooltip where it would run into a place to its right.
  const named = points.filter((point) =>
    points.every(
      (other) =>
        other === point ||
        Math.abs(y(other.row) - y(point.row)) > 12 ||
        other.column < point.column ||
        x(other.column) - x(point.column) > 90,
    ),
  );
  const [east, north] = [(columns.first + columns.count) * cell, (rows.first + rows.count) * cell];
  return diagram('Positions in their cells', width, bottom + 40, [
    ...grid,
    svg('path', { class: 'edge', d: `M${points.map((point) => `${x(point.column)} ${y(point.row)}`).join('L')}` }),
    ...points.map(({ member, column, row }) =>
      svg(
        'circle',
        { class: 'ink', cx: x(column), cy: y(row), r: 4 },
        svg('title', {}, `${member.text}: ${degrees(column, 180)}, ${degrees(row, MAX_LATITUDE)}`),
      ),
    ),
    ...named.map(({ member, column, row }) => caption('strong', x(column) + 7, y(row) - 4, label(member, 12))),
    caption('faint', 0, 20, degrees(north, MAX_LATITUDE)),
    caption('faint', 0, bottom, degrees(rows.first * cell, MAX_LATITUDE)),
    caption('faint', left, bottom + 16, degrees(columns.first * cell, 180)),
    caption('faint end', x(east), bottom + 16, degrees(east, 180)),
    caption('faint', left, bottom + 34, `Cells of level ${GEO_LEVELS - Math.log2(cell)}`),
  ]);
}
