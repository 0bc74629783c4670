import type { CommissioningView, RejectionCause } from '../api/commissioning';
import type { Phrase, Translate } from '../basics/phrase';
import type { CommissioningAction, FieldTest } from '../events/commissioning';

export const REJECTION_NAMES: Record<RejectionCause, Phrase> = {
  malformed: ['Forkert indhold', 'Malformed'],
  'too-large': ['For stor', 'Too large'],
  'unknown-crossing': ['Ukendt enhed', 'Unknown device'],
  'not-authorised': ['Ingen adgang', 'Not authorised'],
  'not-mapped': ['Emnet bruges ikke', 'Topic not used'],
  'too-fast': ['For mange meldinger', 'Too many messages'],
  outdated: ['Læst, men ikke troet', 'Read, but not believed'],
  'no-answer': ['Intet svar', 'No answer'],
  exception: ['Udstyret siger nej', 'Refused by the equipment'],
};

export const PROTOCOL_NAMES: Record<CommissioningView['protocol'], Phrase> = {
  native: ['Ledvogters JSON', 'Ledvogter’s JSON'],
  contacts: ['Kontakter', 'Contacts'],
  sparkplug: ['Sparkplug B', 'Sparkplug B'],
  modbus: ['Modbus TCP', 'Modbus TCP'],
  iec104: ['IEC 60870-5-104', 'IEC 60870-5-104'],
};

export const FIELD_TEST_RESULTS: Record<FieldTest, Phrase> = {
  wire: ['Brud på S1’s ledning gav stor fejl', 'A break in S1’s wire gave a major fault'],
  plug: ['Gatewayens bortfald blev meldt', 'The loss of the gateway was reported'],
};

export function describeCommissioning(event: CommissioningAction, t: Translate): string {
  if (event.action === 'field-test-passed')
    return `${t('Idriftsættelse', 'Commissioning')}: ${t(...FIELD_TEST_RESULTS[event.test])}`;
  const { signals, orders, remark } = event.acceptance;
  const proved = signals.filter((signal) => signal.proved).length;
  const result = t(
    `Idriftsættelse godkendt. Signaler set: ${proved} af ${signals.length}. Ordrer prøvet: ${orders.length}`,
    `Commissioning accepted. Signals seen: ${proved} of ${signals.length}. Commands tested: ${orders.length}`,
  );
  return remark ? `${result}. ${remark}` : result;
}
