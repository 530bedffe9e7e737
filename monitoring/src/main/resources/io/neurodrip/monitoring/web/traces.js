// The last seconds of signal, with masks, stimuli and activations marked.
import { clock, color, el, pen } from './dom.js';

const LEFT = 74;
const TOP = 20;
const BOTTOM = 58;

/** The job keeps 20 s of signal, and the picture's left edge is 10 s old when it stops. */
const AIM_MILLIS = 8000;
const UNITS = new Map([['V', [1e6, 'µV']], ['T', [1e15, 'fT']], ['T/m', [1e13, 'fT/cm']]]);

function decode(piece) {
  const bytes = Uint8Array.from(atob(piece.data), (letter) => letter.charCodeAt(0));
  const values = new Float32Array(bytes.buffer);
  return { ...piece, values, end: piece.onset + values.length / piece.channels.length / piece.sfreq };
}

export class Traces {
  canvas = el('canvas.traces');
  legend = el('span.muted');
  pieces = [];
  scales = new Map();
  zoom = 1;
  live = {};

  /** Holds the picture still until the user clicks on it, and gives the promise of that time. With no click in 8 s, it is null. */
  aim() {
    return new Promise((resolve) => {
      const end = (time) => {
        clearTimeout(timer);
        this.canvas.onclick = null;
        this.canvas.classList.remove('aiming');
        resolve(time);
      };
      const timer = setTimeout(() => end(null), AIM_MILLIS);
      this.canvas.onclick = ({ offsetX }) => end(offsetX > LEFT ? this.timeAt(offsetX) : null);
      this.canvas.classList.add('aiming');
    });
  }

  /** The onset of the newest piece. */
  get newest() {
    return this.pieces.at(-1)?.onset ?? -1;
  }

  add(live) {
    this.live = live;
    const fresh = live.traces.filter((piece) => piece.onset > this.newest);
    this.pieces.push(...fresh.map(decode));
    this.pieces = this.pieces.filter((piece) => piece.end > this.newest - live.seconds - 1);
    this.canvas.dataset.until = this.newest;
    if (fresh.length) this.arrived = performance.now();
    if (fresh.length) this.canvas.style.height = `${TOP + BOTTOM + Math.max(160, Math.min(300, 40 * fresh[0].channels.length), 18 * fresh[0].channels.length)}px`;
  }

  /**
   * A row's height in each unit, set once from ordinary signal. It does not follow the signal, or a
   * fading EEG would look unchanged.
   */
  scaleOf(unit) {
    if (this.scales.has(unit)) return this.scales.get(unit) / this.zoom;
    const sizes = this.pieces
      .flatMap(({ values, units }) => [...values].filter((value, i) => value && units[i % units.length] === unit))
      .map(Math.abs)
      .sort((a, b) => a - b);
    const wanted = Math.max(unit === 'V' ? 3e-5 : 0, (this.pieces[0].channels.length > 2 ? 9 : 18) * (sizes[sizes.length >> 1] ?? 1e-5));
    const decade = 10 ** Math.floor(Math.log10(wanted));
    const scale = decade * [1, 2, 5, 10].find((step) => step * decade >= wanted);
    if (sizes.length && this.pieces.length >= 20) this.scales.set(unit, scale);
    return scale / this.zoom;
  }

  /** If it `glides`, the right edge moves on between pieces. `driven` holds the atoms that respond. */
  draw(driven, glides) {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const last = this.pieces.at(-1);
    if (!width || !last || this.canvas.classList.contains('aiming')) return;
    const context = pen(this.canvas, width, height);
    const ahead = glides ? Math.max(0, last.end - last.onset - (performance.now() - this.arrived) / 1000) : 0;
    const start = this.live.start ?? Math.max(0, last.end - ahead - this.live.seconds);
    const x = (time) => LEFT + ((time - start) / this.live.seconds) * (width - LEFT);
    this.timeAt = (left) => start + ((left - LEFT) / (width - LEFT)) * this.live.seconds;
    const row = (height - TOP - BOTTOM) / last.channels.length;
    const frame = { context, x, start, width, row, floor: height - BOTTOM, names: last.channels };
    this.drawAxes(frame);
    context.beginPath();
    context.rect(LEFT, 0, width, height);
    context.clip();
    this.drawMasks(frame);
    this.drawMarks(frame, driven);
    this.drawSignal(frame, last.units);
    context.fillStyle = color('text');
    if (this.live.time != null) context.fillRect(x(this.live.time) - 1, TOP, 2, frame.floor - TOP);
  }

