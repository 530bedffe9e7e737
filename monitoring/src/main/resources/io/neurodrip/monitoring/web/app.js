// The live page. It draws what the server has decided, and says so loudly when what it shows is old.
import { alertRow, countAges, tile } from './alerts.js';
import { ask } from './api.js';
import { clock, el, refill, setTimeOfDay, timeOfDay } from './dom.js';
import { RecordingPage } from './recording.js';
import { Sound } from './sound.js';

const FRAME_MS = 50;
const DETAIL_MS = 2000;
const TIMELINE_MS = 4000;

/** Pictures fade when they could not be fetched for this long. */
const FADE_MS = 6000;

/** A lost connection sounds after this long, if a recording was running. */
const CUT_OFF_SECONDS = 10;

const byId = (id) => document.getElementById(id);
const sound = new Sound(byId('sound'));
let complaint = { text: '', until: 0 };
let shown = null;

/** Gives the promise of whether it was sent. */
function send(route, query) {
  return ask(route, query, 'POST').catch((error) => {
    complaint = { text: `That was not sent: ${error.message}`, until: performance.now() + 6000 };
  });
}

function open({ recording, take }) {
  const actions = {
    retake: (label) => confirmed('Retake', `Take the present ${label ? `response to ${label}` : `state of ${recording}`} as normal? Alerts against the old baseline are cleared.`, () => send('baseline', { recording, label })),
    rules: () => ask('rules', {}),
    setRule: (rule, value) => send('rule', { recording, rule, value }),
    toggle: (what) => send('switch', { recording, ...what }),
    show: (channel) => send('show', { recording, channel }),
    save: () => send('export', { recording, take }),
    relearn: () => confirmed('Relearn', `Learn the dictionary of ${recording} again, from the coming minutes? Its atoms get new baselines, and all else is watched as before.`, () => send('relearn', { recording })),
    teach: (name, onset) => send('teach', { recording, name, onset: onset.toFixed(3) }),
    movePeak: (label, site, latency) => send('peak', { recording, label, site, latency: latency.toFixed(5) }),
    train: (order) => send('train', { recording, ...order }),
    finishTraining: () => send('finish-training', { recording }),
    decoder: `api/decoder?${new URLSearchParams({ recording })}`,
    exported: `api/annotations?${new URLSearchParams({ recording })}`,
  };
  const page = new RecordingPage(actions, (time) => ask('trace', { recording, time: time.toFixed(3) }), (note) => send('note', { recording, ...note }));
  shown = { recording, take, page, detailAt: -Infinity, timelineAt: -Infinity, drawnAt: performance.now() };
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

/** The address names the recording from the first one shown, so only the user ever moves the page to another. */
function chosen(recordings) {
  const named = new URLSearchParams(location.hash.slice(1)).get('recording');
  if (named != null || !recordings.length) return named;
  const [{ recording }] = recordings;
  history.replaceState(null, '', `#${new URLSearchParams({ recording })}`);
  return recording;
}

/** Fetches and draws the pictures of one recording. They may be slow, so no alert waits for them. */
async function refresh(view, summary) {
  const { recording, page } = view;
  const asked = performance.now();
  const isNews = view.detail?.version !== summary.version;
  if (asked > view.timelineAt + (isNews ? TIMELINE_MS / 4 : TIMELINE_MS)) {
    Object.assign(view, { timeline: await ask('timeline', { recording }), timelineAt: asked });
  }
  if (isNews || asked > view.detailAt + DETAIL_MS) Object.assign(view, { detail: await ask('detail', { recording }), detailAt: asked });
  const live = await ask('live', { recording, after: page.traces.newest });
  page.traces.add(live);
  page.update({ ...view, summary, live });
  view.drawnAt = performance.now();
}

function drawPictures(recording, summary) {
  if (!summary) {
    shown = null;
    const text = recording == null ? 'No recording yet. Send one with ./neurodrip replay or ./neurodrip lsl.' : `Waiting for the recording ${recording}.`;
    return byId('main').replaceChildren(el('p.empty', text));
  }
  const rewound = summary.time < shown?.page.traces.newest - 30;
  if (shown?.recording !== recording || shown.take !== summary.take || rewound) open(summary);
  const view = shown;
  if (!document.hidden) view.request ??= refresh(view, summary).catch(console.warn).finally(() => { view.request = null; });
}

function tabLink({ recording, tone, text, current }) {
  const link = el(`a.${tone}`, el('b', recording), el('span', text));
  Object.assign(link, { href: `#${new URLSearchParams({ recording })}`, title: recording });
  if (current) link.setAttribute('aria-current', 'page');
  return link;
}

function trouble(lost, silence, summary, health) {
  if (lost) return `CONNECTION LOST for ${clock(silence)}. Nothing here is current. Reconnecting…`;
  const cause = health.broker === 'down' ? ' The broker is down.' : health.job === 'down' ? ' The job is down.' : '';
  if (summary?.stale) return `NO NEW DATA for ${clock(summary.age)}.${cause} Nothing here is current.`;
  return performance.now() < complaint.until ? complaint.text : '';
}

function say(id, text) {
  byId(id).hidden = !text;
  refill(byId(id), text, () => text);
}

/** Takes each message of the worker. The one thing that the server cannot tell is that it is out of reach. */
function render({ overview, lost, answered }) {
  const { recordings, health } = overview;
  const silence = (Date.now() - answered) / 1000;
  sound.update(lost && silence > CUT_OFF_SECONDS && recordings.some(({ ended }) => !ended) ? 'high' : overview.sound);
  const recording = chosen(recordings);
  const summary = recordings.find((one) => one.recording === recording);
  setTimeOfDay(summary?.began);
  const now = summary ? summary.time + (summary.stale ? summary.age : 0) : 0;
  byId('clock').textContent = summary ? `${clock(now)} ${timeOfDay(now)}` : '';
  const titled = recordings.find((one) => one.recording === overview.sounding) ?? summary;
  document.title = lost ? '!!! Connection lost' : titled ? `${titled.headline.text} · ${titled.recording}` : 'neurodrip';
  say('banner', trouble(lost, silence, summary, health));
  say('warning', health.warning ?? (health.status === 'starting' ? 'Reading the history. Some recordings, and the past, may be missing until it is done.' : ''));
  byId('simulated').hidden = !overview.simulated;
  const tabs = recordings.map((one) => ({ recording: one.recording, current: one === summary, ...(lost && !one.ended ? { tone: 'high', text: '!!! No data' } : one.headline) }));
  refill(byId('recordings'), tabs, () => tabs.map(tabLink));
  const rows = summary?.alert_rows ?? [];
  refill(byId('alerts'), [recording, rows, summary?.began], () => rows.map((row) => alertRow(row, (alert) => send('acknowledge', { recording, alert }))));
  countAges(byId('alerts'), now);
  const tiles = (summary?.tiles ?? []).map((one) => (lost ? { name: one.name, tone: 'unknown', word: '○ Unknown' } : one));
  refill(byId('tiles'), tiles, () => tiles.map(tile));
  drawPictures(recording, summary);
  document.body.classList.toggle('stale', Boolean(lost || summary?.stale || performance.now() > shown?.drawnAt + FADE_MS));
}

const poller = new Worker('poller.js');
poller.onmessage = ({ data }) => {
  poller.postMessage('ready');
  render(data);
};
setInterval(() => document.hidden || shown?.page.draw(true), FRAME_MS);
