import dynamic from 'next/dynamic';
import { type ReactNode, useMemo, useState } from 'react';
import { useFormat } from '@/components/data/format';
import type { PlacedTag } from '@/components/map/use-tags';
import { Remarks } from '@/components/page/problem';
import { useTranslate } from '@/components/ui/language';
import { Callout } from '@/components/ui/placeholder';
import type { RegisterChanges, RegisterPreview } from '@/domain/api/register';
import type { Remark } from '@/domain/basics/remark';
import { numberOf } from '@/domain/crossing/crossing';
import { FIELD_NAMES, labelled } from './mapping';

// Leaflet needs a window as soon as it is imported.
const NetworkMap = dynamic(() => import('@/components/map/network-map'), { ssr: false });

const MAX_LISTED = 100;

export function Preview({
  preview,
  hasChanges,
}: {
  preview: RegisterPreview;
  hasChanges: boolean;
}): ReactNode {
  const t = useTranslate();
  const { problems, moreProblems, skipped, losses, warnings, added, changed, retired } = preview;
  return (
    <>
      {problems.length > 0 && (
        <Callout role="alert">
          {t('Filen kan ikke indlæses sådan:', 'The file cannot be imported like this:')}
          <Remarks remarks={problems.map(labelled)} />
          {moreProblems > 0 && t(`og ${moreProblems} til`, `and ${moreProblems} more`)}
        </Callout>
      )}
      {problems.length === 0 && !hasChanges && (
        <p role="status">
          {t(
            'Filen svarer til registeret. Der er intet at ændre.',
            'The file matches the register. There is nothing to change.',
          )}
        </p>
      )}
      {losses.length > 0 && (
        <Callout role="alert">
          {t('Dette går tabt:', 'This is taken away:')}
          <Remarks remarks={losses.map(labelled)} />
        </Callout>
      )}
      <Notes title={t('Bemærk', 'Note')} remarks={warnings.map(labelled)} />
      {added.length + changed.length > 0 && <OnTheMap changes={preview} />}
      <Changes title={t('Udgår', 'Retired')} crossings={retired} />
      <Changes title={t('Nye', 'Added')} crossings={added} />
      <Changes title={t('Ændrede', 'Changed')} crossings={changed} />
      <Notes title={t('Udeladt', 'Left out')} remarks={skipped} />
    </>
  );
}

/** A wrong column or grid is seen at once here, and nowhere else. */
function OnTheMap({ changes: { added, changed } }: { changes: RegisterChanges }): ReactNode {
  const [selected, select] = useState<string | null>(null);
  const tags = useMemo(
    () =>
      [...added, ...changed].map((crossing): PlacedTag => {
        const { id, name, lat, lon, line, km } = crossing;
        return {
          ...{ id, name, lat, lon, line, km, number: numberOf(crossing) },
          ...{ state: 'unknown', lastHeardAt: null, standing: '' },
          ...{ priority: null, alarm: '', flashing: false, isOver: false },
        };
      }),
    [added, changed],
  );
  return (
    <div className="h-64 overflow-hidden rounded-lg border">
      <NetworkMap tags={tags} selected={selected} onSelect={select} fontPx={11} dotsOnly />
    </div>
  );
}

function Notes({ title, remarks }: { title: string; remarks: Remark[] }): ReactNode {
  if (remarks.length === 0) return null;
  return (
    <section aria-label={title}>
      <h3 className="eyebrow">{title}</h3>
      <div tabIndex={0} className="max-h-48 overflow-y-auto">
        <Remarks remarks={remarks} />
      </div>
    </section>
  );
}

function Changes({
  title,
  crossings,
}: {
  title: string;
  crossings: (RegisterChanges['retired'][number] &
    Partial<RegisterChanges['added'][number] & RegisterChanges['changed'][number]>)[];
}): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  if (crossings.length === 0) return null;
  const more = crossings.length - MAX_LISTED;
  return (
    <section aria-label={title} className="rounded-lg border bg-raised">
      <h3 className="flex items-baseline justify-between px-4 py-1.5 text-muted">
        {title}{' '}
        <span className="text-lg font-semibold text-ink tabular-nums">
          {format.number(crossings.length)}
        </span>
      </h3>
      <ul
        tabIndex={0}
        aria-label={title}
        className="grid max-h-28 gap-0.5 overflow-y-auto border-t px-4 py-2 wrap-anywhere"
      >
        {crossings.slice(0, MAX_LISTED).map(({ id, writtenId, name, km, lat, lon, cells }) => (
          <li key={id} className="flex flex-wrap items-baseline justify-between gap-x-3">
            <span>
              <strong className="mr-1 font-semibold">{writtenId ?? id}</strong> {name}
            </span>
            {!cells && lat !== undefined && lon !== undefined && (
              <span className="text-xs text-muted tabular-nums">
                {typeof km === 'number' && `km ${format.number(km, 3)} · `}
                {format.number(lat, 4)}° · {format.number(lon, 4)}°
              </span>
            )}
            {cells?.map(({ column, from, to }) => (
              <samp key={column} className="w-full text-xs text-muted">
                {Object.hasOwn(FIELD_NAMES, column)
                  ? t(...(FIELD_NAMES[column] ?? ['', '']))
                  : column}
                : {from || '–'} → {to || '–'}
              </samp>
            ))}
          </li>
        ))}
        {more > 0 && <li className="text-muted">{t(`og ${more} til`, `and ${more} more`)}</li>}
      </ul>
    </section>
  );
}
