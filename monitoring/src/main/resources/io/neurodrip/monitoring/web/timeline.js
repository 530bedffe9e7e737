// The whole recording on one time axis. A click on it shows the trace at that moment.
import { TIME_STEPS } from './charts.js';
import { button, clock, color, el, moment, pen, timeOfDay } from './dom.js';
import { lanesOf } from './lanes.js';
import { Traces } from './traces.js';

const LANE_LEFT = 134;
const LANE_GAP = 6;
const AXIS_HEIGHT = 30;

/** A click this near to an alert or a note, in pixels, is meant for it. */
const SNAP = 8;

export class Timeline {
  canvas = el('canvas.timeline');
  past = el('.past');
  lanes = [];

  /** `traceAt` gives the promise of a stretch of trace around a time. */
  constructor(traceAt) {
    this.traceAt = traceAt;
    this.canvas.tabIndex = 0;
    this.canvas.setAttribute('aria-label', 'The whole recording. The arrow keys step through its alerts and notes.');
    this.canvas.addEventListener('click', ({ offsetX }) => {
      const near = this.moments().filter(({ onset }) => Math.abs(this.x(onset) - offsetX) < SNAP);
      const time = ((offsetX - LANE_LEFT) / (this.x(1) - LANE_LEFT));
      if (offsetX >= LANE_LEFT) this.show(near.sort((a, b) => Math.abs(a.onset - time) - Math.abs(b.onset - time))[0]?.onset ?? time);
    });
    this.canvas.addEventListener('keydown', ({ key }) => {
      const times = this.moments().map(({ onset }) => onset);
      const next = { ArrowRight: times.find((time) => time > (this.chosen ?? -1)), ArrowLeft: times.findLast((time) => time < (this.chosen ?? Infinity)) }[key];
      if (next != null) this.show(next);
    });
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  moments() {
    const { alerts = [], notes = [] } = this.data ?? {};
    return [...alerts.map((alert) => ({ ...alert, text: `${alert.title}: ${alert.message}` })), ...notes].sort((a, b) => a.onset - b.onset);
  }

  x(time) {
    return LANE_LEFT + (time / Math.max(60, this.data?.end ?? 0)) * (this.canvas.clientWidth - LANE_LEFT);
  }

  update(data, responses, showsEeg) {
    if (!data || (data === this.data && showsEeg === this.showsEeg)) return;
    Object.assign(this, { data, showsEeg });
    this.lanes = lanesOf(data, responses, showsEeg);
    this.canvas.style.height = `${this.lanes.reduce((sum, lane) => sum + lane.height + LANE_GAP, AXIS_HEIGHT)}px`;
    this.draw();
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!width || !this.data) return;
    const context = pen(this.canvas, width, height);
    const x = (time) => this.x(time);
    let top = 0;
    for (const lane of this.lanes) {
      this.drawTitle(context, lane, top);
      context.strokeStyle = color('line');
      context.lineWidth = 1;
      context.strokeRect(LANE_LEFT - 0.5, top - 0.5, width - LANE_LEFT, lane.height + 1);
      context.font = '11px system-ui, sans-serif';
      lane.draw({ context, x, top, height: lane.height, left: LANE_LEFT, width: width - LANE_LEFT });
      top += lane.height + LANE_GAP;
    }
    const step = TIME_STEPS.find((seconds) => x(seconds) - x(0) > 70) ?? 7 * TIME_STEPS.at(-1);
    context.fillStyle = color('muted');
    context.textAlign = 'center';
    for (let time = 0; x(time) < width - 20; time += step) {
      context.fillRect(x(time), top - LANE_GAP, 1, 4);
      context.fillText(clock(time), x(time), top + 10);
      context.fillText(timeOfDay(time), x(time), top + 23);
    }
    context.fillStyle = color('text');
    if (this.chosen != null) context.fillRect(x(this.chosen) - 1, 0, 2, top - LANE_GAP);
    this.canvas.dataset.lanes = this.lanes.map((lane) => lane.title).join('; ');
  }

  drawTitle(context, { title, keys, stacked }, top) {
    Object.assign(context, { font: '600 12px system-ui, sans-serif', textAlign: 'left', fillStyle: color('text') });
    context.fillText(title, 0, top + 11, LANE_LEFT - 30);
    context.font = '11px system-ui, sans-serif';
    let [at, row] = [0, 1];
    for (const [text, tone] of keys) {
      const size = context.measureText(text).width;
      if (at && (stacked || at + size > LANE_LEFT - 40)) [at, row] = [0, row + 1];
      context.fillStyle = color(tone);
      context.fillText(text, at, top + 11 + 13 * row, LANE_LEFT - 30);
      at += size + 6;
    }
  }

  close() {
    this.chosen = null;
    this.past.replaceChildren();
    this.draw();
  }

  async show(asked) {
    this.chosen = asked;
    this.draw();
    const stretch = await this.traceAt(asked).catch((error) => ({ time: asked, traces: [], trouble: error.message }));
    if (this.chosen !== asked) return;
    this.chosen = stretch.time;
    this.draw();
    const traces = new Traces();
    const words = this.moments().filter(({ onset }) => Math.abs(onset - stretch.time) < 2).map(({ text }) => el('p', text));
    const zoom = (text, factor) => button(text, () => {
      traces.zoom *= factor;
      traces.draw(new Set(), false);
    });
    const title = el('h2', `The trace at ${moment(stretch.time)}, not live`);
    this.past.replaceChildren(el('.tools', title, traces.legend, zoom('Smaller', 0.5), zoom('Larger', 2), button('Close', () => this.close())), ...words);
    if (stretch.traces.length) {
      this.past.append(traces.canvas);
      traces.add(stretch);
      new ResizeObserver(() => traces.draw(new Set(), false)).observe(traces.canvas);
    } else {
      this.past.append(el('p.muted', stretch.trouble ?? 'There is no trace of this moment: none came, or the broker no longer holds it.'));
    }
    this.past.scrollIntoView({ block: 'nearest' });
  }
}
