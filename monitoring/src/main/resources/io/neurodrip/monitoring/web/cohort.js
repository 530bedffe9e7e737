// Draws a cohort's report from the tables that the file holds.
import { chart, grid } from './charts.js';
import { dipoleViews } from './dipole.js';
import { el, fixed, percent, table } from './dom.js';
import { topography } from './scalp.js';

const cohort = JSON.parse(document.getElementById('data').textContent);
const tidy = Object.fromEntries(Object.entries(cohort.tables).map(([name, [columns, ...rows]]) =>
  [name, rows.map((row) => Object.fromEntries(columns.map((column, i) => [column, row[i]])))]));
const digits = (value) => (value == null ? '–' : Number(value.toPrecision(3)).toString());
const chance = (p) => (p == null ? 'too few people' : p < 0.001 ? '< 0.001' : fixed(p, 3));
const signed = (share) => (share > 0 ? '+' : '') + percent(share);
const inWords = (measure) => measure.replaceAll('_', ' ');

/** Positions and latencies read better in thousandths. */
const shownUnit = (unit) => ({ m: ['mm', 1000], s: ['ms', 1000] })[unit] ?? [unit, 1];

/** Each person, and the chosen curve. */
function scatter(fit, values) {
  const covariate = new Map(tidy.covariates.filter((row) => row.covariate === fit.covariate).map((row) => [row.participant_id, row.value]));
  const points = values.map((row) => [covariate.get(row.participant_id), row.value]).filter(([x]) => x != null).sort((a, b) => a[0] - b[0]);
  const [unit, factor] = shownUnit(values[0].unit);
  const curve = (x) => fit.constant + fit.linear * (x - fit.centre) + fit.quadratic * (x - fit.centre) ** 2;
  return chart({
    title: `${inWords(fit.measure)} (${unit})`,
    x: points.map(([x]) => x),
    xUnit: fit.covariate,
    lines: [{ values: points.map(([, y]) => factor * y), dots: true, tone: 'bar' }, { values: points.map(([x]) => factor * curve(x)) }],
  });
}

function trendTable(fits, valuesOf) {
  return table(['measure', 'against', 'people', 'slope (95% interval)', 'model', 'corrected p'], fits.map((fit) => {
    const [unit, factor] = shownUnit(valuesOf(fit.measure)[0].unit);
    const [slope, low, high] = [fit.slope, fit.slope_low, fit.slope_high].map((value) => digits(factor * value));
    return [`${inWords(fit.measure)} (${unit})`, fit.covariate, fit.people, `${slope} (${low} to ${high})`, fit.model, chance(fit.p_corrected)];
  }));
}

function taskTable(changes) {
  return table(['around', 'people', 'during, against before', 'after, against during', 'after, against before', 'corrected p of a pause', 'people in whom it drives bursts'],
    changes.map((one) => [one.label, one.people, signed(one.during_change), signed(one.after_change), signed(one.rebound_change), chance(one.p_corrected), one.driven_people]));
}

function medians(valuesOf) {
  return ['peak_frequency', 'burst_rate', 'burst_size'].map(valuesOf).filter((values) => values.length).map((values) => {
    const sorted = values.map((row) => row.value).sort((a, b) => a - b);
    return `${inWords(values[0].measure)} ${digits(sorted[(sorted.length - 1) >> 1])} ${values[0].unit.replace('1/s', 'a second')}`;
  });
}

function groupCard(group) {
  const own = (name) => tidy[name].filter((row) => row.group === group.group);
  const measures = own('measures');
  const valuesOf = (measure) => measures.filter((row) => row.measure === measure);
  const { u, v, course, dipole } = cohort.pictures[group.group];
  const axes = ['dipole_x', 'dipole_y', 'dipole_z'].map(valuesOf);
  const found = own('trends').filter((fit) => fit.significant);
  const badges = [group.task_related && ['good', 'Task-related'], group.focal && ['plain', 'Focal'], group.artifact && ['medium', 'Artifact']];
  const folded = (title, rows, build) => rows.length > 0 && el('details', el('summary', title), build(rows));
  return el(
    'article.panel.label.group',
    el('h3', `Group ${group.group}`, el('span', group.name), badges.filter(Boolean).map(([tone, text]) => el(`span.badge.${tone}`, text)),
      el('span.muted', [`${group.people} people (${percent(group.share)})`, ...medians(valuesOf)].join(' · '))),
    el('.picture', topography(cohort.channels, u), el('.figures',
      chart({ title: 'representative (unit norm)', x: v.map((_, t) => (1000 * t) / cohort.sfreq), xUnit: 'ms', lines: [{ values: v, tone: 'trace' }] }),
      course && chart({ title: 'bursts a second, mean of people', x: grid(...cohort.periods, course.length), xUnit: `s after ${group.label.slice(0, 24)}`, span: [0], lines: [{ values: course, bars: true, tone: 'bar' }] }),
      dipoleViews(dipole, axes[0].map((_, i) => axes.map((axis) => axis[i].value))))),
    found.length > 0 && [el('.scatters', found.map((fit) => scatter(fit, valuesOf(fit.measure)))), trendTable(found, valuesOf)],
    folded('Changes around each label', own('tasks'), taskTable),
    folded('All trends that were tested', own('trends'), (fits) => trendTable(fits, valuesOf)),
  );
}

const rank = (group) => 2 * group.task_related - group.artifact;
const peopleTable = (people) => table(['person', 'status', 'recordings', 'observed (s)', 'remarks'],
  people.map((one) => [one.participant_id, one.status, one.recordings, fixed(one.observed, 0), one.remarks ?? '']));
const missing = tidy.people.filter((one) => one.status !== 'used');

document.getElementById('main').append(
  ...(missing.length ? [el('section.panel', el('h2', 'People who are not in the groups'), peopleTable(missing))] : []),
  ...tidy.groups.filter((group) => group.common).sort((a, b) => rank(b) - rank(a)).map(groupCard),
  el('section.panel', el('h2', 'How to read this'),
    el('p', 'A group is common if a quarter of the people have an atom in it, and focal if a dipole explains over 90% of their patterns. It is task-related if it is also no artifact, '
      + 'and falls by over 10% around a label and rises again by as much, beyond chance. Each person counts once. Every p is corrected for the number of tests of its kind. '
      + 'Heads are seen from above, the right and behind; a name with ? is a suggestion.'),
    el('details', el('summary', 'All people'), peopleTable(tidy.people)),
    el('.settings', Object.entries(cohort.settings).map(([name, value]) => el('div', el('span.muted', `${name} `), value)))),
);
