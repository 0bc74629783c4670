import type { ReactNode } from 'react';
import { useFormat } from '@/components/data/format';
import { useLive } from '@/components/data/live-store';
import { useRules } from '@/components/data/site';
import { useNetwork } from '@/components/map/use-network';
import { Card } from '@/components/page/page';
import { type Phrase, useTranslate } from '@/components/ui/language';
import { Section } from '@/components/ui/section';
import { Table } from '@/components/ui/table';
import type { CrossingView } from '@/domain/api/crossings';
import type { ClosureStatistics } from '@/domain/api/maintenance';
import { stationsOn } from '@/domain/crossing/network';
import {
  type ApproachSheet,
  type DataSheet as Sheet,
  dataSheetOf,
  type Dimension,
  type Neighbour,
} from '@/domain/design/data-sheet';
import { DIRECTION_NAMES } from '@/domain/words/crossing';

const BASIS_NAMES: Record<CrossingView['ruleBasis'], Phrase> = {
  letbane: ['Aarhus Letbanes regler', 'Aarhus Letbane’s rules'],
  banedanmark: ['Banedanmarks regler', 'Banedanmark’s rules'],
  atc: ['Fuld norsk ATC', 'Full Norwegian ATC'],
};

const COVERING_WORDS: Record<NonNullable<Sheet['coveringSignal']>, Phrase> = {
  needed: [
    'Sen tænding med trinbræt så tæt på kræver et dækningssignal',
    'Late strike-in with a halt this close calls for a covering signal',
  ],
  'not-needed': [
    'Trinbrættet ligger så langt væk, at intet dækningssignal kræves',
    'The halt is far enough away to need no covering signal',
  ],
  'has-main-signal': [
    'Hovedsignalet dækker overkørslen ved sen tænding',
    'The main signal covers the crossing under late strike-in',
  ],
  'halt-unknown': [
    'Angiv afstanden til trinbrættet for at se, om sen tænding kræver dækningssignal',
    'Give the distance to the halt to see if late strike-in calls for a covering signal',
  ],
};

const NEIGHBOUR_WORDS: Record<Neighbour['remark'], Phrase> = {
  'one-installation': [
    'så de to skal være ét anlæg (§2.7)',
    'so the two must be one installation (§2.7)',
  ],
  close: [
    'så de er tætliggende, hvis samme hovedsignal dækker begge (§2.7)',
    'so they count as close if one main signal covers both (§2.7)',
  ],
  coupled: [
    'inden for pilmærkeafstanden, og er koblet (§3.7.1)',
    'within the warning board’s distance, and is coupled (§3.7.1)',
  ],
  'not-coupled': [
    'inden for pilmærkeafstanden, men står ikke som koblet (§3.7.1)',
    'within the warning board’s distance, but is not listed as coupled (§3.7.1)',
  ],
};

type Row = [name: string, unit: string, dimension: Dimension | null, measured?: number | null];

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
    useRules().limits,
  );
  const { speedKmh, gradient, ruleBasis, signalDependent } = crossing;
  const isOneWay = sheet.approaches.length === 1;
  const slope = (value: number | null): string =>
    value === null ? t('regnet som vandret', 'taken as level') : `${format.number(value, 1)} ‰`;
  const eachWay = (
    name: string,
    unit: string,
    key: Exclude<keyof ApproachSheet, 'direction' | 'gradient'>,
    value?: number | null,
  ): Row[] =>
    sheet.approaches.map(({ direction, [key]: dimension }) => [
      direction ? `${name}, ${t(...DIRECTION_NAMES[direction])}` : name,
      unit,
      dimension,
      value,
    ]);
  const rows: Row[] = [
    ...eachWay(t('Pilmærke (§3.4.2)', 'Warning board (§3.4.2)'), 'm', 'arrowMarkM'),
    ...eachWay(
      t(
        'Tændsted før hovedsignalet, mindst (§2.5.1)',
        'Strike-in point before the main signal, at least (§2.5.1)',
      ),
      'm',
      'beforeMainSignalM',
    ),
    ...eachWay(
      signalDependent
        ? t('Tændsted før vejen, mindst', 'Strike-in point before the road, at least')
        : t('Tændsted (§3.5)', 'Strike-in point (§3.5)'),
      'm',
      'activationPointM',
    ),
    [
      t('Sikringstid, højst (§1.5.3)', 'Time to secure, at most (§1.5.3)'),
      's',
      { design: sheet.securingS, installed: null },
      measured.medianSecuringS,
    ],
    ...eachWay(
      t('Spærretid frem til toget', 'Closure time until the train') +
        (signalDependent ? '' : t(' (§3.5)', ' (§3.5)')),
      's',
      'closureS',
      measured.medianWarningS,
    ),
    [t('Tid 1 (§1.6.3)', 'Timer 1 (§1.6.3)'), 's', sheet.timer1S, measured.medianTimer1S],
    ...eachWay(
      t('Bremsevej til 40 km/t (ATC §3.12)', 'Braking to 40 km/h (ATC §3.12)'),
      'm',
      'atcBrakingM',
    ),
  ];
  const basis = [
    t(...BASIS_NAMES[ruleBasis]),
    speedKmh === null
      ? t('hastigheden står ikke i registeret', 'the register gives no speed')
      : `${speedKmh} ${t('km/t', 'km/h')}`,
    ...sheet.approaches.map(({ direction, gradient: each }) =>
      direction ? `${slope(each)} ${t(...DIRECTION_NAMES[direction])}` : slope(each),
    ),
  ];
  const lacksMainSignal = sheet.approaches.some(
    ({ beforeMainSignalM }) => beforeMainSignalM?.installed === null,
  );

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
        {isOneWay && (
          <li>
            {t(
              'Registeret har ét sæt værdier, så databladet dækker kun én køreretning.',
              'The register has one set of values, so the sheet covers one direction only.',
            )}
            {!!gradient &&
              !signalDependent &&
              t(
                ' Fra den anden side er stigningen en anden, og pilmærket står et andet sted (§3.4.2).',
                ' From the other side the gradient differs, and so does the warning board (§3.4.2).',
              )}
          </li>
        )}
        {lacksMainSignal && (
          <li>
            {t(
              'Uden afstandene til både hovedsignal og tændsted vides det ikke, om tændstedet ligger langt nok ude.',
              'Without the distances to both the main signal and the strike-in point, it is not known if that lies far enough out.',
            )}
          </li>
        )}
        {signalDependent && ruleBasis === 'banedanmark' && (
          <li>
            {t(
              'Tændstedet følger Banedanmarks regler, og beregnes ikke her (§2.5.2).',
              'The strike-in point follows Banedanmark’s rules, and is not computed here (§2.5.2).',
            )}
          </li>
        )}
        {sheet.neighbours.map(({ id, distanceM, remark }) => (
          <li key={id} className={remark === 'not-coupled' ? 'font-semibold' : undefined}>
            {t(`${id} ligger ${distanceM} m herfra`, `${id} lies ${distanceM} m away`)},{' '}
            {t(...NEIGHBOUR_WORDS[remark])}.
          </li>
        ))}
        {sheet.coveringSignal && (
          <li>
            {t(...COVERING_WORDS[sheet.coveringSignal])}
            {t(' (SODB §10.2.4).', ' (SODB §10.2.4).')}
          </li>
        )}
      </ul>
    </Card>
  );
}
