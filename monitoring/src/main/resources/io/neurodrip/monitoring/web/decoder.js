// The decoder of single trials: its training, its decisions and its selections.
import { chart } from './charts.js';
import { button, clock, el, fixed, millis, percent, table } from './dom.js';

/** The form that starts a training. It keeps what was typed. */
export function trainingForm(send) {
  const field = (name, placeholder) => Object.assign(el('input'), { name, placeholder, ariaLabel: placeholder });
  const kinds = [['evoked', 'evoked responses'], ['rhythm', 'rhythms or flicker']].map(([value, text]) => Object.assign(el('option', text), { value }));
  const kind = Object.assign(el('select', kinds), { name: 'kind', ariaLabel: 'What tells the classes apart' });
  const form = el('form.note', field('classes', 'Classes, such as: other, target'), kind, field('frequencies', 'Flicker in Hz, if any'), el('button', 'Start training'));
  const box = el('details.panel', el('summary', 'Train a decoder'), form);
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (await send(Object.fromEntries(new FormData(form)))) box.open = false;
  });
  return box;
}

export function trainingTools({ state, saved }, actions) {
  if (state === 'collecting') return button('Finish, and use this decoder', actions.finishTraining);
  return saved && Object.assign(el('a', 'Save the decoder'), { href: actions.decoder, download: 'decoder.npz' });
}

export function trainingProgress(record) {
  const { state, trials, needed, target, message, other_labels: others = [] } = record;
  if (!state) return [];
  const counts = Object.entries(trials);
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  const scores = (record.scores ?? []).filter((one) => state !== 'done' || one.trials < total);
  if (state === 'done' && record.auc != null) scores.push({ trials: total, auc: record.auc, accuracy: record.accuracy });
  const last = scores.at(-1);
  const titles = { collecting: 'Collecting trials', training: 'Training', done: `Decoder ${record.decoder} is in use`, failed: 'The training has failed' };
  const lines = [{ values: scores.map(() => 0.5), dashed: true, tone: 'muted' }, { values: scores.map((one) => one.auc) }];
  return [
    el('h2', titles[state]),
    el('p', counts.map(([label, count]) => `${count} of ${label}`).join(', '), target && state === 'collecting' ? el('span.muted', ` · takes over at ${target}`) : null),
    message && el('p', message),
    others.length > 0 && counts.some(([, count]) => !count) && el('p', `A class has no trial yet. These labels are no class: ${others.join(', ')}`),
    last && el('p', 'Cross-validated AUC ', el('b', fixed(last.auc, 2)), last.accuracy != null && `, balanced accuracy ${percent(last.accuracy)}`),
    !last && state === 'collecting' && el('p.muted', `The first score needs ${needed} trials of each class.`),
    scores.length > 1 && chart({ title: 'AUC; stop once it no longer grows. Chance - -', x: scores.map((one) => one.trials), xUnit: 'trials', lines }),
  ];
}

export function decisions(records) {
  if (!records.length) return [];
  const sorted = [...records].sort((a, b) => a.onset - b.onset);
  const x = sorted.map((one) => one.onset);
  const isPair = !sorted.some((one) => Object.keys(one.probabilities ?? {}).length > 2);
  const lines = [{ values: x.map(() => 0), dashed: true, tone: 'muted' }, { values: sorted.map((one) => one.score), dots: true }];
  const rows = sorted.slice(-5).reverse().map((one) => [clock(one.onset), one.label ?? '–', one.predicted ?? 'masked', fixed(one.score, 2), millis(one.delay)]);
  return el(
    'article.panel.average',
    el('h2', 'Last decisions'),
    chart({ title: isPair ? 'score: above 0 is the second class' : 'score: log odds of the likeliest class', x, lines }),
    table(['time', 'stimulus', 'decided', 'score', 'delay (ms)'], rows),
  );
}

export function selections(records) {
  if (!records.length) return [];
  const rows = records.slice(-5).reverse().map((one) => [clock(one.onset), one.choice ?? 'cannot tell', `${fixed(100 * one.probability, 1)}%`, one.flashes]);
  return el(
    'article.panel.average',
    el('h2', 'Selections'),
    el('p', el('b', records.map((one) => one.choice ?? '?').join(' '))),
    table(['time', 'choice', 'likely', 'flashes'], rows),
  );
}
