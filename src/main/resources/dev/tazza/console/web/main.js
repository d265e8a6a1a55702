// The frame of the page: signing in, the choice of view and database, and the theme.

import { Refusal, call, hasToken, keepToken, link, poll, report } from './api.js';
import { empty, fill, h } from './dom.js';
import { count } from './format.js';
import { showKey } from './key.js';
import { showKeys } from './keys.js';
import { showMemory } from './memory.js';
import { forgetReadings, showOverview } from './overview.js';

const THEME = 'tazza-theme';

/** @type {Record<string, (view: Api.View) => Promise<void>>} */
const VIEWS = { overview: showOverview, memory: showMemory, keys: showKeys, key: showKey };
const TABS = { overview: 'Overview', memory: 'Memory', keys: 'Keys' };

const main = /** @type {HTMLElement} */ (document.querySelector('main'));
const tabs = /** @type {HTMLElement} */ (document.getElementById('views'));
const tools = /** @type {HTMLElement} */ (document.getElementById('tools'));

let current = new AbortController();

/** Leaves the view that is shown, and returns the signal of the next. */
function leave() {
  current.abort();
  current = new AbortController();
  report();
  return current.signal;
}

async function route() {
  const signal = leave();
  const [path, query] = location.hash.slice(2).split(/\?(.*)/s);
  const name = Object.hasOwn(VIEWS, path) ? path : 'overview';
  const parameters = new URLSearchParams(query);
  /** @param {unknown} error */
  const fail = (error) => signal.aborted || showFailure(error);
  await poll(signal, async () => {
    const session = await call('GET session', {}, signal);
    const db = Number(parameters.get('db') ?? session.databases[0]?.index ?? 0);
    drawFrame(session, name === 'key' ? 'keys' : /** @type {keyof TABS} */ (name), db);
    VIEWS[name]({ root: main, session, db, parameters, signal, fail }).catch(fail);
    if (document.activeElement === document.body) {
      main.focus({ preventScroll: true });
    }
    return null;
  }).catch(fail);
}

/** @param {unknown} error */
function showFailure(error) {
  if (error instanceof Refusal && error.status === 401) {
    showSignIn(hasToken() ? error.message : '');
    return;
  }
  leave();
  const denied = error instanceof Refusal && error.status === 403;
  fill(
    main,
    h(
      'section',
      { class: 'card', role: 'alert' },
      empty(
        denied ? 'Not allowed' : 'That did not work',
        error instanceof Error ? error.message : String(error),
        ' ',
        h('button', { class: 'plain', click: route }, 'Try again'),
      ),
    ),
  );
}

/** @param {Api.Session} session @param {keyof TABS} tab @param {number} db */
function drawFrame(session, tab, db) {
  document.title = `${TABS[tab]} · Tazza`;
  fill(
    tabs,
    Object.entries(TABS).map(([name, title]) =>
      h('a', { href: link(name, { db }), 'aria-current': name === tab && 'page' }, title),
    ),
  );
  const databases = session.databases.some(({ index }) => index === db)
    ? session.databases
    : [...session.databases, { index: db }];
  const chooser = h(
    'select',
    { 'aria-label': 'Database', change: () => (location.hash = link(tab, { db: chooser.value })) },
    databases.map(({ index, keys }) =>
      h(
        'option',
        { value: index, selected: index === db },
        `db ${index}`,
        keys !== undefined && ` · ${count(keys, 'key')}`,
      ),
    ),
  );
  fill(
    tools,
    tab !== 'overview' && chooser,
    hasToken()
      ? h('button', { click: signOut }, 'Sign out', h('span', { class: 'optional' }, ` ${session.user}`))
      : h('button', { click: () => showSignIn('', true) }, 'Sign in'),
    themeButton(),
  );
}

async function signOut() {
  // The page forgets the token even if the server cannot be told.
  await call('DELETE session').catch(() => {});
  keepToken(null);
  forgetReadings();
  await route();
}

/** @param {string} notice @param {boolean} [optional] whether the console can be used without it */
function showSignIn(notice, optional = false) {
  leave();
  keepToken(null);
  forgetReadings();
  const user = h('input', { name: 'user', placeholder: 'default', autocomplete: 'username', autocapitalize: 'off' });
  const password = h('input', { name: 'password', type: 'password', autocomplete: 'current-password' });
  const complaint = h('p', { class: 'bad', role: 'alert' }, notice);
  /** @param {Event} event */
  async function submit(event) {
    event.preventDefault();
    try {
      keepToken((await call('POST session', { user: user.value, password: password.value })).token);
      await route();
    } catch (error) {
      complaint.textContent = /** @type {Error} */ (error).message;
      password.select();
    }
  }
  document.title = 'Sign in · Tazza';
  fill(tabs);
  fill(tools, themeButton());
  fill(
    main,
    h(
      'form',
      { class: 'card sign-in', submit },
      h('h1', {}, 'Sign in'),
      h('p', { class: 'muted' }, 'The console shows what this user’s ACL rules allow, and changes no data.'),
      h('label', {}, 'User', user),
      h('label', {}, 'Password', password),
      complaint,
      h('button', { class: 'primary' }, 'Sign in'),
      optional && h('button', { type: 'button', click: route }, 'Cancel'),
    ),
  );
  user.focus();
}

const system = matchMedia('(prefers-color-scheme: dark)');

function applyTheme() {
  document.documentElement.dataset.theme = localStorage.getItem(THEME) ?? (system.matches ? 'dark' : 'light');
  dispatchEvent(new Event('theme'));
}

function themeButton() {
  function click() {
    const dark = document.documentElement.dataset.theme !== 'dark';
    if (dark === system.matches) {
      localStorage.removeItem(THEME);
    } else {
      localStorage.setItem(THEME, dark ? 'dark' : 'light');
    }
    applyTheme();
  }
  return h('button', { class: 'theme', 'aria-label': 'Switch between light and dark', title: 'Light or dark', click });
}

addEventListener('keydown', (event) => {
  const typing = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
  const search = main.querySelector('input[type=search]') ?? tabs.lastElementChild;
  if (event.key === '/' && !typing && !event.ctrlKey && !event.metaKey && search instanceof HTMLElement) {
    event.preventDefault();
    search.focus();
    search.click();
  }
});
system.addEventListener('change', applyTheme);
addEventListener('hashchange', route);
applyTheme();
route();
