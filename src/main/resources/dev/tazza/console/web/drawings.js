// The drawings of a key's structure that are rows of boxes. Those with lines or pixels are in diagrams.js.

import { bitmap, geo, registers, skipList, tree } from './diagrams.js';
import { h, meter, table } from './dom.js';
import { count, label, number, percent, text } from './format.js';

/** @param {Api.Drawing} drawing @param {Api.Locator} at */
export function draw(drawing, at) {
  switch (drawing.kind) {
    case 'Bytes':
      return byteRun(drawing.figure);
    case 'Dict':
      return dict(drawing.figure);
    case 'Chain':
      return chain(drawing.figure, at);
    case 'SkipList':
      return skipList(drawing.figure, at);
    case 'Tree':
      return tree(drawing.figure, at);
    case 'Registers':
      return registers(drawing.figure);
    case 'Bitmap':
      return bitmap(drawing.figure);
    case 'Geo':
      return geo(drawing.figure);
    case 'Grid':
      return table(
        drawing.figure.columns.map((title) => [title]),
        drawing.figure.rows.map((row) => row.map(text)),
      );
  }
}

/** @param {string} hex */
const spaced = (hex) => hex.replace(/..(?=.)/g, '$& ');

/** @param {Api.Span} part */
function span(part) {
  const drawn = (part.lead.length + part.body.length + part.trail.length) / 2;
  const unused = part.role === 'unused';
  const reading = part.reading.text && label(part.reading, 26);
  return h(
    'li',
    { class: `part ${part.role}`, title: `${count(part.length, 'byte')} at offset ${number(part.offset)}` },
    h('span', { class: 'name' }, part.name, !unused && h('span', {}, `${number(part.length)} B`)),
    h(
      'span',
      { class: 'octets' },
      part.lead && h('b', {}, spaced(part.lead)),
      unused ? `${number(part.length)} B` : spaced(part.body) + (drawn < part.length ? ' …' : ''),
      part.trail && h('b', { class: 'trail' }, spaced(part.trail)),
    ),
    h('bdi', { class: 'meaning' }, reading),
  );
}

/**
 * The bytes to scale, and under them each part with its first bytes and their meaning.
 * @param {Api.Bytes} figure
 */
function byteRun({ length, parts }) {
  let end = 0;
  const boxes = parts.flatMap((part) => {
    const gap = part.offset - end;
    end = part.offset + part.length;
    return [gap > 0 && h('li', { class: 'gap' }, `${number(gap)} B more`), span(part)];
  });
  /** @param {number} bytes */
  const share = (bytes) => `${(bytes / Math.max(1, length)) * 100}%`;
  return [
    h(
      'div',
      { class: 'ruler' },
      h(
        'div',
        { role: 'img', 'aria-label': 'The parts to scale' },
        parts.map((part) =>
          h('span', { class: part.role, style: { left: share(part.offset), width: share(part.length) } }),
        ),
      ),
      count(length, 'byte'),
    ),
    h('ol', { class: 'parts' }, boxes),
  ];
}

/** @param {Api.Bucket} bucket @param {number} place */
function bucket({ home, key }, place) {
  const pushed = place - home;
  let kind = pushed > 0 ? 'pushed' : 'home';
  if (!key) {
    kind = home < 0 ? 'vacant' : 'moved';
  }
  return h(
    'li',
    { class: kind, title: key && `${key.text}, whose home is ${number(home)}` },
    h('span', { class: 'name' }, String(place), kind === 'pushed' && h('span', {}, `+${pushed}`)),
    h('bdi', {}, key ? label(key, 24) : kind === 'moved' && 'moved'),
  );
}

/** @param {Api.Dict} figure */
function dict({ size, migrated, tables }) {
  const names = tables.length > 1 ? ['Old table', 'New table'] : ['Table'];
  return [
    tables.length > 1 && h('p', {}, meter(migrated), ` ${percent(migrated)} of ${count(size, 'key')} have migrated`),
    ...tables.flatMap(({ homes, firstHome, buckets }, i) => [
      h('h3', {}, `${names[i]} of ${count(homes, 'bucket')}`, tables.length === 1 && `, ${percent(size / homes)} full`),
      h(
        'ol',
        { class: 'buckets' },
        buckets.map((one, offset) => bucket(one, firstHome + offset)),
      ),
    ]),
  ];
}

/** @param {Api.Chain} figure @param {Api.Locator} at */
function chain({ linked, moreBefore, moreAfter, links }, at) {
  return h(
    'ol',
    { class: `chain ${linked ? 'linked' : ''}` },
    moreBefore && h('li', { class: 'gap' }, '…'),
    links.map(({ form, title, lines, fill, position }) =>
      h(
        'li',
        {},
        h(
          'a',
          { class: `node ${form}`, href: at(position) },
          h('span', { class: 'name' }, form),
          h('strong', {}, title),
          lines.map((line) => h('span', {}, line)),
          meter(fill),
        ),
      ),
    ),
    moreAfter && h('li', { class: 'gap' }, '…'),
  );
}
