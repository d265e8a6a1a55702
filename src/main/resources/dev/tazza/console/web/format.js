// Figures and names as people read them.

import { h } from './dom.js';

/** @param {number} value */
export const number = (value) => value.toLocaleString('en', { maximumFractionDigits: Math.abs(value) < 10 ? 1 : 0 });

/** @param {number} value */
export const compact = (value) => value.toLocaleString('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** @param {number} value @param {string} noun @param {string} [plural] */
export const count = (value, noun, plural = `${noun}s`) => `${number(value)} ${value === 1 ? noun : plural}`;

/** @param {number} share from 0 to 1 */
export function percent(share) {
  if (share > 0 && share < 0.001) {
    return '<0.1%';
  }
  return share > 0.999 && share < 1
    ? '>99.9%'
    : `${Number((share * 100).toFixed(share < 0.1 || share > 0.99 ? 1 : 0))}%`;
}

/**
 * @param {number} value
 * @param {[number, string][]} units each with its size, the smallest first
 */
function scaled(value, units) {
  const [size, unit] = units.findLast(([least]) => Math.abs(value) >= least) ?? units[0];
  const digits = Math.abs(value / size) >= 1000 ? 4 : 3;
  return `${(value / size).toLocaleString('en', { maximumSignificantDigits: digits })} ${unit}`;
}

/** @param {number} value */
export const bytes = (value) =>
  scaled(
    value,
    ['B', 'KiB', 'MiB', 'GiB', 'TiB'].map((unit, i) => [1024 ** i, unit]),
  );

/** @param {number} value */
export const micros = (value) =>
  scaled(value, [
    [1, 'µs'],
    [1e3, 'ms'],
    [1e6, 's'],
  ]);

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.floor(Math.max(0, seconds));
  const parts = [Math.floor(whole / 86400), Math.floor(whole / 3600) % 24, Math.floor(whole / 60) % 60, whole % 60];
  const first = parts.findIndex((part) => part > 0);
  const words = parts.map((part, i) => part > 0 && `${number(part)} ${['d', 'h', 'min', 's'][i]}`);
  return first < 0
    ? '0 s'
    : words
        .slice(first, first + 2)
        .filter(Boolean)
        .join(' ');
}

/**
 * Bytes from the server, with their escapes set apart.
 * @param {Api.Text} value
 */
export function text(value) {
  const pieces = value.text.split(/((?:\\x[0-9a-f]{2}|\\[\\nrt])+)/);
  return h(
    'bdi',
    { class: 'text' },
    pieces.map((piece, i) => (i % 2 ? h('span', { class: 'escape' }, piece) : piece)),
    value.length === 0 && h('i', { class: 'muted' }, 'empty'),
    value.cut && h('span', { class: 'muted' }, `… ${bytes(value.length)}`),
  );
}

/**
 * The same in plain text, for a drawing.
 * @param {Api.Text} value
 * @param {number} width in characters
 */
export function label(value, width) {
  const characters = [...value.text];
  return value.cut || characters.length > width ? `${characters.slice(0, width - 1).join('')}…` : value.text;
}

/** @type {Record<string, string>} */
const MODULE_TYPES = { 'MBbloom--': 'bloom', 'ReJSON-RL': 'json' };

/** @param {string} type as TYPE gives it */
export const typeName = (type) => MODULE_TYPES[type] ?? type;

/** @param {string} type */
export const typeColor = (type) => ({ '--type': `var(--${typeName(type)}, var(--muted))` });

/** @param {string} type @param {string} [encoding] */
export function typeBadge(type, encoding) {
  return h(
    'span',
    { class: 'type', style: typeColor(type) },
    typeName(type),
    encoding !== type && encoding && h('span', { class: 'muted' }, encoding),
  );
}
