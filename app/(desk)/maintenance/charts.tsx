/** Grey, as everything that is no alarm. */
import { ChartNoAxesColumn } from 'lucide-react';
import { cloneElement, type ReactElement, type ReactNode } from 'react';
import {
  Area,
  Bar,
  BarChart,
  CartesianGrid,
  ComposedChart,
  Legend,
  Line,
  ReferenceLine,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
} from 'recharts';
import { useFormat } from '@/components/data/format';
import { Card } from '@/components/page/page';
import { tickLabel, ticksOf } from '@/components/timing/lanes';
import { useTranslate } from '@/components/ui/language';
import { Empty } from '@/components/ui/placeholder';
import { Section } from '@/components/ui/section';
import type { ClosureStatistics } from '@/domain/api/maintenance';

const [INK, MUTED, TRACK, RULE] = ['ink', 'muted', 'track', 'rule'].map(
  (name) => `var(--color-${name})`,
);
/** What A4 has room for. */
const PAPER = { width: 640, height: 190 };
const AXIS = { tick: { fill: MUTED, fontSize: 12 }, tickLine: false, axisLine: false };
const TOOLTIP = {
  isAnimationActive: false,
  cursor: { fill: RULE, stroke: RULE },
  contentStyle: { background: 'var(--color-raised)', border: `1px solid ${RULE}`, borderRadius: 6 },
  itemStyle: { color: INK },
};

function Chart({
  title,
  isEmpty,
  children,
}: {
  title: string;
  isEmpty: boolean;
  children: ReactElement<typeof PAPER>;
}): ReactNode {
  const t = useTranslate();
  return (
    <Card>
      <Section title={title} className="break-inside-avoid">
        {isEmpty ? (
          <Empty
            icon={ChartNoAxesColumn}
            title={t('Intet er målt i perioden', 'Nothing was measured in the period')}
          />
        ) : (
          <div role="img" aria-label={title}>
            <div className="print:hidden">
              <ResponsiveContainer height={240}>{children}</ResponsiveContainer>
            </div>
            {/* A chart is not drawn again for the paper, so that has one of its own. */}
            <div className="not-print:invisible not-print:fixed not-print:top-0 not-print:right-full">
              {cloneElement(children, PAPER)}
            </div>
          </div>
        )}
      </Section>
    </Card>
  );
}

interface ColumnsProps {
  title: string;
  /** One or two. */
  series: string[];
  rows: { name: string; values: (number | null)[] }[];
}

export function Columns({ title, series, rows }: ColumnsProps): ReactNode {
  const format = useFormat();
  const number = (value: unknown): string =>
    format.number(Number(value), Number.isInteger(value) ? 0 : 1);
  return (
    <Chart title={title} isEmpty={rows.every(({ values }) => values.every((value) => !value))}>
      <BarChart data={rows} accessibilityLayer={false} barGap={0}>
        <CartesianGrid vertical={false} stroke={RULE} />
        <XAxis dataKey="name" {...AXIS} minTickGap={12} />
        <YAxis {...AXIS} width={40} tickFormatter={number} />
        <Tooltip {...TOOLTIP} formatter={number} />
        {series.length > 1 && (
          <Legend
            iconType="square"
            formatter={(name: string) => <span className="text-muted">{name}</span>}
          />
        )}
        {series.map((name, index) => (
          <Bar
            key={name}
            name={name}
            dataKey={({ values }: ColumnsProps['rows'][number]) => values[index]}
            fill={index === 0 ? MUTED : RULE}
            stroke={index === 0 ? undefined : TRACK}
            maxBarSize={48}
            isAnimationActive={false}
          />
        ))}
      </BarChart>
    </Chart>
  );
}

interface LoweringProps {
  points: ClosureStatistics['lowering'];
  limitS: number;
  baselineS: number | null;
}

export function LoweringChart({ points, limitS, baselineS }: LoweringProps): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const data = points.map(({ at, meanS, minS, maxS }) => ({
    at: Date.parse(at),
    meanS,
    range: [minS, maxS],
  }));
  const { stepMs, ticks } = ticksOf(data[0]?.at ?? 0, data.at(-1)?.at ?? 0, 8, format.timeZone);
  const domain = [
    Math.floor(Math.min(baselineS ?? limitS, ...points.map(({ minS }) => minS)) - 0.5),
    Math.ceil(Math.max(limitS, ...points.map(({ maxS }) => maxS)) + 0.5),
  ];
  const label = (value: string): object => ({
    value,
    position: 'insideBottomLeft',
    fill: MUTED,
    fontSize: 12,
    // A halo keeps it readable where the curve crosses it.
    stroke: 'var(--color-surface)',
    strokeWidth: 4,
    paintOrder: 'stroke',
  });
  const seconds = (value: unknown): string =>
    [value]
      .flat()
      .map((each) => format.seconds(Number(each) * 1000))
      .join(' – ');
  return (
    <Chart
      title={t(
        'Fra tænding til bommene er nede, sekunder',
        'From activation until the barriers are down, seconds',
      )}
      isEmpty={data.length === 0}
    >
      <ComposedChart data={data} accessibilityLayer={false}>
        <CartesianGrid vertical={false} stroke={RULE} />
        <XAxis
          dataKey="at"
          type="number"
          domain={['dataMin', 'dataMax']}
          ticks={ticks}
          tickFormatter={(at: number) => tickLabel(at, stepMs, format)}
          {...AXIS}
        />
        <YAxis domain={domain} allowDecimals={false} {...AXIS} width={40} />
        <Tooltip
          {...TOOLTIP}
          labelFormatter={(at) => `${format.day(Number(at))} ${format.time(Number(at))}`}
          formatter={seconds}
        />
        <Area
          name={t('Spænd', 'Range')}
          dataKey="range"
          stroke="none"
          fill={TRACK}
          fillOpacity={0.3}
          isAnimationActive={false}
        />
        <Line
          name={t('Middel', 'Mean')}
          dataKey="meanS"
          stroke={INK}
          dot={data.length < 30}
          isAnimationActive={false}
        />
        <ReferenceLine
          y={limitS}
          stroke={INK}
          strokeDasharray="6 4"
          label={label(`${t('Grænse', 'Limit')} ${seconds(limitS)}`)}
        />
        {baselineS !== null && (
          <ReferenceLine
            y={baselineS}
            stroke={MUTED}
            strokeDasharray="2 3"
            label={{
              ...label(`${t('Udgangspunkt', 'Baseline')} ${seconds(baselineS)}`),
              position: 'insideTopRight',
            }}
          />
        )}
      </ComposedChart>
    </Chart>
  );
}
