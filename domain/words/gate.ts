import type { Phrase } from '../basics/phrase';
import type { GateCheck, GateOutcome } from '../events/gate';

export const GATE_CHECK_NAMES: Record<GateCheck, Phrase> = {
  'visitor-seen': ['Kamera: bilen eller personen er set', 'Camera: the vehicle or person is seen'],
  'code-given': [
    'Anlægget er frigivet og koden oplyst (gælder 30 s)',
    'The gate is released and the code given (good for 30 s)',
  ],
  'opening-seen': ['Kamera: bommen går op', 'Camera: the barrier opens'],
  'no-train-approaching': [
    'Spor 1: intet tog på vej mod Gate A',
    'Track 1: no train approaches Gate A',
  ],
  'no-proceed-signal': ['Spor 1: intet signal viser »kør«', 'Track 1: no signal shows proceed'],
  'automatic-signalling-off': [
    'Spor 1: automatisk signalgivning er slået fra',
    'Track 1: automatic signalling is off',
  ],
  'track-2-agreed': [
    'Spor 2: stationsbestyreren holder det fri for kørsel',
    'Track 2: the stationmaster keeps it free of trains',
  ],
  'escort-trained': [
    'Spor 1: den, der låser op, er uddannet eller instrueret',
    'Track 1: whoever unlocks is trained or instructed',
  ],
  'passage-seen': ['Kamera: sporet passeres', 'Camera: the track is crossed'],
  relocked: [
    'Spor 1: bommen er meldt lukket og låst',
    'Track 1: the barrier is reported closed and locked',
  ],
  'closing-seen': ['Kamera: bommen går ned', 'Camera: the barrier closes'],
  'ats-shows-closed': [
    'ATS viser bommen ved spor 0 lukket',
    'ATS shows the barrier at track 0 closed',
  ],
  'track-0-clear': ['Kamera: spor 0 er frit', 'Camera: track 0 is clear'],
  'track-1-clear': ['Kamera: spor 1 er frit', 'Camera: track 1 is clear'],
  'stationmaster-told': [
    'Spor 2: stationsbestyreren ved, at det er frit',
    'Track 2: the stationmaster knows that it is clear',
  ],
};

export const GATE_OUTCOME_NAMES: Record<GateOutcome, Phrase> = {
  clear: ['Passagen er afsluttet, sporet er frit', 'The passage is over, the track is clear'],
  'passage-stop': [
    'Sporet er ikke set frit: næste tog kører på »Passage stop«',
    'The track was not seen clear: the next train runs on “Passage stop”',
  ],
  'called-off': ['Passagen er aflyst', 'The passage was called off'],
};

export const RELEASE_BAN: Phrase = [
  'Frigiv ikke bommene, før toget er forbi Gate A, og føreren har meldt tilbage (SIT §3.3).',
  'Do not release the gate until the train is past Gate A and its driver has reported (SIT §3.3).',
];

/** Tells one passage's lines from another's, in both languages. The visitor's name is erased in time. */
export function passageName(id: string): string {
  return `passage ${id.slice(0, 4).toUpperCase()}`;
}
