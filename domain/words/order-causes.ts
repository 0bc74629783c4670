import type { Phrase } from '../basics/phrase';

/** Why an order through a gateway was refused, or why an order ended as it did. */
export const ORDER_CAUSES: Record<string, Phrase> = {
  'not-commissioned': [
    'Ordren er ikke afprøvet på dette anlæg',
    'The command has not passed its commissioning test',
  ],
  'work-not-marked': [
    'En afprøvning kræver, at der er markeret arbejde',
    'A test needs work to be marked on the crossing',
  ],
  'already-so': [
    'Overkørslen står allerede sådan, så intet ville blive bevist',
    'The crossing is so already, so nothing would be proved',
  ],
  'output-stuck': [
    'En udgang er sluttet, men skal være brudt',
    'An output is on that should be off',
  ],
  'arm-unknown': [
    'Gatewayen melder ikke, om udgangene er brudt. Ordren er ikke sendt',
    'The gateway does not report its outputs as off. The command was not sent',
  ],
  'not-armed': [
    'Udstyret meldte ikke klar. Ordren er ikke sendt',
    'The equipment did not report that it was armed. The command was not sent',
  ],
  'write-refused': ['Modulet afviste at sætte udgangen', 'The module refused to set the output'],
  'unknown-address': [
    'Understationen kender ikke ordrens adresse',
    'The outstation does not know the command’s address',
  ],
  'acted-on-arm': [
    'Overkørslen reagerede allerede på første af de to trin (§7.2.1)',
    'The crossing acted on the first of the two steps alone (§7.2.1)',
  ],
  'opened-early': [
    'Vejen åbnede, før tidsforsinkelsen var udløbet',
    'The road opened before the delay had run out',
  ],
  'released-otherwise': [
    'Et tog eller en betjeningskasse slukkede den, så intet er bevist',
    'A train or a local control unit opened the road, so nothing is proved',
  ],
  rewired: [
    'Gatewayen eller dens profil blev ændret imens',
    'The gateway or its profile was changed meanwhile',
  ],
};
