// Lists the records of takes, and opens one. The address names it.
import { ask } from './api.js';
import { button, clock, dated, el, table } from './dom.js';
import { showFiled } from './findings.js';

const WAIT_MS = 400;

const main = document.getElementById('main');
const opened = () => new URLSearchParams(location.hash.slice(1)).get('record');
const address = (record) => `#${new URLSearchParams({ record })}`;

function tell(text) {
  Object.assign(document.getElementById('warning'), { hidden: !text, textContent: text });
}

async function save({ recording, take }) {
  location.hash = address((await ask('export', { recording, take }, 'POST')).name);
}

function row(one) {
  const { name, recording, take, began, time, ended, alerts, trouble } = one;
  const opening = name ? Object.assign(el('a', 'Open'), { href: address(name) }) : button('Save and open', () => save(one).catch((error) => tell(error.message)));
  const length = time == null ? '' : `${clock(time)}${ended ? '' : ', with no end yet'}`;
  return [el('b', recording), take ? dated(began || new Date(take).toISOString()) : '', length, alerts ?? '', trouble ?? opening];
}

async function list() {
  const { folder, records } = await ask('records', {});
  const rows = records.length ? el('.wide', table(['recording', 'began', 'length', 'alerts', ''], records.map(row))) : el('p', 'There is no take yet.');
  main.replaceChildren(el('section.panel.takes', el('h2', `Takes, and their records in ${folder}`), rows));
}

function draw(name, data) {
  const note = (entry) => ask('record/note', { name, onset: (page.timeline.chosen ?? data.summary.time).toFixed(3), ...entry }, 'POST')
    .then(async () => {
      page.update((await ask('record', { name, wait: true })).data);
      return true;
    }, (error) => tell(`That was not saved: ${error.message}`));
  const page = showFiled(main, data, (time) => ask('record/trace', { name, time: time.toFixed(3) }), note);
}

/** What was last filed shows at once. If there is more, it is drawn again when that has been filed. */
async function open(name) {
  let answer = await ask('record', { name });
  const { due } = answer;
  main.replaceChildren();
  if (answer.data) draw(name, answer.data);
  if (answer.filed >= due) return;
  while (answer.filed < due && !answer.trouble && opened() === name) {
    tell('The record is being brought up to date.');
    await new Promise((resolve) => { setTimeout(resolve, WAIT_MS); });
    answer = await ask('record', { name, wait: true });
  }
  if (opened() !== name) return;
  tell(answer.trouble);
  if (!answer.trouble) draw(name, answer.data);
}

function route() {
  tell('');
  const name = opened();
  document.getElementById('title').textContent = name ?? 'Records';
  (name == null ? list() : open(name)).catch((error) => tell(error.message));
}

addEventListener('hashchange', route);
route();
