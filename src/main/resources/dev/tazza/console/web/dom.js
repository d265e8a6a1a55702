// Builds elements. Text only ever becomes a text node, so nothing that a key holds can turn into markup.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: Event) => void) | Record<string, string>>} Attributes */

/**
 * An attribute that is a function listens to the event of its name, and one that is an object gives styles.
 * @template {HTMLElement | SVGElement} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name, value);
    } else if (typeof value === 'object') {
      Object.entries(value).forEach(([property, setting]) => element.style.setProperty(property, setting));
    } else if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  fill(element, ...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function h(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Attributes} attributes
 * @param {(Child | Child[])[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** @param {Element} element @param {(Child | Child[])[]} children */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat().flatMap((child) => (child ? [child] : [])));
}

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/**
 * Draws again only if the data has changed, so that a selection outlives a refresh. Focus and scrolling are put back.
 * @param {Element} element
 * @param {unknown} data
 * @param {() => Child | Child[]} draw
 */
export function update(element, data, draw) {
  const json = JSON.stringify(data ?? null);
  if (shown.get(element) === json) {
    return;
  }
  shown.set(element, json);
  const stops = () => [...element.querySelectorAll('a, button, input, .scroll')];
  const before = stops().map((stop) => ({
    focused: stop === document.activeElement,
    left: stop.scrollLeft,
    top: stop.scrollTop,
  }));
  fill(element, draw());
  stops()
    .slice(0, before.length)
    .forEach((stop, i) => {
      stop.scrollTo(before[i]);
      if (before[i].focused) {
        /** @type {HTMLElement} */ (stop).focus({ preventScroll: true });
      }
    });
}

/** @param {string} title @param {(Child | Child[])[]} children */
export function card(title, ...children) {
  return h('section', { class: 'card' }, h('h2', {}, title), ...children);
}

/**
 * What stands where there is nothing to show.
 * @param {string} title
 * @param {Child[]} advice
 */
export function empty(title, ...advice) {
  return h('div', { class: 'empty' }, h('strong', {}, title), advice.length > 0 && h('p', {}, advice));
}

/** @param {string} label @param {(Child | Child[])[]} children */
export function scroller(label, ...children) {
  return h('div', { class: 'scroll', tabindex: 0, role: 'group', 'aria-label': label }, ...children);
}

let turnedBy = '';

/**
 * A link to another page of the same view. Its successor there takes the focus, so that Enter pages on.
 * @param {string} title
 * @param {string} href
 */
export function pageButton(title, href) {
  const button = h('a', { class: 'button', href, click: () => (turnedBy = title) }, title);
  const focused = title === turnedBy;
  queueMicrotask(() => {
    turnedBy = '';
    if (focused) {
      button.focus({ preventScroll: true });
    }
  });
  return button;
}

/**
 * Each column is a heading, with the class of its cells.
 * @param {[string, string?][]} columns
 * @param {(Child | Child[])[][]} rows
 */
export function table(columns, rows) {
  return h(
    'table',
    {},
    h(
      'thead',
      {},
      h(
        'tr',
        {},
        columns.map(([title, kind]) => h('th', { class: kind, scope: 'col' }, title)),
      ),
    ),
    h(
      'tbody',
      {},
      rows.map((row) =>
        h(
          'tr',
          {},
          row.map((cell, i) => h('td', { class: columns[i][1] }, cell)),
        ),
      ),
    ),
  );
}

/** @param {([string, Child] | false)[]} pairs */
export function facts(pairs) {
  return h(
    'dl',
    { class: 'facts' },
    pairs.map((pair) => pair && h('div', {}, h('dt', {}, pair[0]), h('dd', {}, pair[1]))),
  );
}

/** @param {number} share from 0 to 1 @param {string} [kind] */
export function meter(share, kind = '') {
  return h('span', { class: `meter ${kind}` }, h('span', { style: { width: `${Math.min(1, share) * 100}%` } }));
}

/**
 * A variable of the style sheet as a color that a canvas takes.
 * @param {string} name
 */
export function color(name) {
  const probe = document.body.appendChild(h('span', { style: { color: `var(${name})` } }));
  const resolved = getComputedStyle(probe).color;
  probe.remove();
  return resolved;
}
