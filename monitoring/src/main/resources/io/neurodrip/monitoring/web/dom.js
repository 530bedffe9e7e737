// Building blocks of the page. Text is only ever set as text, never parsed as HTML.

/** An element from "tag.class.class" and its children; false and null are left out. */
export function el(spec, ...children) {
  const [tag, ...classes] = spec.split('.');
  const node = document.createElement(tag || 'div');
  node.classList.add(...classes);
  node.append(...children.flat(2).filter((child) => child !== false && child != null));
  return node;
}

export function button(text, action) {
  const node = el('button', text);
  node.addEventListener('click', action);
  return node;
}

export function table(head, rows) {
  const row = (tag, cells) => el('tr', cells.map((cell) => el(tag, cell)));
  return el('table', el('thead', row('th', head)), el('tbody', rows.map((cells) => row('td', cells))));
}

const shown = new WeakMap();

/** Refills a node only when its data has changed, so that a button stays under the finger. */
export function refill(node, data, build) {
  const key = JSON.stringify(data);
  if (shown.get(node) !== key) {
    shown.set(node, key);
    node.replaceChildren(...[build()].flat().filter(Boolean));
  }
}

const colors = new Map();

export function color(name) {
  if (!colors.has(name)) {
    colors.set(name, getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim());
  }
  return colors.get(name);
}

/** Clears a canvas at the screen's resolution, and returns a context that counts in CSS pixels. */
export function pen(canvas, width, height) {
  const ratio = window.devicePixelRatio || 1;
  canvas.width = width * ratio;
  canvas.height = height * ratio;
  const context = canvas.getContext('2d');
  context.scale(ratio, ratio);
  context.font = '12px system-ui, sans-serif';
  return context;
}

export function clock(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  const two = (value) => String(Math.floor(value)).padStart(2, '0');
  const head = whole >= 3600 ? `${Math.floor(whole / 3600)}:${two((whole / 60) % 60)}` : Math.floor(whole / 60);
  return `${head}:${two(whole % 60)}`;
}

export const fixed = (value, digits) => (value == null ? '–' : value.toFixed(digits));
export const millis = (seconds) => (seconds == null ? '–' : (1000 * seconds).toFixed(0));
export const percent = (share) => (share == null ? '–' : `${(100 * share).toFixed(0)}%`);
export const some = (names, most = 4) =>
  names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
