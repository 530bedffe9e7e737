// What the epochs tell: each label's average over its baseline.
import { chart } from './charts.js';
import { el, fixed } from './dom.js';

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
