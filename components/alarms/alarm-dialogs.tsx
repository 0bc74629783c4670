import type { ReactNode } from 'react';
import type { AlarmView } from '@/domain/api/alarms';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { MAX_SHELF_S } from '@/domain/events/log';
import { countCrossings } from '@/domain/supervision/silences';
import { api } from '../data/api';
import { useCrossingTitle } from '../data/live-store';
import { ActionDialog } from '../page/action-dialog';
import { DurationField } from '../ui/duration-field';
import { RequiredText, SelectField, TextField } from '../ui/field';
import { useTranslate } from '../ui/language';
import { acknowledge } from './acknowledge';
import { type AlarmGroup, awaitsAcknowledgement } from './alarm-groups';
import { AlarmLine } from './alarm-line';
import { SilenceSummary } from './silence-summary';

/** `group` is as it stood when it opened, so one that comes meanwhile is not covered. */
export function AcknowledgeDialog({ group }: { group: AlarmGroup }): ReactNode {
  const t = useTranslate();
  const alarms = group.alarms.filter(awaitsAcknowledgement);
  const title = useCrossingTitle(group.alarms[0].crossing);
  return (
    <ActionDialog
      title={t('Kvittér med kommentar', 'Acknowledge with a comment')}
      subtitle={group.isSilence ? t(...countCrossings(alarms.length)) : title}
      submitLabel={t('Kvittér', 'Acknowledge')}
      send={({ comment }) => acknowledge(alarms, comment)}
    >
      <div className="grid gap-1.5">
        {group.isSilence ? (
          <SilenceSummary alarms={group.alarms} />
        ) : (
          alarms.map((alarm) => <AlarmLine key={alarm.id} alarm={alarm} />)
        )}
      </div>
      <TextField name="comment" label={t('Kommentar', 'Comment')} maxLength={500} autoFocus />
    </ActionDialog>
  );
}

export function ShelveDialog({ alarms }: { alarms: AlarmView[] }): ReactNode {
  const t = useTranslate();
  return (
    <ActionDialog
      title={t('Læg på hylden', 'Shelve')}
      subtitle={useCrossingTitle(alarms[0]?.crossing ?? null)}
      submitLabel={t('Læg på hylden', 'Shelve')}
      send={({ alarm = '', seconds, reason = '' }) =>
        api.post('/alarms/:id/shelve', { id: alarm, seconds: Number(seconds), reason })
      }
    >
      <p>
        {t(
          'Alarmen er tavs på alle pladser, til tiden er gået. Er den der stadig, kommer den igen uden kvittering.',
          'The alarm is quiet at every desk until the time is up. If it is still there, it comes back unacknowledged.',
        )}
      </p>
      <SelectField name="alarm" label={t('Alarm', 'Alarm')}>
        {alarms.map(({ id, kind }) => (
          <option key={id} value={id}>
            {t(...ALARM_NAMES[kind])}
          </option>
        ))}
      </SelectField>
      <DurationField maxS={MAX_SHELF_S} usualMinutes={60} />
      <RequiredText name="reason" label={t('Årsag', 'Reason')} autoFocus />
    </ActionDialog>
  );
}
