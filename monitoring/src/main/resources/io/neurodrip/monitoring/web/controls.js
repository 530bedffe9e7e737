// What can be changed during a case, and what has been.
import { button, el, refill } from './dom.js';

const ruleInWords = (rule) => rule.replace('.', ': ').replace(': enabled', '').replaceAll('-', ' ');

/** What is switched off stays in sight. */
export function switchedOff({ channels_off: channels = [], labels_off: labels = [], rules = {} }) {
  const names = [
    ...channels.map((name) => `channel ${name}`),
    ...labels.map((name) => `label ${name}`),
    ...Object.keys(rules).filter((rule) => rules[rule] === 'off').map((rule) => `alert ${ruleInWords(rule)}`),
  ];
  return names.length > 0 && el('p', 'Switched off: ', names.map((name) => el('span.badge.medium', name)));
}

export class ControlsPanel {
  rule = Object.assign(el('select'), { ariaLabel: 'Rule' });
  value = Object.assign(el('input'), { required: true, ariaLabel: 'Value' });
  labels = el('div');
  changed = {};

  constructor(actions) {
    this.actions = actions;
    const form = el('form.note.rule', this.rule, this.value, el('button', 'Change'));
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      actions.setRule(this.rule.value, this.value.value);
    });
    this.rule.addEventListener('change', () => this.showValue());
    const hint = el('p.muted', 'An alert is on or off, and its priority is high, medium or low. Channels are switched under Electrodes.');
    this.root = el('details.panel.controls', el('summary', el('b', 'Limits and labels'), ' of this recording'), form, hint, this.labels);
    actions.rules().then((defaults) => {
      this.defaults = defaults;
      this.rule.append(...Object.keys(defaults).map((rule) => new Option(ruleInWords(rule), rule)));
      this.showValue();
    }, console.warn);
  }

  showValue() {
    this.value.value = this.changed[this.rule.value] ?? this.defaults[this.rule.value];
  }

  update({ labels_off: off = [], rules = {} }, labels) {
    const { actions } = this;
    this.changed = rules;
    refill(this.labels, [labels, off], () => [...new Set([...labels, ...off])].map((label) => el(
      '.entry',
      el('b', label),
      button('Retake its baseline', () => actions.retake(label)),
      button(off.includes(label) ? 'Switch on' : 'Switch off', () => actions.toggle({ label, on: off.includes(label) })),
    )));
  }
}
