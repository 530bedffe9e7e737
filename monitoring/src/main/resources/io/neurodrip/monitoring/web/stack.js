// The panel of sites: their grid, and the stack of one site's successive averages or sweeps.
import { button, clock, el, fixed, refill } from './dom.js';
import { meanOf, shape, siteCell, siteGrid, wavePoints, waveTicks } from './sites.js';

const STACK = { width: 400, left: 44, right: 400, height: 440, axis: 16 };

/** Rows go down the page in order of time. A note or an alert lies before the first row that follows it. */
function stackOf(rows, events) {
  const { width, left, right, height, axis } = STACK;
  const { from, step, values } = rows.at(-1);
  const to = from + step * (values.length - 1);
  const x = (time) => left + ((right - left) * (time - from)) / (to - from);
  const gap = Math.min(30, (height - 20) / (rows.length + 1));
  const bottom = 20 + gap * (rows.length + 1);
  const swings = rows.map((row) => Math.max(...row.values) - Math.min(...row.values)).sort((a, b) => a - b);
  const gain = Math.max(28, 1.6 * gap) / (swings[Math.floor(0.75 * (swings.length - 1))] || 1);
  const level = (index) => 10 + gap * (index + 1);
  const lines = rows.flatMap((row, index) => {
    const mean = meanOf(row.values);
    const points = wavePoints(row.values, (t) => x(row.from + t * row.step), (value) => level(index) - gain * (value - mean));
    const isNamed = (rows.length - 1 - index) % Math.ceil(16 / gap) === 0;
    return [shape(`polyline.row.${row.verdict}`, { points }), isNamed && shape('text.time', { x: left - 4, y: level(index) + 4 }, clock(row.time))];
  });
  let free = 0;
  const marks = events.flatMap(({ onset, text, tone }) => {
    const y = level(rows.filter(({ time }) => time < onset - 2).length - 0.5);
    free = Math.max(free + 12, y - 3);
    return [
      shape(`line.event.${tone}`, { x1: left, x2: right, y1: y, y2: y }),
      shape(`text.event.${tone}`, { x: right, y: free }, `${clock(onset)} ${text.slice(0, 44)}`),
    ];
  });
  const ticks = waveTicks(from, to).flatMap((time) => [
    shape('line.tick', { x1: x(time), x2: x(time), y1: 0, y2: bottom }),
    shape('text', { x: x(time), y: bottom + 12 }, `${fixed(1000 * time, 0)} ms`),
  ]);
  return shape('svg.waves.stack', { viewBox: `0 0 ${width} ${bottom + axis}`, role: 'img', 'aria-label': 'Successive waveforms over the case' }, ticks, lines, marks);
}

export class SitesPanel {
  grid = el('.grid');
  side = el('.chosen');

  /** `movePeak` takes a label, a site and a latency; a report has none. */
  constructor(movePeak) {
    this.movePeak = movePeak;
    const hint = el('span.muted', 'Now over the dashed baseline, with its peak and trough. Times are in ms. Click a site for its course.');
    this.root = el('section.panel.sites', el('.tools', el('h2', 'Sites'), hint), el('.both', this.grid, this.side));
    this.root.hidden = true;
  }

  /** Until the user chooses, it shows a site that has changed, or else the last one of the first label. */
  update(labels, timeline) {
    Object.assign(this, { labels, timeline });
    const all = labels.responses.flatMap(({ label, sites = [] }) => sites.map((site) => ({ label, site: site.site, state: site })));
    this.root.hidden = !all.length;
    if (!all.length) return;
    const same = (one, other) => one.label === other?.label && one.site === other.site;
    const shown = all.find((one) => same(one, this.chosen))
      ?? all.findLast(({ state }) => state.verdict !== 'usual')
      ?? all.findLast(({ label }) => label === all[0].label);
    const redraw = (changes) => Object.assign(this, changes).update(this.labels, this.timeline);
    refill(this.grid, [labels.id, shown.label, shown.site], () => siteGrid(labels.responses, shown, (chosen) => redraw({ chosen, aiming: false })));
    const rows = timeline?.stacks.find((one) => same(one, shown))?.rows ?? [];
    const events = [
      ...(timeline?.notes ?? []).map((note) => ({ ...note, tone: 'note' })),
      ...(timeline?.alerts ?? []).filter(({ label, priority }) => (label ? label === shown.label : priority === 'high')).map(({ onset, title, priority }) => ({ onset, text: title, tone: priority })),
    ].sort((a, b) => a.onset - b.onset).slice(-12);
    const pick = async (latency) => {
      await this.movePeak(shown.label, shown.site, latency);
      redraw({ aiming: false });
    };
    const canMove = this.movePeak && shown.state.waveform && shown.state.kind !== 'muscle';
    refill(this.side, [shown.label, shown.site, this.aiming || [rows.at(-1)?.time, events.length]], () => [
      el('.tools', el('h3', `${shown.label} at ${shown.site}`), canMove && button(this.aiming ? 'Cancel' : 'Move the marker', () => redraw({ chosen: shown, aiming: !this.aiming }))),
      this.aiming && el('p', 'Click the peak that the marker belongs on.'),
      this.aiming ? siteCell(shown.state, pick) : rows.length ? stackOf(rows, events) : el('p.muted', 'No response has been found here yet.'),
    ]);
  }
}
