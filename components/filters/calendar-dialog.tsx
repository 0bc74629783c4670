import { type CSSProperties, type ReactNode, useState } from 'react';
import { type DateRange, DayPicker } from 'react-day-picker';
import { da, enGB } from 'react-day-picker/locale';
import { zonedIso } from '@/domain/basics/zoned-time';
import { useMinute } from '../data/server-clock';
import { useCalendar } from '../data/site';
import { closeDialog } from '../page/action-dialog';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { FormButtons } from '../ui/form';
import { useLanguage, useTranslate } from '../ui/language';
import 'react-day-picker/style.css';

const LOOK = {
  '--rdp-accent-color': 'var(--color-ink)',
  '--rdp-accent-background-color': 'var(--color-sunken)',
  '--rdp-range_start-color': 'var(--color-surface)',
  '--rdp-range_end-color': 'var(--color-surface)',
} as CSSProperties;

interface CalendarDialogProps {
  /** A time in the month that it opens at. */
  opensAt: string | null;
  maxDays?: number;
  /** With the first and the last date, as 2026-12-21. */
  onChoose: (period: { from: string; to: string }) => void;
}

export function CalendarDialog(props: CalendarDialogProps): ReactNode {
  const { opensAt, maxDays, onChoose } = props;
  const t = useTranslate();
  const now = useMinute();
  const { timeZone, dayBeginsHour } = useCalendar();
  const [range, setRange] = useState<DateRange>();
  const dateOf = (day: Date): string => zonedIso(timeZone)(day.getTime()).slice(0, 10);
  const hour = `${String(dayBeginsHour).padStart(2, '0')}:00`;

  function choose(): void {
    if (range?.from) onChoose({ from: dateOf(range.from), to: dateOf(range.to ?? range.from) });
    closeDialog();
  }

  return (
    <Dialog
      title={t('Vælg dage', 'Choose days')}
      subtitle={t(
        `Klik på den første og den sidste dag. Et driftsdøgn begynder kl. ${hour}.`,
        `Click the first and the last day. An operating day begins at ${hour}.`,
      )}
      onClose={closeDialog}
    >
      <DayPicker
        mode="range"
        locale={useLanguage() === 'da' ? da : enGB}
        timeZone={timeZone}
        today={new Date(now)}
        defaultMonth={new Date(Date.parse(opensAt ?? '') || now)}
        disabled={{ after: new Date(now) }}
        max={maxDays && maxDays - 1}
        selected={range}
        onSelect={setRange}
        autoFocus
        style={LOOK}
        className="justify-self-center"
      />
      <FormButtons>
        <Button onClick={closeDialog}>{t('Annullér', 'Cancel')}</Button>
        <Button look="primary" disabled={!range?.from} onClick={choose}>
          {t('Vis perioden', 'Show the period')}
        </Button>
      </FormButtons>
    </Dialog>
  );
}
