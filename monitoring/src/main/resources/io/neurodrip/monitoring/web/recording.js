// The pictures of one recording. With no `actions`, it is a report.
import { alertLog } from './alerts.js';
import { answerCards } from './answers.js';
import { cards } from './cards.js';
import { ControlsPanel, switchedOff } from './controls.js';
import { decisions, selections, trainingForm, trainingProgress, trainingTools } from './decoder.js';
import { button, clock, el, fixed, millis, percent, refill } from './dom.js';
import { ElectrodesPanel } from './electrodes.js';
import { averages } from './epochs.js';
import { labelCards } from './labels.js';
import { noteForm, noteLog } from './notes.js';
import { SitesPanel } from './stack.js';
import { Timeline } from './timeline.js';
import { Traces } from './traces.js';

const MAX_LISTED = 24;
const NERVE_SECONDS = 0.06;
const EEG_ALERTS = ['suppression', 'attenuation', 'rhythmic-activity'];

function trends([time = [], ratio = [], edge = []]) {
  if (!time.length) return el('p.muted', 'Trends are for EEG in volts.');
  return [el('p', 'Suppression ratio ', el('b', percent(ratio.at(-1)))), el('p', 'Spectral edge ', el('b', `${fixed(edge.at(-1), 1)} Hz`))];
}

/** The user names a waveform, and then points at one occurrence while the trace holds still. */
function teachForm(traces, send) {
  const field = Object.assign(el('input'), { placeholder: 'Name of a waveform', maxLength: 80, required: true, ariaLabel: 'Name of a waveform' });
  const submit = el('button', 'Teach');
  const form = el('form.teach', field, submit);
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    Object.assign(submit, { disabled: true, textContent: 'Paused: click one in the trace' });
    const onset = await traces.aim();
    Object.assign(submit, { disabled: false, textContent: 'Teach' });
    if (onset != null && await send(field.value, onset)) form.reset();
  });
  return form;
}

/** A report, which has a `duration`, judges the whole recording; the live page judges the moment. */
function quality({ channels: masked, all_faulty: allFaulty = {} }, count, duration) {
  if (!count) return el('p.muted', 'Masks are counted after calibration.');
  const isReport = duration != null;
  const ofAll = Object.values(allFaulty).reduce((sum, seconds) => sum + seconds, 0);
  if (isReport && ofAll > 0.02 * duration) {
    return el('span.badge.low', `✕ ${count > 1 ? 'Most channels at once' : 'The channel'}: ${Object.keys(allFaulty).join(' or ')} for ${fixed(100 * ofAll / duration, 1)}% of the time`);
  }
  const bad = masked.filter((channel) => (isReport ? channel.seconds + ofAll > 0.02 * duration : channel.now));
  return [
    el('p', `${bad.length ? '' : '✓ '}${Math.max(0, count - bad.length)} of ${count} good${isReport ? ' for 98% of the time' : ''}`),
    ...bad.slice(0, MAX_LISTED).map(({ name, reason, seconds }) =>
      el('span.badge.low', `✕ ${name}: ${reason}${isReport ? `, ${fixed(seconds, 0)} s` : ''}`)),
    bad.length > MAX_LISTED && `and ${bad.length - MAX_LISTED} more`,
  ];
}

/** The trends of anaesthesia are shown where there are no stimuli, where nerves are stimulated, and once they have raised an alert. */
function isAboutTheEeg({ detail: { labels: { responses } }, timeline }) {
  const isOfANerve = ({ baseline_latency: latency, sites }) => (latency != null && latency < NERVE_SECONDS) || sites?.some(({ kind }) => kind !== 'evoked');
  return !responses.length || responses.some(isOfANerve) || Boolean(timeline?.alerts.some(({ kind }) => EEG_ALERTS.includes(kind)));
}

export class RecordingPage {
  traces = new Traces();
  driven = new Set();
  parts = Object.fromEntries(
    ['notices', 'off', 'saved', 'written', 'trends', 'quality', 'timing', 'labels', 'answers', 'averages', 'decisions', 'selections', 'progress', 'finish', 'heading', 'cards', 'log']
      .map((name) => [name, el(`.${name}`)]),
  );

