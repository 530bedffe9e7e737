// Small charts with a unit on each axis.
import { clock, color, el } from './dom.js';

const plots = new Map();

/** A chart is drawn once its box has a width, and destroyed once the box has left the page. */
const sizes = new ResizeObserver((entries) => {
  for (const { target, contentRect } of entries) {
    const entry = plots.get(target);
    const size = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
    if (!target.isConnected) {
      entry.plot?.destroy();
      plots.delete(target);
      sizes.unobserve(target);
    } else if (entry.plot) {
      entry.plot.setSize(size);
    } else if (size.width > 0) {
      entry.plot = new uPlot({ ...entry.options, ...size }, entry.data, target);
    }
  }
});

export const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 86400];

function axis(more) {
  const line = { stroke: color('line'), width: 1 };
  const font = '11px system-ui, sans-serif';
  return { stroke: color('muted'), font, labelFont: font, grid: line, ticks: { ...line, size: 3 }, gap: 2, ...more };
}

function series({ tone = 'accent', dashed, bars, edge, dots, joins }) {
  return {
    stroke: color(tone),
    width: bars || edge ? 0 : dashed ? 1.5 : 2,
    dash: dashed ? [5, 4] : [],
    fill: bars ? color(tone) : undefined,
    spanGaps: Boolean(joins),
    paths: bars ? uPlot.paths.bars({ size: [0.85] }) : dots ? () => null : undefined,
    points: { show: Boolean(dots), size: 7, fill: color(tone) },
  };
}

/**
 * A figure. Each line has `values` and a look; two `edge` lines in a row enclose a band.
 * With no `xUnit`, x is the recording's time. `span` is a range that the y axis always holds.
 */
export function chart({ title, x, xUnit, lines, span = [] }) {
  const box = el('.plot');
  const first = lines.findIndex((line) => line.edge) + 1;
  const range = (plot, low, high) => {
    const from = Math.min(low ?? Infinity, ...span);
    const to = Math.max(high ?? -Infinity, ...span);
    const pad = (to - from || 1) / 12;
    return Number.isFinite(pad) ? [from === 0 ? 0 : from - pad, to + pad] : [0, 1];
  };
  const time = { incrs: TIME_STEPS, values: (plot, ticks) => ticks.map(clock) };
  const options = {
    legend: { show: false },
    cursor: { show: false },
    padding: [6, 14, 0, 0],
    scales: { x: { time: false }, y: { range } },
    axes: [
      axis({ size: 18, space: 48, labelSize: 14, label: xUnit ?? 'time (min:s)', ...(xUnit ? {} : time) }),
      axis({ size: 38, space: 22 }),
    ],
    series: [{}, ...lines.map(series)],
    bands: first ? [{ series: [first + 1, first], fill: color('band') }] : [],
  };
  plots.set(box, { options, data: [x, ...lines.map((line) => line.values)] });
  sizes.observe(box);
  return el('figure', el('figcaption', title), box);
}

export function grid(from, to, count) {
  return Array.from({ length: count }, (_, i) => from + ((to - from) * (i + 0.5)) / count);
}
