// A card per label: whether its own response is watched, its waveform and map, and their course.
import { badge } from './alerts.js';
import { trend } from './cards.js';
import { chart } from './charts.js';
import { dipoleViews } from './dipole.js';
import { el, fixed, percent, some } from './dom.js';
import { topography } from './scalp.js';
import { isSwept, siteCell } from './sites.js';

/** Tenths of a millisecond matter to a fast response. */
const latencyOf = (seconds) => fixed(1000 * seconds, seconds < 0.1 ? 1 : 0);

const standingOf = (label) =>
  (label.watched ? `a loss would show within about ${label.expected_delay} stimuli` : label.reason);

/** The site that a label's alert is about, which its figures then are of. */
const changedSite = ({ sites = [], baseline_latency: latency }) =>
  sites.find((site) => site.verdict !== 'usual' && site.baseline_latency === latency);

function present(label) {
  if (label.size == null) return el('p.muted', `${label.stimuli} stimuli so far`);
  const range = (interval, format) => (interval ? ` (${format(interval[0])} to ${format(interval[1])})` : '');
  return el(
    'p',
    `Last ${isSwept(label) ? 'sweep' : `${label.recent_trials} trials`}${changedSite(label) ? ` at ${changedSite(label).site}` : ''}: `,
    el('b', percent(label.size)),
    `${range(label.size_ci, percent)} of its baseline`,
    label.latency != null && [' at ', el('b', `${latencyOf(label.latency)} ms`), range(label.latency_ci, latencyOf)],
    el('span.muted', label.clarity != null && ` · d′ ${fixed(label.clarity, 1)}`, ` · baseline of ${label.baseline_trials} trials${label.baseline_full ? '' : ', still growing'}`),
  );
}

function figures(label, channels, dipole) {
  const { waveform, columns, baseline_latency: usual } = label;
  const course = columns.length > 0 && [
    trend('size (% of baseline)', columns[0], columns.slice(1, 4), 1, 100, [0, 120]),
    usual != null && trend('latency (ms)', columns[0], columns.slice(4, 7), usual, 1000, [900 * usual, 1100 * usual]),
  ];
  if (!waveform) return el('.figures', changedSite(label) && siteCell(changedSite(label)), course);
  const { channel, unit, from, step, baseline, now, map } = waveform;
  const x = now.map((_, t) => 1000 * (from + t * step));
  const lines = [{ values: baseline, dashed: true, tone: 'text' }, { values: now }];
  return el(
    '.picture',
    topography(channels, map),
    el('.figures', chart({ title: `${unit} at ${channel}: now, and baseline - -`, x, xUnit: 'ms after the stimulus', lines }), course, dipoleViews(dipole)),
  );
}

/** Labels with an alert come first, and then those that are watched. Markers that came only once share a line. */
export function labelCards({ responses, channels }, dipoles, badges, baselines = []) {
  const alertsOf = ({ label }) => badges.filter((alert) => alert.label === label && alert.atom < 0 && !alert.part);
  const rank = (label) => 4 * (label.alert != null) + 2 * label.watched + (label.waveform != null);
  const once = responses.filter(({ stimuli }) => stimuli === 1).map(({ label }) => label);
  // The grid of sites shows all of a protocol's label or of muscles, until there is an alert.
  const isInGrid = (label) => label.sites && !label.waveform && !label.alert;
  const cards = responses.filter((label) => label.stimuli !== 1 && !isInGrid(label)).sort((a, b) => rank(b) - rank(a)).map((label) => el(
    `article.panel.label${label.waveform || label.sites ? '.found' : ''}`,
    el(
      'h3',
      `Response to ${label.label}`,
      alertsOf(label).map(badge),
      el(`span.badge.${label.watched ? 'plain' : 'medium'}`, label.watched ? 'Watched' : '○ Not watched'),
      el('span.muted', standingOf(label), !label.watched && !label.paused && baselines.some((one) => one.label === label.label) && '; the atoms that it drives are watched'),
    ),
    present(label),
    figures(label, channels, Object.hasOwn(dipoles, label.label) ? dipoles[label.label] : null),
  ));
  return [...cards, once.length > 0 && el('article.panel.muted', `Only one stimulus so far: ${some(once, 12)}`)];
}
