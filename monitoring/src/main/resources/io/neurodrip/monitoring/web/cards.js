// A card per atom, the strongest response first, after any that has changed.
import { badge } from './alerts.js';
import { chart, grid } from './charts.js';
import { dipoleViews } from './dipole.js';
import { clock, el, fixed, millis, percent } from './dom.js';
import { topography } from './scalp.js';

const MAX_RESPONSES = 3;

const SHAPES = {
  'truncated-gaussian': ({ m, sigma }, delay) => Math.exp(-(((delay - m) / sigma) ** 2) / 2),
  'raised-cosine': ({ u, sigma }, delay) => 1 - Math.cos(Math.PI * Math.max(0, Math.min(2, (delay - u) / sigma))),
  'truncated-exponential': ({ gamma }, delay, from) => Math.exp(-gamma * (delay - from)),
};

/** The fit over the histogram. What other stimuli add around this one is drawn as an even level. */
function intensity(response) {
  const { from, to, rates } = response.histogram;
  const delays = grid(from, to, 3 * rates.length);
  const seen = rates.filter((rate) => rate != null);
  const alpha = response.driven ? response.alpha : 0;
  const level = Math.max(0, seen.reduce((a, b) => a + b, 0) / seen.length - alpha / (to - from));
  const shape = delays.map((delay) => (alpha ? SHAPES[response.kernel](response.parameters, delay, from) : 1));
  const mass = (shape.reduce((a, b) => a + b) * (to - from)) / delays.length;
  return chart({
    title: 'events/s: seen (bars), fitted (line)',
    x: delays.map((delay) => 1000 * delay),
    xUnit: `ms after ${response.label.slice(0, 24)}`,
    span: [0, 1],
    lines: [
      { values: delays.map((_, i) => rates[Math.floor(i / 3)]), bars: true, tone: 'bar' },
      { values: shape.map((value) => level + (alpha * value) / mass) },
    ],
  });
}

export function trend(title, x, [values, low, high], baseline, factor, span) {
  const scaled = (column) => column.map((value) => (value == null ? null : value * factor));
  const lines = [{ values: scaled(low), edge: true }, { values: scaled(high), edge: true }, { values: scaled(values) }];
  if (baseline != null) lines.push({ values: x.map(() => baseline * factor), dashed: true, tone: 'text' });
  return chart({ title, x, lines, span });
}

const chance = (p) => `p ${p < 0.001 ? '< 0.001' : `= ${fixed(p, 3)}`}`;
const isSuppressed = (response) => Boolean(response.suppression?.found);

function fallSentence({ label, suppression: { share, share_ci: ends, from, to, p, rebound } }) {
  const span = (first, last) => `from ${fixed(first, 2)} to ${fixed(last, 2)} s`;
  const rise = rebound ? `; it is then ${percent(rebound.share)} higher ${span(rebound.from, rebound.to)}` : '';
  return el('p', el('b', label), ' lowers its rate by ', el('b', percent(share)), ` (${percent(ends?.[0])}–${percent(ends?.[1])}) ${span(from, to)}${rise} `, el('span.muted', chance(p)));
}

function sentence(response) {
  const range = (interval, format) => (interval ? ` (${format(interval[0])}–${format(interval[1])})` : '');
  const two = (value) => fixed(value, 2);
  const stimuli = response.stimuli === 1 ? '1 stimulus' : `${response.stimuli} stimuli`;
  if (response.p == null) return el('p.muted', `Cannot tell: too little observed time follows ${response.label} (${stimuli})`);
  const count = `${chance(response.p)}, ${stimuli}`;
  if (!response.driven) return !isSuppressed(response) && el('p.muted', `Not driven by ${response.label} (${count})`);
  return el(
    'p',
    el('b', response.label),
    `: ${two(response.alpha)}${range(response.alpha_ci, two)} events per stimulus at `,
    el('b', `${millis(response.latency)} ms`),
    `${range(response.latency_ci, millis)} `,
    el('span.muted', count),
  );
}

function responseRow(atom, response, { detail }, usual) {
  const course = detail.responses.find((one) => one.atom === atom && one.label === response.label)?.columns;
  const figures = response.histogram ? [intensity(response)] : [];
  if (course && (response.driven || usual)) {
    const middle = 1000 * (usual?.latency ?? response.latency);
    figures.push(
      trend('events per stimulus', course[0], course.slice(1, 4), usual?.alpha, 1, [0, 1]),
      trend('latency (ms)', course[0], course.slice(4, 7), usual?.latency, 1000, [middle - 30, middle + 30]),
    );
  }
  return el('.response', sentence(response), isSuppressed(response) && fallSentence(response), el('.figures', figures));
}

