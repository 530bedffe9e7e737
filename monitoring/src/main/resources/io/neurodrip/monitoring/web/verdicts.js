// Three answers to read from across the room: is the signal good, is the brain responding, has that changed?
import { isActive, isResearch, marks, titleOf, worstFirst } from './alerts.js';
import { standingOf } from './labels.js';
import { clock, el, fixed, millis, percent, some } from './dom.js';

const SIGNAL_KINDS = ['no-signal', 'mostly-masked', 'bad-channel', 'falling-behind'];
const BLINDING_KINDS = ['no-signal', 'mostly-masked', 'no-stimuli', 'clock-mismatch', 'analysis-failed'];

/** Why all channels are masked, for a moment that is too short for an alert. */
const FAULTS = { flat: 'flat, shorted or testing its electrodes', saturated: 'clipped', gap: 'samples are missing', outlier: 'an artifact' };

export const hasEnded = (summary) => ['finished', 'failed'].includes(summary.state);

const good = (word, detail) => ({ tone: 'good', word: `✓ ${word}`, detail });
const unknown = (word, detail) => ({ tone: 'unknown', word: `○ ${word}`, detail });
const alarm = (alert, detail) => ({ tone: alert.priority, word: `${marks(alert)} ${titleOf(alert)}`, detail });

function signal({ summary, live, stale }, active) {
  const masked = summary.masked == null ? '' : `${percent(summary.masked)} of the last window masked`;
  if (summary.state === 'failed') return { tone: 'high', word: '!!! Failed', detail: summary.text };
  if (hasEnded(summary)) return unknown('Ended', `after ${clock(summary.time)}`);
  if (stale) return { tone: 'high', word: '!!! No data', detail: 'nothing on this page is current' };
  const alert = active.find(({ kind }) => SIGNAL_KINDS.includes(kind));
  if (alert) return alarm(alert, alert.message);
  if (summary.state !== 'coding') return unknown('Arriving', 'its quality is judged after calibration');
  const mask = live.masks?.findLast(({ onset, duration, channels }) => !channels && onset + duration > summary.time - 2.5);
  return mask ? { tone: 'medium', word: mask.reason === 'flat' ? '! No input' : '! Artifact', detail: `masked: ${FAULTS[mask.reason] ?? mask.reason}` } : good('Good', masked);
}

function response({ summary, detail, stale }, active) {
  if (stale) return unknown('Unknown', '');
  const own = detail.labels.responses.filter((one) => one.latency != null && (one.watched || one.p < 0.01));
  if (['starting', 'collecting', 'learning'].includes(summary.state) && !detail.labels.responses.some((one) => one.watched)) {
    return unknown('Calibrating', `${summary.text}: ${percent(summary.progress)}`);
  }
  const blinding = active.find(({ kind }) => BLINDING_KINDS.includes(kind));
  if (blinding) return unknown('Cannot tell', blinding.message);
  const lost = active.filter(({ kind }) => ['response-lost', 'evoked-amplitude'].includes(kind));
  const lostLabels = [...new Set(lost.map((alert) => alert.label))];
  const drivers = (detail.window.atoms ?? []).flatMap((atom) => atom.drivers).filter((one) => one.source_atom == null);
  const strongest = new Map();
  for (const one of drivers.filter((one) => one.driven && !lostLabels.includes(one.label))) {
    if (!(strongest.get(one.label)?.alpha > one.alpha)) strongest.set(one.label, one);
  }
  for (const one of detail.averages.filter((one) => one.watched && !lostLabels.includes(one.label))) strongest.set(one.label, one);
  for (const one of own.filter(({ label }) => !lostLabels.includes(label))) strongest.set(one.label, one);
  const found = some([...strongest.values()].map((one) => `${one.label} at ${millis(one.latency)} ms`), 3);
  if (lost.length) return { tone: lost[0].priority, word: `${marks(lost[0])} Lost: ${some(lostLabels, 2)}`, detail: found && `still there: ${found}` };
  if (strongest.size) return good(hasEnded(summary) ? 'Responded' : 'Responding', found);
  if (!drivers.length) return unknown('No stimuli', '');
  const tested = drivers.filter((one) => one.p != null);
  if (!tested.length) return unknown('Cannot tell', 'too little observed time follows any stimulus');
  return unknown('None found', `to ${some([...new Set(tested.map((one) => one.label))])}`);
}

/** With no stimuli, the middle tile tells of the EEG itself. */
function background({ summary, detail, stale }) {
  const [ratio, edge] = detail.trends.slice(1).map((column) => column.at(-1));
  if (stale || hasEnded(summary)) return unknown('Unknown', '');
  if (ratio == null || edge == null) return unknown('Cannot tell', 'there is too little clean signal');
  return { tone: 'plain', word: `Edge ${fixed(edge, 0)} Hz`, detail: `suppression ratio ${percent(ratio)}` };
}

function change({ summary, live, detail, stale }, active) {
  const alert = active.find((one) => one.class === 'physiological');
  if (alert) return alarm(alert, `since ${clock(alert.raised)}`);
  const { baselines = [], blind = [], rules_off: off = [] } = live.watch;
  if (stale || hasEnded(summary)) return unknown('Not watched', '');
  const own = detail.labels.responses;
  const others = [...(off.includes('response-lost') ? [] : baselines), ...detail.averages.filter((one) => one.watched && !off.includes('evoked-amplitude'))];
  const isPaused = ({ label }) => own.some((one) => one.label === label && one.paused);
  const watched = new Set([...own.filter((one) => one.watched), ...others.filter((one) => !isPaused(one))].map((one) => one.label));
  if (active.some(({ kind }) => BLINDING_KINDS.includes(kind)) || baselines.some(({ atom }) => blind.includes(atom))) {
    return unknown('Cannot tell', 'watching goes on when the fault is over');
  }
  const left = own.filter(({ label }) => !watched.has(label));
  const eeg = live.eeg_watched.map((kind) => kind.replace('-', ' ')).join(', ');
  if (!watched.size && !left.length && eeg) return unknown('No alert', `watched: ${eeg}`);
  if (!watched.size) return unknown('Not watched', left.length ? some(left.map((one) => `${one.label}: ${standingOf(one)}`), 2) : 'there are no stimuli');
  const names = [...watched].map((label) => {
    const delay = own.find((one) => one.label === label)?.expected_delay;
    return delay ? `${label} (a loss shows in ${delay} stimuli)` : label;
  });
  return good('No change', `${some(names, 3)}${left.length ? `; not watched: ${some(left.map((one) => one.label), 3)}` : ''}`);
}

export function verdicts(state) {
  // An episode of masks stands through its pauses, in which the signal is good.
  const hasPaused = ({ alert }) => alert === 'mostly-masked' && state.live.watch.masked < 0.25;
  const active = worstFirst(state.summary.alerts).filter((alert) => isActive(alert) && !isResearch(alert) && !hasPaused(alert));
  const { labels, averages, trends, window } = state.detail;
  const hasStimuli = labels.responses.length || averages.length || window.atoms?.some((atom) => atom.drivers.length);
  const middle = trends.length && !hasStimuli ? ['EEG', background] : ['Response', response];
  return [['Signal', signal], middle, ['Change', change]].map(([name, judge]) => ({ name, ...judge(state, active) }));
}

export function verdictTile({ name, tone, word, detail }) {
  return el(`.verdict.${tone}`, el('h2', name), el('strong', word), el('span', detail));
}
