import { type ReactNode, useId } from 'react';
import type { Span, TimingView } from '@/domain/api/history';
import { FIGURE_NAMES } from '@/domain/availability/words';
import type { Instant } from '@/domain/basics/time';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { ALARM_PRIORITY } from '@/domain/events/alarms';
import { describeEvent, EVENT_TYPE_NAMES } from '@/domain/words/events';
import { signalName, signalValueName } from '@/domain/words/signals';
import { useFormat } from '../data/format';
import { useTranslate } from '../ui/language';
import { type Lane, orderedLanes, tickLabel, ticksOf } from './lanes';

const ROW = 26;
const AXIS = 28;
const ALARM_FILL = { high: 'fill-high', medium: 'fill-medium', low: 'fill-low' };

/** On a phone the names stand above their lanes. */
export function namesWidth(width: number): number {
  return width < 640 ? 0 : 210;
}

interface TimingDiagramProps {
  view: TimingView;
  from: Instant;
  to: Instant;
  width: number;
  withSteady: boolean;
}

type Scale = (offsetMs: number) => number;

export function TimingDiagram({
  view,
  from,
  to,
  width,
  withSteady,
}: TimingDiagramProps): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const hatch = useId();
  const left = namesWidth(width);
  const row = left === 0 ? ROW + 14 : ROW;
  const shiftMs = Date.parse(view.from) - from;
  const x: Scale = (offsetMs) =>
    left + Math.max(0, Math.min(1, (offsetMs + shiftMs) / (to - from || 1))) * (width - left);
  const { stepMs, ticks } = ticksOf(
    from,
    to,
    (width - left) / (left === 0 ? 60 : 90),
    format.timeZone,
  );

  const rows: { name: string; drawing: ReactNode }[] = [
    ...orderedLanes(view, withSteady).map((lane) => ({
      name: signalName(lane.signal, t),
      drawing: <Trace lane={lane} x={x} left={left} />,
    })),
    ...(view.outOfOrder.length > 0
      ? [
          {
            name: t(...FIGURE_NAMES.outOfOrderS),
            drawing: <path d={bars(view.outOfOrder, x)} className="fill-ink" />,
          },
        ]
      : []),
    ...[...new Set(view.alarms.map(({ kind }) => kind))].map((kind) => ({
      name: `${t('Alarm', 'Alarm')}: ${t(...ALARM_NAMES[kind])}`,
      drawing: (
        <path
          d={bars(
            view.alarms.flatMap((alarm) => (alarm.kind === kind ? [alarm.span] : [])),
            x,
          )}
          className={ALARM_FILL[ALARM_PRIORITY[kind]]}
        />
      ),
    })),
    ...[...new Set(view.marks.map(({ event }) => event.type))].map((type) => ({
      name: t(...EVENT_TYPE_NAMES[type]),
      drawing: view.marks
        .filter(({ event }) => event.type === type)
        .map(({ offsetMs, event }) => (
          <path
            key={event.id}
            d={`M${x(offsetMs)} 6l6 7-6 7-6-7z`}
            className="fill-ink stroke-surface"
          >
            <title>{`${format.time(event.at)} ${describeEvent(event, t, format, false)}`}</title>
          </path>
        )),
    })),
  ];
  const height = AXIS + rows.length * row;

  return (
    <svg
      role="img"
      aria-label={t('Tidsdiagram over signalerne', 'Timing diagram of the indications')}
      viewBox={`0 0 ${width} ${height}`}
      className="w-full text-xs tabular-nums select-none"
    >
      <pattern
        id={hatch}
        width={7}
        height={7}
        patternUnits="userSpaceOnUse"
        patternTransform="rotate(45)"
      >
        <rect width={2} height={7} className="fill-edge opacity-40" />
      </pattern>
      {ticks.map((tick) => {
        const at = x(tick - from - shiftMs);
        const label = tickLabel(tick, stepMs, format);
        const halfPx = 3.6 * label.length;
        return (
          <g key={tick}>
            <path d={`M${at} ${AXIS - 6}V${height}`} className="stroke-rule" />
            {at > halfPx && at < width - halfPx && (
              <text x={at} y={14} textAnchor="middle" className="fill-muted">
                {label}
              </text>
            )}
          </g>
        );
      })}
      {view.unknown.map(([start, end]) => (
        <rect
          key={start}
          x={x(start)}
          y={AXIS}
          width={x(end) - x(start)}
          height={height - AXIS}
          fill={`url(#${hatch})`}
        >
          <title>{t('Ukendt: ingen kontakt', 'Unknown: no contact')}</title>
        </rect>
      ))}
      {view.marks.map(
        ({ offsetMs, event }) =>
          event.type === 'gap' && (
            <path
              key={event.id}
              d={`M${x(offsetMs)} ${AXIS}V${height}`}
              strokeDasharray="3 3"
              className="stroke-ink"
            />
          ),
      )}
      {rows.map(({ name, drawing }, index) => (
        <g key={index} transform={`translate(0 ${AXIS + index * row})`}>
          {(index === 0 || index === 4 || index === 8) && (
            <path d={`M0 0H${width}`} className="stroke-rule" />
          )}
          <text y={left === 0 ? 13 : 17} className="fill-ink">
            {name.slice(0, 34)}
          </text>
          <g transform={`translate(0 ${row - ROW})`}>{drawing}</g>
        </g>
      ))}
    </svg>
  );
}

/** At least a pixel wide, so that a short pulse is never lost to the scale. */
function bars(spans: Span[], x: Scale, top = 6, height = 14): string {
  return spans
    .map(
      ([start, end]) =>
        `M${x(start).toFixed(1)} ${top}h${Math.max(1, x(end) - x(start)).toFixed(1)}v${height}H${x(start).toFixed(1)}z`,
    )
    .join('');
}

/** True is a bar and false a thin line. Where there is neither, the signal is not known. */
function Trace({
  lane: { signal, spans },
  x,
  left,
}: {
  lane: Lane;
  x: Scale;
  left: number;
}): ReactNode {
  const t = useTranslate();
  const where = (matches: (value: boolean | string) => boolean): Span[] =>
    spans.flatMap(([start, end, value]) => (matches(value) ? [[start, end] satisfies Span] : []));
  if (spans.length === 0) {
    return (
      <text x={left + 6} y={17} className="fill-muted">
        {t('Ikke meldt', 'Not reported')}
      </text>
    );
  }
  return (
    <>
      <path
        d={bars(
          where((value) => value === true),
          x,
        )}
        className={/^no[A-Z]|Ok$|^automatic/.test(signal) ? 'fill-track opacity-50' : 'fill-muted'}
      />
      <path
        d={bars(
          where((value) => value === false),
          x,
          19,
          1,
        )}
        className="fill-muted"
      />
      <path
        d={bars(
          where((value) => typeof value === 'string'),
          x,
        )}
        className="fill-sunken stroke-edge"
        strokeWidth={0.5}
      />
      {spans.map(([start, end, value]) => {
        const words = typeof value === 'string' && signalValueName(signal, value, t);
        return (
          words &&
          x(end) - x(start) > 7 * words.length + 8 && (
            <text key={start} x={x(start) + 5} y={17} className="fill-ink">
              {words}
            </text>
          )
        );
      })}
    </>
  );
}
