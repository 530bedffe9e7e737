// Standing alerts and their log. Priority shows as marks and words, besides colour.
import { button, clock, el, table } from './dom.js';

const RANKS = { high: 3, medium: 2, low: 1 };

export const marks = (alert) => '!'.repeat(RANKS[alert.priority] ?? 1);
export const titleOf = (alert) =>
  alert.kind[0].toUpperCase() + alert.kind.slice(1).replaceAll('-', ' ') + (alert.side ? `, ${alert.side === 'both' ? 'both sides' : alert.side}` : '');
export const isActive = (alert) => alert.state === 'raised';

/** A change of an atom's rate is for research. It shows on the atom's card and in the log, and never sounds. */
export const isResearch = (alert) => alert.kind === 'rate-change';

export function worstFirst(alerts) {
  const weight = (alert) => 20 * isActive(alert) + 10 * !alert.part_of + 2 * RANKS[alert.priority] + !alert.acknowledged;
  return [...alerts].sort((a, b) => weight(b) - weight(a));
}

/** Alerts of one kind and label share a row, and an alert that is part of another stands under it. */
export function alertBar(alerts, acknowledge) {
  const groups = new Map();
  const keyOf = (alert) => JSON.stringify([alert.kind, alert.side, alert.label, alert.state, alert.acknowledged]);
  const above = (alert) => alerts.find((other) => other.alert === alert.part_of);
  const wholeOf = (alert) => above(alert) && (above(above(alert)) ?? above(alert));
  for (const alert of [...worstFirst(alerts.filter((one) => !wholeOf(one))), ...alerts.filter(wholeOf)]) {
    const key = keyOf(wholeOf(alert) ?? alert);
    groups.set(key, [...(groups.get(key) ?? []), alert]);
  }
  return [...groups.values()].map((group) => {
    const [first] = group;
    const row = el(
      `.alert.${first.priority}${first.acknowledged ? '.seen' : ''}${isActive(first) ? '' : '.over'}`,
      el('b', `${marks(first)} ${titleOf(first)}${isActive(first) ? '' : ' (over)'}`),
      el('.evidence', group.slice(0, 4).map((alert) => el(wholeOf(alert) ? '.part' : 'div', alert.message)), group.length > 4 && `and ${group.length - 4} more`),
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
  const rates = log.filter(isResearch);
  return [logTable(log.filter((alert) => !isResearch(alert))), rates.length > 0 && el('details', el('summary', `${rates.length} records of atoms' rates`), logTable(rates))];
}

function logTable(log) {
  const title = (alert) => (alert.part_of ? el('span.part.muted', titleOf(alert)) : `${marks(alert)} ${titleOf(alert)}`);
  const newestFirst = [...log].reverse().sort((a, b) => b.time - a.time);
  const wholeOf = (alert) => newestFirst.find((other) => other.alert === alert.part_of && isActive(other) && !other.part_of && other.time <= alert.time);
  const rows = newestFirst
    .filter((alert) => !wholeOf(alert))
    .flatMap((alert) => [alert, ...newestFirst.filter((part) => wholeOf(part) === alert).reverse()])
    .map((alert) => [clock(alert.time), title(alert), alert.state, alert.message]);
  return log.length ? table(['time', 'alert', 'state', 'evidence'], rows) : el('p.muted', 'None.');
}
