// The grid of labels by sites: each cell has the present average or sweep over its baseline.
import { clock, el, fixed, percent } from './dom.js';

const SVG = 'http://www.w3.org/2000/svg';
const CELL = { width: 240, height: 84, axis: 14 };

/** An SVG element from "tag.class", its attributes and its children. */
export function shape(spec, attributes, ...children) {
  const [tag, ...classes] = spec.split('.');
  const node = document.createElementNS(SVG, tag);
  node.classList.add(...classes.filter(Boolean));
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const wavePoints = (values, x, y) => values.map((value, t) => `${x(t).toFixed(1)},${y(value).toFixed(1)}`).join(' ');

/** A few round times from one to another, in seconds. */
export function waveTicks(from, to) {
  const step = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2].find((one) => (to - from) / one < 6) ?? 5;
  const first = Math.ceil(from / step + 0.2);
  return Array.from({ length: Math.floor(to / step - 0.2) - first + 1 }, (_, i) => (first + i) * step);
}

export const isSwept = ({ sites = [] }) => sites.length > 0 && sites.every(({ kind }) => kind === 'muscle');

export const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The picture of one site. `pick`, if given, is told the latency under a click. */
function siteWaves({ from, step, baseline, now, peak, trough }, pick) {
  const { width, height, axis } = CELL;
  const to = from + step * (baseline.length - 1);
  const [usual, present] = [baseline, now].map((values) => values.map((value) => value - meanOf(values)));
  const [low, high] = [Math.min(...usual, ...present), Math.max(...usual, ...present)];
  const x = (time) => (width * (time - from)) / (to - from);
  const y = (value) => 6 + ((height - 12) * (high - value)) / (high - low || 1);
  const line = (spec, values) => shape(spec, { points: wavePoints(values, (t) => x(from + t * step), y) });
  const marker = (spec, time) => shape(spec, { cx: x(time), cy: y(usual[Math.round((time - from) / step)] ?? 0), r: 3.5 });
  const picture = shape(
    'svg.waves',
    { viewBox: `0 0 ${width} ${height + axis}`, role: 'img', 'aria-label': 'The waveform now, over its baseline' },
    waveTicks(from, to).flatMap((time) => [
      shape('line.tick', { x1: x(time), x2: x(time), y1: 0, y2: height }),
      shape('text', { x: x(time), y: height + 11 }, fixed(1000 * time, 0)),
    ]),
    line('polyline.usual', usual),
    line('polyline.now', present),
    marker('circle.trough', trough),
    marker('circle.peak', peak),
  );
  if (pick) {
    picture.classList.add('aiming');
    picture.addEventListener('click', ({ clientX }) => {
      const { left, width: shown } = picture.getBoundingClientRect();
      pick(from + ((clientX - left) / shown) * (to - from));
    });
  }
  return picture;
}

function siteFigures({ kind, time, size, amplitude, latency, baseline_latency: usual, waveform }) {
  const unit = waveform.unit;
  const millis = (seconds) => fixed(1000 * seconds, seconds < 0.1 ? 1 : 0);
  return el(
    'p',
    el('b', amplitude == null ? '–' : `${fixed(Math.max(0, amplitude), amplitude < 10 ? 1 : 0)} ${unit}`),
    ` ${percent(size == null ? null : Math.max(0, size))} · `,
    el('b', latency == null ? 'no peak' : `${millis(latency)} ms`),
    el('span.muted', usual != null && ` (${millis(usual)})`, kind === 'muscle' && ` · sweep at ${clock(time)}`),
  );
}

/** One site, as a cell of the grid or on its label's card. */
export function siteCell(site, pick) {
  const { kind, name, verdict, watched, reason, waveform } = site;
  const tone = { lost: kind === 'control' ? 'medium' : 'high', shifted: 'medium' }[verdict];
  const channel = waveform && !site.site.includes(waveform.channel) && waveform.channel;
  return el(
    `.site${tone ? `.changed.${tone}` : ''}`,
    el(
      'h3',
      site.site,
      el('span.muted', [name, channel, kind === 'control' && 'control'].filter(Boolean).join(' · ')),
      tone && el(`span.badge.${tone}`, verdict === 'lost' ? '!!! Lost'.slice(tone === 'high' ? 0 : 1) : '!! Shifted'),
    ),
    waveform && [siteWaves(waveform, pick), siteFigures(site)],
    !watched && el('p.muted', `○ Not watched: ${reason}`),
  );
}

/** A row for each label that has sites, the muscles last. `choose` is told the label and the site of a click on a cell. */
export function siteGrid(responses, chosen, choose) {
  const labels = responses.filter(({ sites }) => sites).sort((a, b) => isSwept(a) - isSwept(b));
  const most = Math.max(3, ...labels.map(({ sites }) => sites.length));
  const rows = labels.map(({ label, sites }) => el('.limb', el('h3', label), el('.cells', sites.map((site) => {
    const cell = siteCell(site);
    Object.assign(cell, { tabIndex: 0, role: 'button', ariaPressed: String(chosen.label === label && chosen.site === site.site) });
    cell.addEventListener('click', () => choose({ label, site: site.site }));
    cell.addEventListener('keydown', ({ key }) => key === 'Enter' && cell.click());
    return cell;
  }))));
  rows.forEach((row) => row.style.setProperty('--sites', most));
  return rows;
}
