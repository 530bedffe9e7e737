// The log of notes and controls, and the form that adds a note.
import { button, el, moment, table } from './dom.js';

const noteField = (value, placeholder) => Object.assign(el('input'), { value, placeholder, maxLength: 500, required: true, ariaLabel: 'Note' });

/** A page that is not on loopback has no crypto.randomUUID. */
const newKey = () => crypto.getRandomValues(new Uint32Array(2)).join('-');

/** The field keeps its words until they have been sent. They keep their key as long, so a double click is one note. */
export function noteForm(send) {
  const field = noteField('', 'Note, such as: clamp on');
  const form = el('form.note', field, el('button', 'Add note'));
  let note = newKey();
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (await send({ note, text: field.value })) {
      form.reset();
      note = newKey();
    }
  });
  return form;
}

function correction(cell, { note, onset, text }, send) {
  const field = noteField(text, '');
  const form = el('form.note', field, el('button', 'Save'));
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (await send({ note, onset, text: field.value })) cell.replaceChildren(field.value);
  });
  cell.replaceChildren(form);
  field.focus();
}

/** With no `send`, nothing can be changed. `show` opens the trace at a time. */
export function noteLog(log, send, show) {
  const rows = log.map((entry) => {
    const { note, onset, text, control, struck, earlier } = entry;
    const words = el('span', el(struck ? 'del' : 'span', text), earlier.map((old) => [' ', el('del.muted', old)]));
    const tools = send && !control && [
      !struck && button('Correct', () => correction(words, entry, send)),
      button(struck ? 'Restore' : 'Strike out', () => send({ note, onset, text, struck: !struck })),
    ];
    return [button(moment(onset), () => show(onset)), control ? 'control' : 'note', el('.entry', words, tools)];
  });
  return rows.length > 0 && el('.notes', table(['time', 'kind', 'words'], rows));
}