  drawAxes({ context, x, start, row, floor, names }) {
    context.fillStyle = color('muted');
    context.textAlign = 'right';
    names.forEach((name, c) => context.fillText(name.slice(0, 12), LEFT - 8, TOP + (c + 0.5) * row + 4, LEFT - 10));
    context.fillText('stimuli', LEFT - 8, 13);
    if (this.live.start == null) context.fillText('atoms', LEFT - 8, floor + 23);
    context.fillText('min:s', LEFT - 8, floor + BOTTOM - 4);
    context.textAlign = 'left';
    for (let second = Math.ceil(start); second < start + this.live.seconds; second++) {
      context.fillStyle = color('line');
      context.fillRect(x(second), TOP, 1, floor - TOP);
      context.fillStyle = color('muted');
      if (second % 2 === 0) context.fillText(clock(second), x(second), floor + BOTTOM - 4);
    }
  }

  drawMasks({ context, x, row, floor, names }) {
    let written = -Infinity;
    for (const { onset, duration, reason, channels } of this.live.masks ?? []) {
      const [left, right] = [Math.max(LEFT, x(onset)), x(onset + duration)];
      const rows = channels?.map((name) => names.indexOf(name)).filter((c) => c >= 0);
      context.fillStyle = color('masked');
      for (const [top, size] of rows?.map((c) => [TOP + c * row, row]) ?? [[TOP, floor - TOP]]) {
        context.fillRect(left, top, Math.max(0, right - left), size);
      }
      if (!channels && right > LEFT && left > written + 200) {
        written = left;
        context.fillStyle = color('medium');
        context.fillText(`masked: ${reason}`, left + 3, floor - 4);
      }
    }
  }

  drawMarks({ context, x, floor }, driven) {
    context.fillStyle = color('stimulus');
    let free = 0;
    for (const { onset, label } of this.live.stimuli ?? []) {
      context.globalAlpha = 0.55;
      context.fillRect(x(onset), 4, 1.5, floor - 4);
      context.globalAlpha = 1;
      if (x(onset) > free) {
        context.fillText(label.slice(0, 14), x(onset) + 4, 13);
        free = x(onset) + context.measureText(label.slice(0, 14)).width + 6;
      }
    }
    context.textAlign = 'center';
    free = 0;
    for (const { onset, atom, duration = 0 } of this.live.activations ?? []) {
      context.fillStyle = color(driven.has(atom) ? 'accent' : 'muted');
      context.fillRect(x(onset), floor + 2, 1, driven.has(atom) ? 20 : 8);
      context.fillRect(x(onset - duration / 2), floor + 2, x(duration) - x(0), 2);
      if (driven.has(atom) && x(onset) > free) {
        context.fillText(atom, x(onset), floor + 35);
        free = x(onset) + 20;
      }
    }
  }

  drawSignal({ context, x, row }, units) {
    const scales = new Map([...new Set(units)].map((unit) => [unit, this.scaleOf(unit)]));
    context.strokeStyle = color('trace');
    context.beginPath();
    units.forEach((unit, c) => {
      let due = null;
      for (const { onset, end, sfreq, values } of this.pieces) {
        for (let t = 0; t * units.length < values.length; t++) {
          const size = Math.max(-1.5, Math.min(1.5, values[t * units.length + c] / scales.get(unit)));
          const joins = t > 0 || Math.abs(onset - (due ?? -1)) < 1e-3;
          context[joins ? 'lineTo' : 'moveTo'](x(onset + t / sfreq), TOP + (c + 0.5 - size) * row);
        }
        due = end;
      }
    });
    context.stroke();
    const sizes = [...scales].map(([unit, scale]) => {
      const [factor, name] = UNITS.get(unit) ?? [1, unit || 'units'];
      return `${Number((scale * factor).toPrecision(2))} ${name}`;
    });
    this.legend.textContent = `${sizes.join(', ')} between rows · 0.5–45 Hz`;
  }
}
