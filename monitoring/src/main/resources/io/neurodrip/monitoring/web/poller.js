// A worker that asks for every recording's state four times a second, and hands it to the page with whether the connection is lost.
// It drives the sound, since browsers slow the timers of a hidden tab to one a minute, but not those of its workers.

const TICK_MS = 250;

/** The ticks with no answer after which the connection is lost: if a request has failed, and if one is only slow. */
const FAILED_TICKS = 8;
const SLOW_TICKS = 20;

/** Only an answer this quick ends a loss, so that a busy machine does not make it flicker. */
const PROMPT_MS = 2000;

const state = { overview: { recordings: [], health: { status: 'starting' } }, lost: false, answered: Date.now() };
let pending = false;
let failed = false;
let ticks = 0;
let isPageReady = true;

/** The page answers each message, so that old states never queue up behind a slow one. */
function tell() {
  if (isPageReady) postMessage(state);
  isPageReady = false;
}
onmessage = () => { isPageReady = true; };

async function poll() {
  const asked = Date.now();
  pending = true;
  const response = await fetch('api/recordings', { signal: AbortSignal.timeout(10_000) }).catch(() => null);
  const overview = response?.ok && await response.json().catch(() => null);
  [pending, failed] = [false, !overview];
  if (overview) {
    ticks = 0;
    Object.assign(state, { overview, lost: state.lost && Date.now() - asked > PROMPT_MS, answered: Date.now() });
  }
  tell();
}

// Ticks are counted in place of time, so that a stall of the browser itself is not taken for a loss.
setInterval(() => {
  state.lost ||= ++ticks > (failed ? FAILED_TICKS : SLOW_TICKS);
  if (pending) tell();
  else poll();
}, TICK_MS);
