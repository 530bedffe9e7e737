// What the epochs tell: each label's average over its baseline, and the decoder's decisions.
import { chart } from './charts.js';
import { clock, el, fixed, millis, table } from './dom.js';

export function averages(records) {
  return records.map(({ label, channel, unit, trials, from, step, values, amplitude, latency, noise, baseline }) => {
    const peak = (one) => `${fixed(one.amplitude, 2)} ${unit} at ${fixed(1000 * one.latency, 1)} ms`;
    const lines = [{ values }];
    if (baseline) lines.unshift({ values: baseline.values, dashed: true, tone: 'text' });
    return el(
      'article.panel.average',
      el('h2', `Average after ${label}, at ${channel}`),
      el('p', el('b', peak({ amplitude, latency })), ` over ${trials} trials, noise ${fixed(noise, 2)} ${unit}`,
        el('span.muted', baseline ? ` · baseline ${peak(baseline)}` : ' · no baseline yet')),
      chart({ title: `${unit}${baseline ? ', baseline - -' : ''}`, x: values.map((_, t) => 1000 * (from + t * step)), xUnit: 'ms after the stimulus', lines }),
    );
  });
}

export function decisions(records) {
  if (!records.length) return [];
  const sorted = [...records].sort((a, b) => a.onset - b.onset);
  const x = sorted.map((one) => one.onset);
  const lines = [{ values: x.map(() => 0), dashed: true, tone: 'muted' }, { values: sorted.map((one) => one.score), dots: true }];
  const rows = sorted.slice(-5).reverse().map((one) => [clock(one.onset), one.label, one.predicted ?? 'masked', fixed(one.score, 2), millis(one.delay)]);
  return el(
    'article.panel.average',
    el('h2', 'Last decisions'),
    chart({ title: 'score: above 0 is the second class', x, lines }),
    table(['time', 'stimulus', 'decided', 'score', 'delay (ms)'], rows),
  );
}
