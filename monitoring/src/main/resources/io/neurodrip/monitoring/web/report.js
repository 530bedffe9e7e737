// Draws the report from the data that the file holds.
import { el } from './dom.js';
import { RecordingPage } from './recording.js';

const report = JSON.parse(document.getElementById('data').textContent);
const reportPage = new RecordingPage(null);
const settings = Object.entries(report.settings).map(([name, value]) => el('div', el('span.muted', `${name} `), value));
document.getElementById('main').append(reportPage.root, el('section.panel', el('h2', 'Settings'), el('.settings', settings)));
reportPage.traces.add(report.live);
reportPage.update(report);
new ResizeObserver(() => reportPage.draw(false)).observe(reportPage.traces.canvas);
