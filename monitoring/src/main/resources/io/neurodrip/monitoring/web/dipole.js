// A dipole in three views of a head.
import { color, el, fixed, pen } from './dom.js';

const VIEW = 66;
const SKULL = 26;

/** Each view's horizontal and vertical axis as an index of x, y, z, and the marks at its left and right. */
const VIEWS = [
  { name: 'above', across: 0, up: 1, marks: ['L', 'R'] },
  { name: 'the right', across: 1, up: 2, marks: [] },
  { name: 'behind', across: 0, up: 2, marks: ['L', 'R'] },
];

function outline(context, { across, up, marks }) {
  context.strokeStyle = color('muted');
  context.lineWidth = 1.2;
  context.beginPath();
  context.arc(0, 0, SKULL, 0, 2 * Math.PI);
  const nose = up === 1 ? [[-4, -SKULL], [0, -SKULL - 5], [4, -SKULL]] : across === 1 ? [[SKULL - 1, 5], [SKULL + 4, 15], [SKULL - 6, 16]] : [];
  nose.forEach(([x, y], i) => (i ? context.lineTo(x, y) : context.moveTo(x, y)));
  context.stroke();
  context.fillStyle = color('muted');
  context.font = '10px system-ui, sans-serif';
  context.textAlign = 'center';
  marks.forEach((mark, i) => context.fillText(mark, (2 * i - 1) * SKULL, SKULL + 3));
}

/** Nothing unless the fit is good. `others` are more positions to mark, as of a group's people. */
export function dipoleViews(dipole, others = []) {
  if (!dipole) return null;
  if (!dipole.place) return el('figcaption.dipole', `no single source: a dipole explains ${fixed(100 * dipole.goodness, 0)}%`);
  const { position, orientation, head } = dipole;
  const canvas = el('canvas');
  const context = pen(canvas, VIEWS.length * VIEW, VIEW);
  for (const [i, view] of VIEWS.entries()) {
    const spot = (place) => [view.across, view.up].map((axis, down) => ((1 - 2 * down) * SKULL * (place[axis] - head[axis])) / head[3]);
    const [x, y] = spot(position);
    context.save();
    context.translate((i + 0.5) * VIEW, VIEW / 2 + 1);
    outline(context, view);
    context.fillStyle = color('minus');
    others.map(spot).forEach(([left, top]) => context.fillRect(left - 0.75, top - 0.75, 1.5, 1.5));
    context.fillStyle = context.strokeStyle = color('plus');
    context.lineWidth = 2;
    context.beginPath();
    context.arc(x, y, 3, 0, 2 * Math.PI);
    context.fill();
    context.moveTo(x, y);
    context.lineTo(x + 12 * orientation[view.across], y - 12 * orientation[view.up]);
    context.stroke();
    context.restore();
  }
  const where = `${position.map((metres) => Math.round(1000 * metres)).join(', ')} mm`;
  canvas.setAttribute('role', 'img');
  canvas.setAttribute('aria-label', `${dipole.place} dipole at ${where}`);
  canvas.title = `From ${VIEWS.map((view) => view.name).join(', ')}`;
  const lines = [el('b', dipole.place), where, `explains ${fixed(100 * dipole.goodness, 0)}%`];
  return el('figure.dipole', canvas, el('figcaption', lines.map((line) => el('div', line))));
}
