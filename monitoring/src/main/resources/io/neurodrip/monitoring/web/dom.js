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

/** An ISO time in milliseconds of its own clock, so that every reader sees the time that the room had. */
function onItsClock(iso) {
  const [, sign = '+', hours = 0, minutes = 0] = /([+-])(\d\d):(\d\d)$/.exec(iso) ?? [];
  return Date.parse(iso) + 60_000 * Number(`${sign}${60 * hours + Number(minutes)}`);
}

export const dated = (iso) => `${new Date(onItsClock(iso)).toISOString().slice(0, 19).replace('T', ' at ')} UTC${/[+-]\d\d:\d\d$/.exec(iso) ?? ''}`;

let began = NaN;

/** Sets when the recording on show began; with null, no time of day is shown. */
export function setTimeOfDay(iso) {
  began = iso ? onItsClock(iso) : NaN;
}

export const timeOfDay = (seconds) => (Number.isNaN(began) ? '' : new Date(began + 1000 * seconds).toISOString().slice(11, 19));

/** A time on the recording's clock, with the time of day if that is known. */
export const moment = (seconds) => (timeOfDay(seconds) ? `${clock(seconds)} (${timeOfDay(seconds)})` : clock(seconds));

export const fixed = (value, digits) => (value == null ? '–' : value.toFixed(digits));
export const millis = (seconds) => (seconds == null ? '–' : (1000 * seconds).toFixed(0));
export const percent = (share) => (share == null ? '–' : `${(100 * share).toFixed(0)}%`);
export const some = (names, most = 4) =>
  names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
