import type { CommissioningAction, FieldTest } from '@/domain/events/commissioning';
import type { Phrase, Translate } from '../ui/language';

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
    `Commissioning accepted. Signals seen: ${proved} of ${signals.length}. Orders tested: ${orders.length}`,
  );
  return remark ? `${result}. ${remark}` : result;
}
