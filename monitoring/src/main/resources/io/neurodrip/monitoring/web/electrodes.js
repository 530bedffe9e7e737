// The check of the electrodes, for whoever fits the cap, and the stimuli that have come.
import { chart } from './charts.js';
import { button, el, fixed, refill, some } from './dom.js';

/** The panel closes by itself after this long, unless somebody has used it. */
const FITTING_SECONDS = 60;

/** More electrodes than this would overlap on the head. */
const MAX_ON_HEAD = 70;

const MARKS = { good: '✓', unsure: '…', 'switched off': '–', 'marked bad': '–' };

function stateOf({ name, bad }, check, off) {
  return off.includes(name) ? 'switched off' : bad ? 'marked bad' : check.faults[name] ?? 'good';
}

const toneOf = (state) => (state === 'good' ? 'good' : MARKS[state] ? 'plain' : 'high');

function headline(judged, stimuli) {
  const count = (test) => judged.filter(({ state }) => test(state));
  const faults = count((state) => !MARKS[state]).map(({ name, state }) => `${name} ${state}`);
  const good = `${count((state) => state === 'good').length} of ${judged.length} good`;
  const labels = stimuli.length ? `stimuli: ${some(stimuli.map(({ label }) => label))}` : 'no stimulus has come';
  return [el('b', 'Electrodes '), el(`span.badge.${faults.length ? 'high' : 'good'}`, good), faults.length > 0 && `${some(faults, 6)} · `, labels];
}

export class ElectrodesPanel {
  parts = Object.fromEntries(['cap', 'chosen', 'switch', 'arrivals'].map((name) => [name, el(`.${name}`)]));
  summary = el('summary');

  constructor(actions) {
    this.actions = actions;
    const { cap, chosen, arrivals } = this.parts;
    this.root = el('details.panel.electrodes', this.summary, el('.fitting', cap, el('div', chosen, this.parts.switch, arrivals)));
    Object.assign(this.root, { open: true, hidden: true });
    this.root.addEventListener('click', () => { this.isUsed = true; });
  }

  electrode({ name, state }) {
    const node = button(`${MARKS[state] ?? '✕'} ${name}`, () => {
      this.name = name;
      this.actions.show(name);
    });
    node.classList.add('electrode', toneOf(state));
    return Object.assign(node, { title: state, ariaLabel: `${name}: ${state}` });
  }

  /** Those with a place lie on a head seen from above, and the others in a list beside it. */
  cap(judged) {
    const placed = judged.filter(({ x }) => x != null);
    const onHead = placed.length > 2 && placed.length <= MAX_ON_HEAD ? placed : [];
    const reach = Math.max(0.9, ...onHead.map(({ x, y }) => Math.hypot(x, y))) / 0.9;
    const head = onHead.map((one) => {
      const node = this.electrode(one);
      Object.assign(node.style, { left: `${50 + 50 * one.x / reach}%`, top: `${50 - 50 * one.y / reach}%` });
      return node;
    });
    return [head.length > 0 && el('.head', head), el('.listed', judged.filter((one) => !onHead.includes(one)).map((one) => this.electrode(one)))];
  }

  update(electrodes, check, off, hasEnded) {
    this.root.hidden = !electrodes || !check || hasEnded;
    if (this.root.hidden) return;
    if (!this.isUsed && check.time > FITTING_SECONDS) this.root.open = false;
    const { parts, actions, name } = this;
    const judged = electrodes.map((one) => ({ ...one, state: stateOf(one, check, off) }));
    const states = judged.map(({ state }) => state);
    refill(this.summary, [states, check.stimuli.map(({ label }) => label)], () => headline(judged, check.stimuli));
    if (!this.root.open) return;
    refill(parts.cap, states, () => this.cap(judged));
    const trace = check.trace?.channel === name && check.trace;
    refill(parts.chosen, [name, trace && check.time], () => (trace
      ? chart({ title: `${name}, in ${trace.unit}, unfiltered: ${judged.find((one) => one.name === name).state}`, x: trace.values.map((_, t) => 1000 * t / trace.values.length), xUnit: 'ms of the last second', lines: [{ values: trace.values }] })
      : el('p.muted', name ? `Waiting for the trace of ${name}…` : 'Click an electrode for its trace.')));
    const isOff = off.includes(name);
    refill(parts.switch, [name, isOff], () => name && button(`Switch ${name} ${isOff ? 'on' : 'off'}`, () => actions.toggle({ channel: name, on: isOff })));
    refill(parts.arrivals, [check.stimuli, check.time], () => check.stimuli.map(({ label, count, last }) =>
      el('p', el('b', label), ` ${count} so far, the last ${fixed(Math.max(0, check.time - last), 0)} s ago`)));
  }
}
