// An atom's weights on a head seen from above, or as bars where the channels have no places.
import { color, el, pen } from './dom.js';

const SIZE = 132;
const RADIUS = 54;
const MIN_PLACED = 3;

export function topography(channels, weights) {
  const all = channels.map((channel, i) => ({ ...channel, weight: weights[i] }));
  const placed = all.filter((channel) => channel.x != null);
  const hasHead = placed.length >= Math.max(MIN_PLACED, all.length / 2);
  const canvas = el('canvas.scalp');
  const top = all.reduce((a, b) => (Math.abs(b.weight) > Math.abs(a.weight) ? b : a));
  const caption = hasHead ? head(pen(canvas, SIZE, SIZE), placed) : bars(pen(canvas, SIZE, SIZE), all);
  canvas.setAttribute('role', 'img');
  canvas.setAttribute('aria-label', `largest at ${top.name}`);
  return el('figure', el('figcaption', caption), canvas, el('figcaption', `largest at ${top.name}`));
}

/** One map holds one kind of sensor. A planar gradiometer's sign means nothing alone. */
function comparable(placed) {
  const ofType = (type) => placed.filter((channel) => channel.type === type);
  if (ofType('mag').length >= MIN_PLACED) return ofType('mag');
  if (ofType('grad').length < MIN_PLACED) return placed;
  return ofType('grad').map((channel) => ({ ...channel, weight: Math.abs(channel.weight) }));
}

function head(context, placed) {
  const channels = comparable(placed);
  const reach = Math.max(0.9, ...channels.map(({ x, y }) => Math.hypot(x, y))) / 0.92;
  const spots = channels.map(({ x, y, weight }) => ({ x: (x / reach) * RADIUS, y: (-y / reach) * RADIUS, weight }));
  const largest = Math.max(...spots.map((spot) => Math.abs(spot.weight))) || 1;
  const spread = (1.1 * RADIUS * RADIUS) / Math.max(12, spots.length);
  context.translate(SIZE / 2, SIZE / 2 + 2);
  context.save();
  context.arc(0, 0, RADIUS, 0, 2 * Math.PI);
  context.clip();
  for (let x = -RADIUS; x < RADIUS; x += 2) {
    for (let y = -RADIUS; y < RADIUS; y += 2) {
      let sum = 0;
      let total = 0.02;
      for (const spot of spots) {
        const distance = ((spot.x - x - 1) ** 2 + (spot.y - y - 1) ** 2) / spread;
        const share = distance < 20 ? Math.exp(-distance / 2) : 0;
        sum += share * spot.weight;
        total += share;
      }
      context.globalAlpha = Math.min(1, Math.abs(sum / total / largest) * 1.15);
      context.fillStyle = color(sum > 0 ? 'plus' : 'minus');
      context.fillRect(x, y, 2, 2);
    }
  }
  context.restore();
  context.strokeStyle = color('muted');
  context.lineWidth = 1.5;
  context.moveTo(-8, -RADIUS);
  context.lineTo(0, -RADIUS - 9);
  context.lineTo(8, -RADIUS);
  context.stroke();
  context.fillStyle = color('muted');
  spots.forEach(({ x, y }) => context.fillRect(x - 0.75, y - 0.75, 1.5, 1.5));
  signs(context, spots, largest);
  return 'scalp, nose up';
}

/** The poles are marked, so that colour is not their only sign. */
function signs(context, spots, largest) {
  context.font = 'bold 17px system-ui, sans-serif';
  context.textAlign = 'center';
  context.fillStyle = color('text');
  for (const sign of [1, -1]) {
    const pole = spots.reduce((a, b) => (sign * b.weight > sign * a.weight ? b : a));
    if (sign * pole.weight > 0.4 * largest) context.fillText(sign > 0 ? '+' : '−', pole.x, pole.y + 6);
  }
}

function bars(context, channels) {
  const largest = Math.max(...channels.map((channel) => Math.abs(channel.weight))) || 1;
  const step = Math.min(22, SIZE / channels.length);
  const left = step >= 11 ? 48 : 0;
  const middle = (left + SIZE) / 2;
  channels.forEach(({ name, weight }, i) => {
    context.fillStyle = color(weight > 0 ? 'plus' : 'minus');
    context.fillRect(middle, i * step, (weight / largest) * (SIZE - middle), step > 4 ? step - 2 : step);
    context.fillStyle = color('muted');
    if (left) context.fillText(name.slice(0, 8), 0, (i + 0.5) * step + 3, left - 3);
  });
  context.fillRect(middle, 0, 1, step * channels.length);
  return 'weight by channel';
}
