// A card per contrast, slope and rhythm, over the whole recording so far.
import { chart } from './charts.js';
import { clock, color, el, pen } from './dom.js';
import { topography } from './scalp.js';

const MAP = { width: 300, height: 132, left: 30, bottom: 18 };

/** A change of power by this factor, up or down, has the full colour. */
const FULL_FACTOR = 3;

function waveFigures({ kind, labels, name, unit, channel, picture }) {
  const { from, step, high, low, effect, reach } = picture;
  const axis = { x: effect.map((_, t) => 1000 * (from + t * step)), xUnit: 'ms after the stimulus' };
  const edge = (sign) => ({ values: effect.map((value, t) => value + sign * reach[t]), edge: true });
  const isContrast = kind === 'contrasts';
  const both = isContrast ? `${labels[0]}, and ${labels[1]} - -` : `high ${name}, and low - -`;
  return [
    chart({ title: `${unit ?? ''} at ${channel}: ${both}`, ...axis, lines: [{ values: low, dashed: true, tone: 'text' }, { values: high }] }),
    chart({ title: `${isContrast ? 'their difference' : 'the slope'}, with its 95% band`, ...axis, span: [0], lines: [edge(-1), edge(1), { values: effect }] }),
  ];
}

function timeFrequency({ from, step, frequencies, changes }) {
  const canvas = el('canvas.spectrogram');
  const context = pen(canvas, MAP.width, MAP.height);
  const width = (MAP.width - MAP.left) / changes[0].length;
  const height = (MAP.height - MAP.bottom) / changes.length;
  const y = (row) => MAP.height - MAP.bottom - (row + 1) * height;
  changes.forEach((row, f) => row.forEach((change, t) => {
    context.globalAlpha = Math.min(1, Math.abs(Math.log1p(change ?? 0)) / Math.log(FULL_FACTOR));
    context.fillStyle = color(change > 0 ? 'plus' : 'minus');
    context.fillRect(MAP.left + t * width, y(f), width, height);
  }));
  Object.assign(context, { globalAlpha: 1, fillStyle: color('muted'), font: '11px system-ui, sans-serif', textAlign: 'right' });
  frequencies.forEach((hz, f) => hz % 10 === 0 && context.fillText(hz, MAP.left - 4, y(f) + height));
  context.textAlign = 'center';
  const x = (time) => MAP.left + ((time - from) / step + 0.5) * width;
  const tick = step > 0.2 ? 1 : 0.5;
  for (let time = tick * Math.ceil(from / tick); x(time) < MAP.width - 10; time += tick) context.fillText(`${time} s`, x(time), MAP.height - 4);
  context.fillRect(x(0), 0, 1, MAP.height - MAP.bottom);
  Object.assign(canvas, { role: 'img', ariaLabel: 'change of power by frequency and time' });
  return el('figure', el('figcaption', 'power by Hz: blue falls, orange rises'), canvas);
}

function rhythmFigures({ band, picture }) {
  const { from, step, course } = picture;
  const lines = [{ values: course.map((change) => (change == null ? null : 100 * change)) }];
  const x = course.map((_, t) => from + t * step);
  return [chart({ title: `change of power at ${band[0]} to ${band[1]} Hz (%)`, x, xUnit: 's after the stimulus', span: [-10, 10], lines }), timeFrequency(picture)];
}

const HEADINGS = {
  contrasts: ({ labels }) => `${labels[0]} against ${labels[1]}`,
  covariates: ({ name, label }) => `Slope on ${name}${label === '*' ? '' : ` of ${label}`}`,
  rhythms: ({ label, band }) => `Rhythm of ${label}, ${band[0]} to ${band[1]} Hz`,
};

function stateBadge({ kind, watched, looks_like: looksLike, settled_after: settled }) {
  if (kind !== 'rhythms') return el('span.badge.plain', settled == null ? '○ Not settled' : '✓ Settled');
  return el(`span.badge.${looksLike ? 'medium' : 'plain'}`, looksLike ? `Looks like ${looksLike}` : watched ? 'Watched' : '○ Not watched');
}

/** What is said of the atoms is of the last fit, which runs from `start` to `end`. */
export function answerCards({ cards, channels }, { start, end }) {
  return cards.map((card) => el(
    `article.panel.label.answer${card.picture ? '.found' : ''}`,
    el('h3', HEADINGS[card.kind](card), stateBadge(card)),
    card.sentences.map((sentence) => el('p', sentence)),
    card.atoms.map((sentence) => el('p', sentence, el('span.muted', ` From ${clock(start)} to ${clock(end)}.`))),
    card.picture && el('.picture', topography(channels, card.picture.map), el('.figures', card.kind === 'rhythms' ? rhythmFigures(card) : waveFigures(card))),
  ));
}
