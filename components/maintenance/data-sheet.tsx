import type { ReactNode } from 'react';
import { type DataSheet as Sheet, dataSheetOf, type Dimension } from '@/domain/design/data-sheet';
import type { ClosureStatistics } from '@/domain/history/views';
import { stationsOn } from '@/domain/network';
import type { CrossingView } from '@/domain/views';
import { useLive } from '../live/live-store';
import { useNetwork } from '../map/use-network';
import { useFormat } from '../site/format';
import { type Phrase, useTranslate } from '../site/language';
import { Card } from '../ui/page';
import { Section } from '../ui/section';
import { Table } from '../ui/table';

const BASIS_NAMES: Record<CrossingView['ruleBasis'], Phrase> = {
  letbane: ['Aarhus Letbanes regler', 'Aarhus Letbane’s rules'],
  banedanmark: ['Banedanmarks regler', 'Banedanmark’s rules'],
  atc: ['Fuld norsk ATC', 'Full Norwegian ATC'],
};

const COVERING_WORDS: Record<NonNullable<Sheet['coveringSignal']>, Phrase> = {
  needed: [
    'Sen tænding med trinbræt så tæt på kræver et dækningssignal',
    'Late activation with a halt this close calls for a covering signal',
  ],
  'not-needed': [
    'Trinbrættet ligger så langt væk, at intet dækningssignal kræves',
    'The halt is far enough away to need no covering signal',
  ],
  'has-main-signal': [
    'Hovedsignalet dækker overkørslen ved sen tænding',
    'The main signal covers the crossing under late activation',
  ],
  'halt-unknown': [
    'Angiv afstanden til trinbrættet for at se, om sen tænding kræver dækningssignal',
    'Give the distance to the halt to see if late activation calls for a covering signal',
  ],
};

export function DataSheet({
  crossing,
  measured,
}: {
  crossing: CrossingView;
  measured: ClosureStatistics;
}): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const register = [...useLive((live) => live.crossings).values()];
  const sheet = dataSheetOf(
    crossing,
    register,
    stationsOn(crossing.line, useNetwork().stations.items),
  );
  const { speedKmh, gradient, ruleBasis } = crossing;
  const rows: [
    name: string,
    unit: string,
    dimension: Dimension | null,
    measured?: number | null,
  ][] = [
    [
      t('Pilmærke (§3.4.2)', 'Arrow mark (§3.4.2)'),
      'm',
      ruleBasis === 'atc' ? null : sheet.arrowMarkM,
    ],
    [t('Tændsted (§3.5)', 'Activation point (§3.5)'), 'm', sheet.activationPointM],
    [
      t('Sikringstid, højst (§1.5.3)', 'Time to secure, at most (§1.5.3)'),
      's',
      { design: sheet.securingS, installed: null },
      measured.medianSecuringS,
    ],
    [
      t('Spærretid frem til toget (§3.5)', 'Closure time until the train (§3.5)'),
      's',
      sheet.closureS,
      measured.medianWarningS,
    ],
    [t('Tid 1 (§1.6.3)', 'Timer 1 (§1.6.3)'), 's', sheet.timer1S, measured.medianTimer1S],
    [
      t('Bremsevej til 40 km/t (ATC §3.12)', 'Braking to 40 km/h (ATC §3.12)'),
      'm',
      sheet.atcBrakingM,
    ],
  ];
  const basis = [
    t(...BASIS_NAMES[ruleBasis]),
    speedKmh === null
      ? t('hastigheden står ikke i registeret', 'the register gives no speed')
      : `${speedKmh} ${t('km/t', 'km/h')}`,
    gradient === null
      ? t('regnet som vandret', 'taken as level')
      : `${format.number(gradient, 1)} ‰`,
  ];

  return (
    <Card>
      <Section
        title={t('Datablad', 'Data sheet')}
        aside={<span className="text-right text-muted">{basis.join(' · ')}</span>}
        className="pb-0!"
      />
      <Table
        labelled
        columns={[
          t('Mål', 'Dimension'),
          t('Beregnet', 'Design'),
          t('Opsat', 'Installed'),
          t('Målt (median)', 'Measured (median)'),
        ]}
      >
        {rows.map(([name, unit, dimension, value]) => {
          if (!dimension) return null;
          const { design, installed } = dimension;
          const cell = (each: number | null, decimals = 0): string =>
            each === null ? '–' : `${format.number(each, decimals)} ${unit}`;
          const isShort =
            design !== null && installed !== null && Math.round(installed) < Math.floor(design);
          return (
            <tr key={name}>
              <td>{name}</td>
              <td>{cell(design)}</td>
              <td>
                {cell(installed)}{' '}
                {isShort && (
                  <strong className="rounded bg-ink px-1.5 text-xs font-semibold text-surface">
                    {t('for kort', 'too short')}
                  </strong>
                )}
              </td>
              <td>
                {value === undefined
                  ? '–'
                  : value === null
                    ? t('Ikke målt', 'Not measured')
                    : cell(value, 1)}
              </td>
            </tr>
          );
        })}
      </Table>
      <ul className="grid gap-1 border-t px-4 py-3 empty:hidden">
        {sheet.neighbours.map(({ id, distanceM, coupled }) => (
          <li key={id} className={coupled ? undefined : 'font-semibold'}>
            {t(
              `${id} ligger ${distanceM} m herfra, inden for pilmærkeafstanden`,
              `${id} lies ${distanceM} m away, within the arrow mark’s distance`,
            )}
            {coupled
              ? t(', og er koblet', ', and is coupled')
              : t(', men står ikke som koblet', ', but is not listed as coupled')}{' '}
            (§3.7.1).
          </li>
        ))}
        {sheet.coveringSignal && (
          <li>{t(...COVERING_WORDS[sheet.coveringSignal])} (SODB §10.2.4).</li>
        )}
      </ul>
    </Card>
  );
}
