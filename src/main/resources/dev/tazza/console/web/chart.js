// A live chart of the last minutes, with its latest figure above it.

import { color, h } from './dom.js';

const MIN_SECONDS = 30;
const HEIGHT = 132;

/**
 * @typedef {object} Measure
 * @property {string} title
 * @property {(value: number) => string} format
 * @property {{ name: string, color: string, dashed?: boolean }[]} series the first gives the headline
 * @property {number} [max] of the axis, if that is fixed
 * @property {boolean} [binary] whether the axis counts in powers of two
 * @property {boolean} [whole] whether its steps are whole numbers
 */

/**
 * The figures between two gaps, which no line would show.
 * @param {uPlot} plot
 * @param {number} series
 */
function lonePoints(plot, series) {
  const known = Array.from(plot.data[series], (value) => value !== null);
  return known.flatMap((here, i) => (here && !known[i - 1] && !known[i + 1] ? [i] : []));
}

/** @param {Measure} measure @param {AbortSignal} signal */
export function chart(measure, signal) {
  const headline = h('strong', { class: 'headline' }, '–');
  const others = h('span', { class: 'legend' });
  const canvas = h('div', { class: 'plot', role: 'img', 'aria-label': `Chart of ${measure.title}` });
  const element = h(
    'section',
    { class: 'card' },
    h('h2', {}, measure.title),
    h('div', { class: 'reading' }, headline, others),
    canvas,
  );

  /**
   * Shows the figures under the pointer, or else the latest.
   * @param {uPlot} plot
   */
  function caption(plot) {
    const at = plot.cursor.idx ?? plot.data[0].length - 1;
    const [first, ...rest] = measure.series.map((series, i) => ({ ...series, value: plot.data[i + 1]?.[at] ?? null }));
    headline.textContent = first.value === null ? '–' : measure.format(first.value);
    others.replaceChildren(
      ...rest.flatMap(({ name, color: line, value }) =>
        value === null ? [] : [h('span', { style: { '--type': `var(${line})` } }, `${name} ${measure.format(value)}`)],
      ),
    );
  }

  const axis = { stroke: () => color('--muted'), font: '11px system-ui, sans-serif', ticks: { show: false } };
  const powersOfTwo = Array.from({ length: 50 }, (_, power) => 2 ** power);
  const wholes = Array.from({ length: 12 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();
  const plot = new uPlot(
    {
      width: 300,
      height: HEIGHT,
      padding: [8, 24, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false }, sync: { key: 'overview' }, points: { show: false } },
      scales: {
        x: { range: (_, min, max) => [Math.min(min, max - MIN_SECONDS), max] },
        y: { range: (_, __, max) => [0, measure.max ?? (max > 0 ? max * 1.15 : 1)] },
      },
      axes: [
        {
          ...axis,
          size: 24,
          space: 90,
          grid: { show: false },
          values: (_, times) => times.map((time) => new Date(time * 1000).toLocaleTimeString('en-GB')),
        },
        {
          ...axis,
          size: 58,
          space: 26,
          ...(measure.binary || measure.whole ? { incrs: measure.binary ? powersOfTwo : wholes } : {}),
          grid: { stroke: () => color('--line'), width: 1 },
          values: (_, values) => values.map((value) => measure.format(value)),
        },
      ],
      series: [
        {},
        ...measure.series.map((series, i) => ({
          stroke: () => color(series.color),
          fill: i === 0 ? () => color(series.color).replace('rgb', 'rgba').replace(')', ', 0.12)') : undefined,
          dash: series.dashed ? [5, 4] : undefined,
          width: i === 0 ? 2 : 1.5,
          points: { show: false, size: 5, fill: () => color(series.color), filter: lonePoints },
        })),
      ],
      hooks: { setCursor: [caption], setData: [caption] },
    },
    [[], ...measure.series.map(() => [])],
    canvas,
  );

  const resizing = new ResizeObserver(() => plot.setSize({ width: canvas.clientWidth, height: HEIGHT }));
  resizing.observe(canvas);
  addEventListener('theme', () => plot.redraw(), { signal });
  signal.addEventListener('abort', () => {
    resizing.disconnect();
    plot.destroy();
  });
  return {
    element,
    /**
     * @param {number[]} seconds
     * @param {(number | null)[][]} points for each time, a figure of each series
     */
    show: (seconds, points) =>
      plot.setData([seconds, ...measure.series.map((_, i) => points.map((point) => point[i]))]),
  };
}
