// The lanes of the timeline. Each has a title, a height and a way to draw itself into its box.
import { color } from './dom.js';

const BANDS = ['delta', 'theta', 'alpha', 'beta'];
const FREQUENCIES = 60;

/** Dark blue through green and yellow to red, as the monitors of such rooms have it. */
const HEAT = [[16, 16, 70], [30, 80, 200], [20, 190, 200], [90, 210, 80], [250, 220, 40], [240, 110, 20], [170, 10, 10]];
const HEAT_SPAN_DB = 40;

function heat(share) {
  const at = Math.max(0, Math.min(0.999, share)) * (HEAT.length - 1);
  const [from, to] = [HEAT[Math.floor(at)], HEAT[Math.floor(at) + 1]];
  return from.map((value, i) => value + (to[i] - value) * (at % 1));
}

/** Maps values to heights in a box, and labels a few. */
function scale({ context, left, top, height }, low, high, ticks, bend = (value) => value) {
  const y = (value) => top + height * (1 - Math.max(0, Math.min(1, (bend(value) - bend(low)) / (bend(high) - bend(low)))));
  context.fillStyle = color('muted');
  context.textAlign = 'right';
  ticks.forEach((tick) => context.fillText(tick, left - 4, Math.max(top + 8, Math.min(top + height, y(tick) + 4))));
  return y;
}

function rule({ context, left, width }, at) {
  context.fillStyle = color('line');
  context.fillRect(left, at, width, 1);
}

function line({ context, x }, times, values, y, stroke, weight = 1.5) {
  Object.assign(context, { strokeStyle: stroke, lineWidth: weight });
  context.beginPath();
  values.forEach((value, i) => value != null && context[values[i - 1] == null ? 'moveTo' : 'lineTo'](x(times(i)), y(value)));
  context.stroke();
}

function fillBetween({ context, x }, step, lows, highs, y, fill) {
  context.fillStyle = fill;
  context.beginPath();
  highs.forEach((high, i) => high != null && context.rect(x(i * step), y(high), x(step) - x(0), y(lows?.[i] ?? 0) - y(high)));
  context.fill();
}

/** Writes a label unless it would run into the one before. Returns where the next may begin. */
function tag({ context, left, width }, text, at, y, free) {
  const size = context.measureText(text).width;
  const start = Math.min(at, left + width - size);
  if (start < free) return free;
  context.fillText(text, start, y);
  return start + size + 8;
}

function events({ alerts, notes, masked, end }) {
  const rows = ['high', 'medium', 'low'].filter((priority) => priority === 'high' || alerts.some((one) => one.priority === priority));
  const noteLines = Math.max(1, Math.min(4, notes.length));
  const draw = (box) => {
    const { context, x, top } = box;
    context.textAlign = 'left';
    rows.forEach((priority, row) => {
      context.fillStyle = color(priority);
      let free = 0;
      for (const alert of alerts.filter((one) => one.priority === priority).sort((a, b) => a.onset - b.onset)) {
        context.fillRect(x(alert.onset), top + 20 * row + 13, Math.max(3, x(alert.end ?? end) - x(alert.onset)), 6);
        free = tag(box, alert.title, x(alert.onset), top + 20 * row + 11, free);
      }
    });
    const floor = top + box.height;
    // A note takes the line that has been free longest, so that close ones stand above each other.
    const frees = Array(noteLines).fill(0);
    for (const { onset, text, control } of notes) {
      const at = frees.indexOf(Math.min(...frees));
      context.fillStyle = color(control ? 'text' : 'stimulus');
      context.fillRect(x(onset), floor - 23 - 14 * at, 2, 14);
      frees[at] = tag(box, text.slice(0, 40), x(onset) + 4, floor - 11 - 14 * at, frees[at]);
    }
    context.fillStyle = color('muted');
    masked.forEach((share, i) => {
      context.globalAlpha = share / 100;
      context.fillRect(x((i * end) / masked.length), floor - 7, x(end / masked.length) - x(0) + 0.5, 7);
    });
    context.globalAlpha = 1;
  };
  return { title: 'Alerts', keys: [['notes', 'stimulus'], ['masked', 'muted']], height: 20 * rows.length + 12 + 14 * noteLines, draw };
}

