// Calls to the server, and links within the page.

const TOKEN = 'tazza-token';
const POLL_MILLIS = 1000;

/** A request that failed. The status is 0 if the server was not reached. */
export class Refusal extends Error {
  /** @param {number} status @param {string} reason */
  constructor(status, reason) {
    super(reason);
    this.status = status;
  }
}

export const hasToken = () => sessionStorage.getItem(TOKEN) !== null;

/** @param {string | null} token */
export function keepToken(token) {
  if (token === null) {
    sessionStorage.removeItem(TOKEN);
  } else {
    sessionStorage.setItem(TOKEN, token);
  }
}

/** @param {Record<string, string | number | undefined>} parameters */
const encode = (parameters) =>
  new URLSearchParams(
    Object.entries(parameters).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );

/**
 * @template {keyof Api.Routes} R
 * @param {R} route
 * @param {Record<string, string | number | undefined>} [parameters]
 * @param {AbortSignal} [signal]
 * @returns {Promise<Api.Routes[R]>}
 */
export async function call(route, parameters = {}, signal = undefined) {
  const [method, path] = route.split(' ');
  const posted = method === 'POST';
  const response = await fetch(`api/${path}?${posted ? '' : encode(parameters)}`, {
    method,
    signal,
    body: posted ? encode(parameters) : undefined,
    headers: hasToken() ? { authorization: `Bearer ${sessionStorage.getItem(TOKEN)}` } : {},
  }).catch(() => {
    signal?.throwIfAborted();
    throw new Refusal(0, 'The server cannot be reached.');
  });
  if (!response.ok) {
    throw new Refusal(response.status, (await response.text()).trim() || response.statusText);
  }
  return response.json();
}

/**
 * Shows a failure above the view, or with no reason takes that away.
 * @param {string} [reason]
 */
export function report(reason) {
  const banner = /** @type {HTMLElement} */ (document.getElementById('trouble'));
  banner.hidden = reason === undefined;
  if (banner.textContent !== (reason ?? '')) {
    banner.textContent = reason ?? '';
  }
}

/**
 * Runs `step` until it returns null or the view is left, and rests for as long as it says, or a second. It holds out
 * while the server is away or busy, and asks nothing while the page is hidden.
 * @param {AbortSignal} signal
 * @param {() => Promise<number | null | void>} step
 */
export async function poll(signal, step) {
  for (let first = true; !signal.aborted; first = false) {
    /** @type {number | null | void} */
    let restMillis = undefined;
    try {
      restMillis = first || !document.hidden ? await step() : undefined;
      report();
    } catch (error) {
      if (!(error instanceof Refusal) || (error.status !== 0 && error.status < 502)) {
        throw error;
      }
      report(`${error.message} Trying again…`);
    }
    if (restMillis === null) {
      return;
    }
    await new Promise((wake) => setTimeout(wake, restMillis ?? POLL_MILLIS));
  }
}

/** @param {string} view @param {Record<string, string | number | undefined>} parameters */
export const link = (view, parameters) => `#/${view}?${encode(parameters)}`;