  /** `traceAt` gives the promise of a stretch of past trace, and `note` sends a note, if that can be done. */
  constructor(actions, traceAt, note) {
    Object.assign(this, { actions, note });
    this.electrodes = actions && new ElectrodesPanel(actions);
    this.controls = actions && new ControlsPanel(actions);
    this.timeline = new Timeline(traceAt);
    this.sites = new SitesPanel(actions?.movePeak);
    const { parts, traces, timeline } = this;
    const zoom = (text, factor) => button(text, () => { traces.zoom *= factor; });
    const tools = actions ? [zoom('Smaller', 0.5), zoom('Larger', 2), button('Retake baseline', () => actions.retake('')), button('Relearn dictionary', actions.relearn), teachForm(traces, actions.teach)] : [];
    const hint = el('span.muted', note ? 'Click for the trace at that moment.' : 'Click for the trace at the nearest alert or note.');
    const eeg = button('EEG trends', () => {
      this.showsEeg = !timeline.showsEeg;
      this.update(this.state);
    });
    const save = async () => {
      const saved = await actions.save();
      if (saved) parts.saved.replaceChildren(el('p.muted', `The record goes to ${saved.folder}. It opens under Records.`));
    };
    const writing = [eeg, note && noteForm(note), actions && [button('Save record', save), Object.assign(el('a', 'Export'), { href: actions.exported, download: 'annotations.txt' })]];
    this.training = el('article.panel.average.training', parts.progress, parts.finish);
    this.training.hidden = true;
    this.root = el(
      '.recording',
      el(
        '.fading',
        parts.notices,
        parts.off,
        this.electrodes?.root,
        el('.epochs', this.training, parts.selections, parts.decisions),
        this.sites.root,
        parts.labels,
        parts.answers,
        el('section.panel', el('.tools', el('h2', 'Whole recording'), hint, writing), parts.saved, timeline.canvas, timeline.past, parts.written),
        this.controls?.root,
        el(
          '.signal',
          el('section.panel', el('.tools', el('h2', 'Signal'), traces.legend, tools), traces.canvas),
          el('section.panel.side', actions && parts.trends, el('h2', 'Channels'), parts.quality, parts.timing),
        ),
        el('.epochs', parts.averages),
        actions && trainingForm(actions.train),
        parts.heading,
        parts.cards,
      ),
      el('section.panel', el('h2', 'Alert log'), parts.log),
    );
  }

  /** `state` has the API's `summary`, `live`, `detail` and `timeline`. */
  update(state) {
    this.state = state;
    const { summary, live, detail } = state;
    const { parts, actions } = this;
    const { start, end, atoms = [] } = detail.window;
    this.driven = new Set(atoms.filter((atom) => atom.drivers.some((one) => one.driven)).map((atom) => atom.atom));
    const showsEeg = this.showsEeg ?? isAboutTheEeg(state);
    this.timeline.update(state.timeline, detail.labels.responses, showsEeg);
    parts.trends.hidden = !showsEeg;
    const written = state.timeline?.note_log ?? [];
    refill(parts.written, [written, summary.began], () => noteLog(written, this.note, (time) => this.timeline.show(time)));
    refill(parts.off, live.switches, () => switchedOff(live.switches));
    this.electrodes?.update(detail.electrodes, live.electrodes, live.switches.channels_off ?? [], summary.ended);
    this.controls?.update(live.switches, detail.labels.responses.map(({ label }) => label));
    this.sites.update(detail.labels, state.timeline);
    refill(parts.notices, live.notices, () => live.notices.map((notice) => el('p', `Notice: ${notice}`)));
    refill(parts.trends, detail.trends[0]?.at(-1) ?? 0, () => trends(detail.trends));
    const count = detail.dictionary.channels?.length;
    refill(parts.quality, [live.channels, count], () => quality(live, count, actions ? null : summary.time));
    parts.timing.textContent = actions ? `Pipeline delay ${millis(summary.delay)} ms` : '';
    refill(parts.labels, [detail.labels.id, detail.dipoles.responses, summary.badges], () => labelCards(detail.labels, detail.dipoles.responses, summary.badges, live.watch.baselines));
    refill(parts.answers, detail.answers.cards.map((card) => [card.sentences, card.atoms]), () => answerCards(detail.answers, detail.window));
    refill(parts.averages, detail.averages.map((one) => one.id), () => averages(detail.averages));
    refill(parts.decisions, live.decisions.at(-1)?.id ?? '', () => decisions(live.decisions));
    refill(parts.selections, live.selections.at(-1)?.id ?? '', () => selections(live.selections));
    const { training } = live;
    this.training.hidden = !training.state;
    refill(parts.progress, training.id ?? '', () => trainingProgress(training));
    refill(parts.finish, [training.state, training.saved], () => actions && trainingTools(training, actions));
    refill(parts.heading, [start, end], () => end != null && el(
      'h2',
      `Atoms, fitted from ${clock(start)} to ${clock(end)} `,
      el('span.muted', 'Bands are 95% intervals, and dashed lines are baselines.'),
    ));
    refill(parts.cards, [detail.window.id, detail.dictionary.id, summary.badges, live.watch.baselines], () => cards(state));
    refill(parts.log, detail.log.at(-1)?.id ?? '', () => alertLog(detail.log_rows));
  }

  draw(glides) {
    this.traces.draw(this.driven, glides);
  }
}
