// Standing alerts and their log. Priority shows as marks and words, besides colour.
import { button, clock, el, table } from './dom.js';

const RANKS = { high: 3, medium: 2, low: 1 };

export const marks = (alert) => '!'.repeat(RANKS[alert.priority] ?? 1);
export const titleOf = (alert) => alert.kind[0].toUpperCase() + alert.kind.slice(1).replaceAll('-', ' ');
export const isActive = (alert) => alert.state === 'raised';

export function worstFirst(alerts) {
  const weight = (alert) => 10 * isActive(alert) + 2 * RANKS[alert.priority] + !alert.acknowledged;
  return [...alerts].sort((a, b) => weight(b) - weight(a));
}

/** Alerts of one kind and label share a row: one lost response often shows in several atoms. */
export function alertBar(alerts, acknowledge) {
  const groups = new Map();
  for (const alert of worstFirst(alerts)) {
    const key = JSON.stringify([alert.kind, alert.label, alert.state, alert.acknowledged]);
    groups.set(key, [...(groups.get(key) ?? []), alert]);
  }
  return [...groups.values()].map((group) => {
    const [first] = group;
    const row = el(
      `.alert.${first.priority}${first.acknowledged ? '.seen' : ''}${isActive(first) ? '' : '.over'}`,
      el('b', `${marks(first)} ${titleOf(first)}${isActive(first) ? '' : ' (over)'}`),
      el('.evidence', group.slice(0, 4).map((alert) => el('div', alert.message)), group.length > 4 && `and ${group.length - 4} more`),
      el('span', `since ${clock(first.raised)}`),
      first.acknowledged
        ? el('span', '✓ acknowledged')
        : button('Acknowledge', () => group.forEach((alert) => acknowledge(alert.alert))),
    );
    row.setAttribute('role', 'alert');
    return row;
  });
}

export function alertLog(log) {
  const rows = log.map((alert) => [clock(alert.time), `${marks(alert)} ${titleOf(alert)}`, alert.state, alert.message]);
  return log.length ? table(['time', 'alert', 'state', 'evidence'], rows.reverse()) : el('p.muted', 'None.');
}