const maps = new Map();

/** A map is slow to draw, and never changes under one dictionary. */
function cachedMap(dictionary, atom) {
  const key = `${dictionary.id} ${atom}`;
  if (maps.size > 600) maps.clear();
  if (!maps.has(key)) maps.set(key, topography(dictionary.channels, dictionary.patterns[atom].u));
  return maps.get(key);
}

function pattern(dictionary, atom) {
  const waveform = dictionary.patterns?.[atom]?.v;
  if (!waveform) return [];
  const x = waveform.map((_, t) => (1000 * t) / dictionary.sfreq);
  return [cachedMap(dictionary, atom), chart({ title: 'waveform (unit norm)', x, xUnit: 'ms', lines: [{ values: waveform, tone: 'trace' }] })];
}

/** How far a whitened atom stands out, and some of its occurrences as they were recorded. */
function evidence(dictionary, atom) {
  const { stands_out: times, background, frequency, channel, examples } = dictionary.patterns?.[atom] ?? {};
  if (times == null) return [];
  const kind = frequency > 0 ? `Bursts of ${fixed(frequency, 1)} Hz` : 'Its occurrences';
  const words = background ? `${kind} stand out no more than the background does by chance.` : `${kind} are ${fixed(times, 1)} times as large as the background.`;
  const rows = examples.map((values) => {
    const most = Math.max(...values.map(Math.abs)) || 1;
    const points = values.map((value, t) => `${t},${(-value / most).toFixed(3)}`).join(' ');
    const picture = document.createElementNS('http://www.w3.org/2000/svg', 'svg');
    picture.setAttribute('viewBox', `0 -1.05 ${values.length} 2.1`);
    picture.setAttribute('preserveAspectRatio', 'none');
    picture.append(document.createElementNS(picture.namespaceURI, 'polyline'));
    picture.firstChild.setAttribute('points', points);
    return picture;
  });
  const caption = rows.length > 0 && `Occurrences on ${dictionary.channels[channel].name}, in the middle of ${fixed(examples[0].length / dictionary.sfreq, 0)} s`;
  return el('figure.examples', el('p', words), caption && el('figcaption', caption), rows);
}

export function cards(state) {
  const { detail, live, summary } = state;
  const { dictionary, window } = detail;
  const fits = window.dictionary === dictionary.dictionary ? window.atoms : null;
  const atoms = (fits ?? dictionary.names?.map((name, atom) => ({ atom, name, drivers: [] })) ?? []).map((fit) => {
    const usual = (response) => live.watch.baselines?.find(({ atom, label }) => atom === fit.atom && label === response.label);
    const strength = (response) => usual(response)?.alpha ?? (response.driven ? response.alpha : isSuppressed(response) ? response.suppression.share : -1 - (response.p ?? 1));
    const responses = [...fit.drivers].sort((a, b) => strength(b) - strength(a));
    const found = responses.filter((response) => strength(response) > 0).slice(0, MAX_RESPONSES);
    const alerts = summary.badges.filter(({ atom }) => atom === fit.atom);
    const urgent = alerts.some((alert) => alert.label !== '' || alert.kind === 'new-waveform');
    return { fit, usual, responses, found, alerts, strength: (found.length ? strength(found[0]) : 0) + 100 * urgent };
  });
  return atoms.sort((a, b) => b.strength - a.strength).map(({ fit, usual, responses, found, alerts }) => {
    const observed = fit.gained > window.start ? Math.min(window.observed, window.end - fit.gained) : window.observed;
    const rate = fit.events == null || !observed ? '' : `${fixed(fit.events / observed, 2)} events/s`;
    const origin = fit.gained ? `gained at ${clock(fit.gained)} · ` : fit.judged_from > 0 ? `made from ${fit.seeded}, so judged only on later data · ` : '';
    return el(
      `article.card${found.length ? '.wide' : ''}`,
      el(
        'h3',
        `Atom ${fit.atom}`,
        el('span', fit.name ?? ''),
        alerts.map(badge),
        el('span.muted', origin + rate),
      ),
      el('.pattern', pattern(dictionary, fit.atom), dipoleViews(detail.dipoles.atoms[fit.atom]), evidence(dictionary, fit.atom)),
      el('.responses', (found.length ? found : responses.slice(0, 1)).map((one) => responseRow(fit.atom, one, state, usual(one)))),
    );
  });
}
