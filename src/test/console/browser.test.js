// Uses the console as a person would. BrowserTest starts the server, with a key of every kind and the password "secret".

import assert from 'node:assert/strict';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { after, afterEach, test } from 'node:test';
import { chromium } from 'playwright-core';

const HOME = `http://127.0.0.1:${process.env.CONSOLE_PORT}/`;
const HOSTILE = '<script>alert(1)</script>';

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const page = await browser.newPage();
after(() => browser.close());

/**
 * Whatever must never happen: a dialog, an uncaught error, a breach of the policy, a request to elsewhere.
 * @type {string[]}
 */
const incidents = [];
page.on('dialog', (dialog) => incidents.push(`dialog ${dialog.message()}`));
page.on('pageerror', (error) => incidents.push(String(error)));
page.on(
  'console',
  (message) =>
    message.type() === 'error' &&
    !/status of 40[134]|net::ERR_FAILED/.test(message.text()) &&
    incidents.push(message.text()),
);
page.on('request', (request) => request.url().startsWith(HOME) || incidents.push(request.url()));
afterEach(() => assert.deepEqual(incidents.splice(0), []));

/** @param {string[]} commands */
async function run(...commands) {
  const socket = connect(Number(process.env.SERVER_PORT), '127.0.0.1');
  socket.write(['AUTH secret', ...commands, 'QUIT', ''].join('\r\n'));
  assert.doesNotMatch(await text(socket), /^-/m);
}

/** @param {string} words */
const see = (words) => page.getByText(words).first().waitFor();

/** @param {string} name */
const heading = (name) => page.getByRole('heading', { name, exact: true }).waitFor();

/**
 * With the keyboard alone.
 * @param {string} user
 * @param {string} password
 */
async function signIn(user, password) {
  await page.getByLabel('User').fill(user);
  await page.keyboard.press('Tab');
  await page.keyboard.type(password);
  await page.keyboard.press('Enter');
}

test('signing in takes the right password, and leads to live charts', async () => {
  await page.goto(HOME);
  await signIn('default', 'wrong');
  await see('the password is wrong');
  await signIn('default', 'secret');
  await see('Primary on port');
  await page.locator('.card', { hasText: 'Requests a second' }).locator('.headline', { hasText: /\d/ }).waitFor();
  assert.equal(await page.locator('canvas').count(), 6);
});

test('a key named like a script is text in every view', async () => {
  await run(
    'CONFIG SET slowlog-log-slower-than 0',
    'HOTKEYS START METRICS 1 CPU',
    `HSET ${HOSTILE} "<img src=x>" ${'x'.repeat(4000)}`,
  );
  await page.locator('.card', { hasText: 'Slow log' }).getByText(HOSTILE).waitFor();
  await page.locator('.card', { hasText: 'Hot keys' }).getByText(HOSTILE).waitFor();
  await page.getByRole('link', { name: 'Memory' }).click();
  await page.getByRole('button', { name: 'Analyze' }).click();
  await page
    .locator('.advice li', { hasText: '1 hash left the listpack for one long field' })
    .getByText(HOSTILE)
    .waitFor();
  await page.locator('.treemap button').first().waitFor();
  await page.keyboard.press('/');
  await page.getByLabel('Pattern').fill('<*');
  await page.keyboard.press('Enter');
  await see('Page 1 · 1 key');
  await page.getByRole('link', { name: HOSTILE }).click();
  await heading(HOSTILE);
  await see('<img src=x>');
  assert.equal(await page.locator('main script, main img').count(), 0);
});

test('a drawing changes as its key crosses a threshold', async () => {
  await run('CONFIG SET set-max-intset-entries 3', 'SADD growing 1 2 3');
  await page.goto(`${HOME}#/key?key=growing`);
  await heading('Intset');
  await see('3 of 3 members');
  await run('SADD growing 4');
  await heading('Block');
  assert.equal(await page.locator('#encoding').textContent(), 'hashtable');
  await run('DEL growing');
  await see('No such key');
});

test('every kind of drawing is drawn, and fits a narrow window', async () => {
  await page.setViewportSize({ width: 380, height: 700 });
  const drawings = {
    bitmap: 'svg',
    hll: '.histogram',
    geo: 'circle',
    quicklist: '.compressed',
    set2500: '.buckets',
    zset2500: '.leaf',
    stream: '.current',
    drained: 'table',
    json: '.leaf',
    bloom: '.layer',
  };
  for (const [key, selector] of Object.entries(drawings)) {
    await page.goto(`${HOME}#/key?key=${key}`);
    await heading(key);
    await page.locator(`#structure ${selector}`).first().waitFor();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 380, key);
  }
  await page.setViewportSize({ width: 1280, height: 800 });
});

test('a long value is paged with the keyboard', async () => {
  await page.goto(`${HOME}#/key?key=quicklist`);
  await page.getByRole('link', { name: 'Next' }).press('Enter');
  await page.getByRole('cell', { name: 'element 51', exact: true }).waitFor();
  await page.keyboard.press('Enter');
  await page.getByRole('cell', { name: 'element 101', exact: true }).waitFor();
});

test('the page says when the server is away, and recovers', async () => {
  await page.route('**/api/**', (route) => route.abort());
  await see('The server cannot be reached');
  await page.unrouteAll();
  await page.locator('#trouble').waitFor({ state: 'hidden' });
});

test('a restricted user sees only what its rules allow, until it is disabled', async () => {
  await run('ACL SETUSER ann on >pass ~app:* +@read', 'SET app:greeting hello');
  await page.getByRole('button', { name: 'Sign out default' }).click();
  await signIn('ann', 'pass');
  await see('This user may not read that key');
  await page.getByRole('link', { name: 'Overview' }).click();
  await see('No charts for this user');
  await see('may not run SLOWLOG GET');
  await page.getByRole('link', { name: 'Keys', exact: true }).click();
  await see('Page 1');
  assert.deepEqual(await page.locator('tbody a').allTextContents(), ['app:greeting']);
  await page.getByRole('link', { name: 'app:greeting' }).click();
  await see('hello');
  await run('ACL SETUSER ann off');
  await see('The session has ended');
});
