// The live page: asks the server a few times a second, and says so loudly when what it shows is old.
import { isActive, isResearch, marks, titleOf, worstFirst } from './alerts.js';
import { clock, el, refill } from './dom.js';
import { RecordingPage } from './recording.js';
import { Sound } from './sound.js';
import { hasEnded } from './verdicts.js';

const POLL_MS = 250;
const FRAME_MS = 50;
const DETAIL_MS = 2000;
const TIMELINE_MS = 4000;
const STALE_SECONDS = 2;

const byId = (id) => document.getElementById(id);
const sound = new Sound(byId('sound'));
let overview = { recordings: [], health: {} };
let answered = performance.now();
let complaint = { text: '', until: 0 };
let shown = null;

async function ask(route, query, method = 'GET') {
  const response = await fetch(`api/${route}?${new URLSearchParams(query)}`, { method, signal: AbortSignal.timeout(10_000) });
  if (!response.ok) throw new Error((await response.json()).error);
  return response.json();
}

/** Gives the promise of whether it was sent. */
function send(route, query) {
  return ask(route, query, 'POST').catch((error) => {
    complaint = { text: `That was not sent: ${error.message}`, until: performance.now() + 6000 };
  });
}

function open({ recording, take }) {
  const actions = {
    acknowledge: (alert) => send('acknowledge', { recording, alert }),
    retake: () => confirmed('Retake', `Take the present state of ${recording} as normal? Alerts against the old baseline are cleared.`, () => send('baseline', { recording })),
    relearn: () => confirmed('Relearn', `Learn the dictionary of ${recording} again, from the coming minutes? Its atoms get new baselines, and all else is watched as before.`, () => send('relearn', { recording })),
    note: (text) => send('note', { recording, text }),
    train: (order) => send('train', { recording, ...order }),
    finishTraining: () => send('finish-training', { recording }),
    decoder: `api/decoder?${new URLSearchParams({ recording })}`,
    exported: `api/annotations?${new URLSearchParams({ recording })}`,
  };
  const page = new RecordingPage(actions, (time) => ask('trace', { recording, time: time.toFixed(3) }));
  shown = { recording, take, page, detailAt: -Infinity, timelineAt: -Infinity };
  byId('main').replaceChildren(page.root);
}

/** Unlike confirm(), a dialog does not freeze the page and its alarms. */
function confirmed(verb, question, action) {
  const choice = (text) => Object.assign(el('button', text), { value: text });
  const form = el('form', el('p', question), choice('Cancel'), ' ', choice(verb));
  form.method = 'dialog';
  const dialog = el('dialog', form);
  dialog.addEventListener('close', () => {
    if (dialog.returnValue === verb) action();
    dialog.remove();
  });
  document.body.append(dialog);
  dialog.showModal();
}

/** The page never moves on by itself from a recording that is running. */
function chosen() {
  const named = (id) => overview.recordings.find(({ recording }) => recording === id);
  const present = named(shown?.recording);
  return named(new URLSearchParams(location.hash.slice(1)).get('recording'))
    ?? (present && !hasEnded(present) ? present : overview.recordings[0]);
}

async function poll() {
  const asked = performance.now();
  overview = await ask('recordings', {});
  const summary = chosen();
  if (summary) {
    const { recording } = summary;
    const rewound = summary.time < shown?.page.traces.newest - 30;
    if (shown?.recording !== recording || shown.take !== summary.take || rewound) open(summary);
    const isNews = shown.detail?.version !== summary.version;
    if (asked > shown.timelineAt + (isNews ? TIMELINE_MS / 4 : TIMELINE_MS)) {
      shown.timeline = await ask('timeline', { recording });
      shown.timelineAt = asked;
    }
    if (isNews || asked > shown.detailAt + DETAIL_MS) {
      shown.detail = await ask('detail', { recording });
      shown.detailAt = asked;
    }
    shown.live = await ask('live', { recording, after: shown.page.traces.newest });
    shown.page.traces.add(shown.live);
    shown.summary = summary;
  } else {
    shown = null;
    byId('main').replaceChildren(el('p.empty', 'No recording yet. Send one with ./neurodrip replay or ./neurodrip lsl.'));
  }
  answered = asked;
}

function tab(summary, stale) {
  const [worst] = hasEnded(summary) ? [] : worstFirst(summary.alerts.filter((alert) => !isResearch(alert)));
  const state = { collecting: 'calibrating', learning: 'calibrating', coding: 'running', finished: 'ended' }[summary.state];
  const alarm = worst && `${marks(worst)} ${titleOf(worst)}${isActive(worst) ? '' : ' (over)'}`;
  return {
    recording: summary.recording,
    tone: stale || summary.state === 'failed' ? 'high' : (worst?.priority ?? 'plain'),
    text: stale ? '!!! No data' : (alarm ?? state ?? summary.state),
    current: summary.recording === shown?.recording,
  };
}

function tabLink({ recording, tone, text, current }) {
  const link = el(`a.${tone}`, el('b', recording), el('span', text));
  link.href = `#${new URLSearchParams({ recording })}`;
  if (current) link.setAttribute('aria-current', 'page');
  return link;
}

function trouble(silence, stale) {
  if (!overview.health.status) return '';
  if (silence > STALE_SECONDS) return `CONNECTION LOST for ${clock(silence)}. Nothing here is current. Reconnecting…`;
  if (stale) {
    const cause = overview.health.broker === 'down' ? ' The broker is down.' : overview.health.job === 'down' ? ' The job is down.' : '';
    return `NO NEW DATA for ${clock(shown.summary.age + silence)}.${cause} Nothing here is current.`;
  }
  return performance.now() < complaint.until ? complaint.text : '';
}

function render() {
  const silence = (performance.now() - answered) / 1000;
  const isStale = (summary) => !hasEnded(summary) && summary.age + silence > STALE_SECONDS;
  const stale = Boolean(shown?.summary) && isStale(shown.summary);
  const text = trouble(silence, stale);
  Object.assign(byId('banner'), { hidden: !text, textContent: text });
  byId('simulated').hidden = !overview.simulated;
  document.body.classList.toggle('stale', stale || silence > STALE_SECONDS);
  const tabs = overview.recordings.map((summary) => tab(summary, isStale(summary)));
  refill(byId('recordings'), tabs, () => tabs.map(tabLink));
  if (shown?.summary) shown.page.update({ ...shown, stale });
  const running = overview.recordings.filter((summary) => !hasEnded(summary));
  const waiting = running.flatMap((summary) => summary.alerts).filter((alert) => !alert.acknowledged && !alert.part_of && !isResearch(alert));
  const cutOff = running.length && (silence > 5 * STALE_SECONDS || overview.health.status === 'down');
  sound.update(cutOff ? 'high' : worstFirst(waiting)[0]?.priority);
}

setInterval(render, POLL_MS);
setInterval(() => document.hidden || shown?.page.draw(true), FRAME_MS);
for (;;) {
  await poll().catch((error) => console.warn(error));
  await new Promise((resolve) => setTimeout(resolve, POLL_MS));
}
