// A take that is over, as the report and the review show it: its findings first, and then its pictures.
import { clock, dated, el, moment, setTimeOfDay, some, table } from './dom.js';
import { RecordingPage } from './recording.js';

/** The terminal's tables have two or more blanks before each column of their header. */
function paragraph(text) {
  const lines = text.split('\n');
  const starts = [0, ...[...lines[0].matchAll(/ {2,}/g)].map((gap) => gap.index + gap[0].length)];
  if (lines.length < 2 || starts.length < 3) return lines.map((line) => el('p', line));
  const [head, ...rows] = lines.map((line) => starts.map((start, c) => line.slice(start, starts[c + 1]).trim()));
  return el('.wide', table(head, rows));
}

function outcome({ summary, timeline, detail }) {
  const responses = detail.window.responses ?? [];
  // A muscle is judged sweep by sweep, so it is watched with no p.
  const isFound = ({ p, watched }) => Boolean(watched) || (p != null && p < 0.01);
  const named = (finds) => some(responses.filter((one) => isFound(one) === finds).map(({ label }) => label), 8);
  const serious = timeline.alerts.filter(({ priority }) => priority === 'high');
  const count = (items) => `${items.length} ${items.length === 1 ? 'alert was' : 'alerts were'} raised`;
  return [
    `The recording ${summary.began ? `began on ${dated(summary.began)}, and ` : ''}${summary.ended ? 'lasted' : 'has no end; it goes as far as'} ${clock(summary.time)}.`,
    named(true) && `There is an evoked response to ${named(true)}.`,
    named(false) && `No evoked response was found to ${named(false)}.`,
    timeline.alerts.length ? `${count(timeline.alerts)}, ${serious.length} of high priority.` : 'No alert was raised.',
  ].filter(Boolean).join(' ');
}

function alertTable({ alerts }) {
  const rows = [...alerts].sort((a, b) => a.onset - b.onset)
    .map(({ onset, end, priority, title, message }) => [moment(onset), end == null ? 'not by the end' : moment(end), el(`span.badge.${priority}`, title), message]);
  return rows.length > 0 && el('.wide', table(['raised', 'cleared', 'alert', 'evidence'], rows));
}

/** Fills a node, and returns the page in it. `traceAt` gives the promise of a stretch of trace, and `note` sends a note, if that can be done. */
export function showFiled(node, data, traceAt, note) {
  setTimeOfDay(data.summary.began);
  const page = new RecordingPage(null, traceAt, note);
  const settings = Object.entries(data.settings).map(([name, value]) => el('div', el('span.muted', `${name} `), value));
  const details = data.text.trim().split(/\n{2,}/).map(paragraph);
  node.replaceChildren(
    el('section.panel.findings', el('h2', 'Findings'), el('p.outcome', outcome(data)), alertTable(data.timeline), details),
    page.root,
    el('section.panel', el('h2', 'Settings'), el('.settings', settings)),
  );
  page.traces.add(data.live);
  page.update(data);
  new ResizeObserver(() => page.draw(false)).observe(page.traces.canvas);
  return page;
}
