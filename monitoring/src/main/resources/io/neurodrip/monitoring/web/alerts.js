// Draws the tiles, the standing alerts and their log. The server has decided their words, order and grouping.
import { button, clock, el, moment, table } from './dom.js';

const MAX_MESSAGES = 4;

export const tile = ({ name, tone, word, detail }) => el(`.verdict.${tone}`, el('h2', name), el('strong', word), el('span', detail));

export const badge = ({ priority, title }) => el(`span.badge.${priority}`, title);

/** The first of the `alerts` heads the row. */
export function alertRow(alerts, acknowledge) {
  const [{ priority, title, state, raised, acknowledged }] = alerts;
  const messages = alerts.slice(0, MAX_MESSAGES).map(({ part, message }) => el(part ? '.part' : 'div', message));
  const row = el(
    `.alert.${priority}${acknowledged ? '.seen' : ''}${state === 'raised' ? '' : '.over'}`,
    el('b', title),
    el('.evidence', messages, alerts.length > MAX_MESSAGES && `and ${alerts.length - MAX_MESSAGES} more`),
    el('span', `since ${moment(raised)}`, state === 'raised' && Object.assign(el('span.age'), { raised })),
    acknowledged ? el('span', '✓ acknowledged') : button('Acknowledge', () => alerts.forEach(({ alert }) => acknowledge(alert))),
  );
  row.setAttribute('role', 'alert');
  return row;
}

/** Lets the ages of the standing alerts count up to a time, and leaves their buttons where they are. */
export function countAges(rows, now) {
  rows.querySelectorAll('.age').forEach((age) => { age.textContent = `for ${clock(now - age.raised)}`; });
}

export function alertLog(log) {
  const rates = log.filter(({ research }) => research);
  return [logTable(log.filter(({ research }) => !research)), rates.length > 0 && el('details', el('summary', `${rates.length} records of atoms' rates`), logTable(rates))];
}

function logTable(log) {
  const rows = log.map(({ time, title, part, state, message }) => [moment(time), part ? el('span.part.muted', title) : title, state, message]);
  return log.length ? table(['time', 'alert', 'state', 'evidence'], rows) : el('p.muted', 'None.');
}
