// Draws the report from the data that the file holds.
import { showFiled } from './findings.js';

const report = JSON.parse(document.getElementById('data').textContent);
const nearest = (time) => [...report.moments].sort((a, b) => Math.abs(a.time - time) - Math.abs(b.time - time))[0];
showFiled(document.getElementById('main'), report, async (time) =>
  nearest(time) ?? { time, traces: [], trouble: 'A report keeps the traces around alerts and notes, and this recording has none.' });
