import { setTimeout as sleep } from 'node:timers/promises';

/** The server under test. Its port is the program's only argument. */
export const address = { host: '127.0.0.1', port: Number(process.argv[2]) };

/** Polls until the condition holds. Whoever started the program ends it if that never happens. */
export async function until(condition) {
  while (!(await condition())) {
    await sleep(10);
  }
}