/** One colour scale for all sides, so that they can be compared. */
function spectrograms(timeline, middle) {
  const sides = Object.entries(timeline.spectrograms).map(([side, text]) => [side, Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
  const levels = Uint8Array.from(sides.flatMap(([, bytes]) => [...bytes].filter((level, i) => level && i % 7 === 0))).sort();
  const toDb = (level) => timeline.least_db + level * timeline.db_per_step;
  const highest = 5 * Math.round(toDb(levels[Math.floor(0.85 * levels.length)] ?? 128) / 5) + 10;
  const colors = Array.from({ length: 256 }, (_, level) => [...heat(1 + (toDb(level) - highest) / HEAT_SPAN_DB), level ? 255 : 0]);
  return sides.map(([side, bytes]) => {
    const columns = bytes.length / FREQUENCIES;
    const picture = new ImageData(columns, FREQUENCIES);
    bytes.forEach((level, i) => picture.data.set(colors[level], 4 * ((FREQUENCIES - 1 - Math.floor(i / columns)) * columns + (i % columns))));
    const canvas = Object.assign(document.createElement('canvas'), { width: columns, height: FREQUENCIES });
    canvas.getContext('2d').putImageData(picture, 0, 0);
    const draw = (box) => {
      box.context.imageSmoothingEnabled = false;
      box.context.drawImage(canvas, box.left, box.top, box.x(columns * timeline.step) - box.left, box.height);
      const edge = timeline.trends[side === 'all' ? 'spectral_edge' : `${side}_spectral_edge`] ?? [];
      line(box, middle, edge, scale(box, 0.25, 30.25, [10, 20, 30]), '#fff');
    };
    const title = `${side === 'all' ? 'Spectrum' : side === 'left' ? 'Left' : 'Right'} (Hz)`;
    const keys = [['white: edge', 'muted'], [`blue ${highest - HEAT_SPAN_DB} dB`, 'muted'], [`red ${highest} dB`, 'muted']];
    return { title, keys, stacked: true, height: sides.length > 1 ? 72 : 110, draw };
  });
}

/** Linear up to 10 µV and logarithmic above, as is usual. */
function amplitude({ trends, step }) {
  const sides = trends.left_aeeg_lower ? [['left', 'minus'], ['right', 'plus']] : [];
  const draw = (box) => {
    const y = scale(box, 0, 200, [0, 10, 100], (value) => (value < 10 ? value / 10 : Math.log10(value)));
    rule(box, y(10));
    box.context.globalAlpha = sides.length ? 0.6 : 1;
    for (const [prefix, tone] of sides.length ? sides.map(([side, own]) => [`${side}_`, own]) : [['', 'accent']]) {
      fillBetween(box, step, trends[`${prefix}aeeg_lower`], trends[`${prefix}aeeg_upper`], y, color(tone));
    }
    box.context.globalAlpha = 1;
  };
  return { title: 'aEEG (µV)', keys: sides, height: 54, draw };
}

function powers({ trends }, middle) {
  const all = BANDS.flatMap((band) => trends[band]).filter((power) => power > 0).map(Math.log10).sort((a, b) => a - b);
  const [low, high] = [Math.floor(all[Math.floor(0.01 * all.length)] ?? 0), Math.ceil(all[Math.floor(0.98 * all.length)] ?? 2)];
  const draw = (box) => {
    const y = scale(box, 10 * low, 10 * high, [10 * low, 10 * high]);
    BANDS.forEach((band) => line(box, middle, trends[band], (power) => y(10 * Math.log10(power)), color(band), 1.2));
  };
  return { title: 'Power (dB)', keys: BANDS.map((band) => [band, band]), height: 54, draw };
}

function asymmetry({ trends }, middle) {
  const draw = (box) => {
    const y = scale(box, -100, 100, [-100, 100]);
    rule(box, y(0));
    BANDS.forEach((band) => line(box, middle, trends[`asymmetry_${band}`], (share) => y(100 * share), color(band), 1.2));
  };
  return { title: 'Asymmetry (%)', keys: [['up: left is weaker', 'muted']], height: 44, draw };
}

function suppression({ trends, step }) {
  const shares = trends.suppression_ratio.map((share) => (share == null ? null : 100 * share));
  const most = Math.max(...shares) > 20 ? 100 : 20;
  const draw = (box) => fillBetween(box, step, null, shares, scale(box, 0, most, [0, most]), color('high'));
  return { title: 'Suppression (%)', keys: [], height: 32, draw };
}

function responseSizes(labels) {
  const tones = ['accent', 'stimulus', 'plus', 'minus'];
  const draw = (box) => {
    const y = scale(box, 0, 150, [0, 100]);
    rule(box, y(100));
    labels.forEach(({ columns: [times, shares] }, i) => line(box, (at) => times[at], shares, (share) => y(100 * share), color(tones[i])));
  };
  return { title: 'Response (%)', keys: labels.map(({ label }, i) => [label.slice(0, 12), tones[i]]), height: 46, draw };
}

export function lanesOf(timeline, responses, showsEeg) {
  const { trends, step } = timeline;
  const middle = (i) => (i + 0.5) * step;
  const labels = responses.filter((one) => one.columns.length).slice(0, 4);
  return [
    events(timeline),
    showsEeg && trends.delta && [
      spectrograms(timeline, middle),
      suppression(timeline),
      amplitude(timeline),
      powers(timeline, middle),
      trends.asymmetry_delta && asymmetry(timeline, middle),
    ],
    labels.length > 0 && responseSizes(labels),
  ].flat(2).filter(Boolean);
}
