// Beeps while any alert waits to be acknowledged. It can be paused, but never switched off.
import { clock } from './dom.js';

const PAUSE_MS = 120_000;

/** By priority: the beeps of a burst, and the milliseconds between bursts. */
const BURSTS = { high: [5, 5000], medium: [3, 12_000], low: [1, 60_000] };

export class Sound {
  pausedUntil = 0;
  last = { priority: null, at: 0 };
  audio = new AudioContext();

  constructor(control) {
    this.control = control;
    control.addEventListener('click', () => {
      if (this.wasReady) this.pausedUntil = Date.now() < this.pausedUntil ? 0 : Date.now() + PAUSE_MS;
    });
    // Browsers allow sound only after a touch.
    document.addEventListener('click', () => this.audio.resume());
  }

  /** `priority` is that of the worst alert that waits, if any. */
  update(priority) {
    const now = Date.now();
    const paused = now < this.pausedUntil;
    this.wasReady = this.audio.state === 'running';
    this.control.classList.toggle('warning', paused || !this.wasReady);
    const state = paused ? `Sound paused ${clock((this.pausedUntil - now) / 1000)}` : 'Pause sound';
    this.control.textContent = this.wasReady ? state : 'No sound: tap to allow';
    const [beeps, period] = BURSTS[priority] ?? [];
    if (beeps && this.wasReady && !paused && (priority !== this.last.priority || now > this.last.at + period)) {
      this.last = { priority, at: now };
      for (let i = 0; i < beeps; i++) this.beep(this.audio.currentTime + 0.22 * i, 440 + 90 * beeps);
    }
  }

  beep(at, frequency) {
    const tone = new OscillatorNode(this.audio, { frequency, type: 'triangle' });
    const loudness = new GainNode(this.audio, { gain: 0 });
    loudness.gain.setTargetAtTime(0.3, at, 0.01);
    loudness.gain.setTargetAtTime(0, at + 0.12, 0.015);
    tone.connect(loudness).connect(this.audio.destination);
    tone.start(at);
    tone.stop(at + 0.2);
  }
}
