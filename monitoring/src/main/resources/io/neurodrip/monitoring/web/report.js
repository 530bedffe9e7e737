// Draws the report from the data that the file holds.
import { el } from './dom.js';
import { RecordingPage } from './recording.js';

const report = JSON.parse(document.getElementById('data').textContent);
const nearest = (time) => [...report.moments].sort((a, b) => Math.abs(a.time - time) - Math.abs(b.time - time))[0];
const reportPage = new RecordingPage(null, async (time) =>
  nearest(time) ?? { time, traces: [], trouble: 'A report keeps the traces around alerts and notes, and this recording has none.' });
const settings = Object.entries(report.settings).map(([name, value]) => el('div', el('span.muted', `${name} `), value));
document.getElementById('main').append(reportPage.root, el('section.panel', el('h2', 'Settings'), el('.settings', settings)));
reportPage.traces.add(report.live);
reportPage.update(report);
new ResizeObserver(() => reportPage.draw(false)).observe(reportPage.traces.canvas);
