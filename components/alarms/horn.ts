/** The alarm sounds. Each is a looped buffer, which a hidden tab plays without any timer. */
import { create } from 'zustand';

export type Sound = 'high' | 'medium' | 'connection';

const PATTERNS: Record<
  Sound,
  { periodS: number; noteS: number; notes: [atS: number, hertz: number][] }
> = {
  high: {
    periodS: 2,
    noteS: 0.16,
    notes: [
      [0, 880],
      [0.2, 880],
      [0.4, 880],
      [0.8, 1175],
      [1, 1175],
    ],
  },
  medium: {
    periodS: 5,
    noteS: 0.35,
    notes: [
      [0, 587],
      [0.4, 740],
    ],
  },
  connection: {
    periodS: 3,
    noteS: 0.4,
    notes: [
      [0, 660],
      [0.45, 494],
      [0.9, 330],
    ],
  },
};

/** Whether the browser keeps the page from sounding, as it does until the first click. */
export const useSoundBlocked = create<boolean>(() => false);

let shared: AudioContext | null = null;

function audio(): AudioContext {
  if (shared) return shared;
  const context = (shared = new AudioContext());
  const report = (): void => useSoundBlocked.setState(context.state !== 'running', true);
  context.addEventListener('statechange', report);
  // An allowed context also begins suspended, for a moment.
  setTimeout(report, 300);
  for (const gesture of ['click', 'keydown'])
    addEventListener(gesture, () => void context.resume(), true);
  return context;
}

/** Finds out at once whether sound is blocked, rather than at the first alarm. */
export function prepareSound(): void {
  void audio().resume();
}

/** Repeats the sound until the returned function is called. */
export function startSound(sound: Sound): () => void {
  const context = audio();
  const source = new AudioBufferSourceNode(context, { buffer: render(sound, context), loop: true });
  source.connect(context.destination);
  source.start();
  return () => {
    source.stop();
    source.disconnect();
  };
}

function render(sound: Sound, context: AudioContext): AudioBuffer {
  const { periodS, noteS, notes } = PATTERNS[sound];
  const rate = context.sampleRate;
  const buffer = context.createBuffer(1, periodS * rate, rate);
  const samples = buffer.getChannelData(0);
  for (const [atS, hertz] of notes) {
    for (let index = 0; index < noteS * rate; index++) {
      const timeS = index / rate;
      const envelope = Math.min(1, timeS / 0.01, (noteS - timeS) / 0.06);
      const phase = 2 * Math.PI * hertz * timeS;
      // The overtone carries the note through small speakers.
      samples[Math.round(atS * rate) + index] =
        0.4 * envelope * (Math.sin(phase) + Math.sin(3 * phase) / 4);
    }
  }
  return buffer;
}
