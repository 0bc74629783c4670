import clsx from 'clsx';
import type { ReactNode } from 'react';
import type { CrossingView } from '@/domain/api/crossings';
import { useTranslate } from '../ui/language';

/** Degrees above the road. Between its ends a barrier's position is not reported, so it is drawn halfway. */
function barrierAngle({ state, signals, barrier }: CrossingView): number | null {
  if (state === 'normal') return 82;
  // With S3 against the other signals, they may stand anywhere.
  if (state === 'unknown' || !signals?.outOfNormal) return null;
  if (barrier === 'none') return 0;
  if (state !== 'secured' && (signals.barriersDown ?? signals.secured) === undefined) return null;
  return state === 'secured' || signals.barriersDown ? 0 : 35;
}

/** The crossing as the road sees it, with the fejlmeldelampe on its cabinet (§7.4). */
export function CrossingPicture({ crossing }: { crossing: CrossingView }): ReactNode {
  const t = useTranslate();
  const angle = barrierAngle(crossing);
  const isKnown = angle !== null;
  const lamp = crossing.state === 'unknown' ? null : crossing.faultLamp;
  const arm = (
    <g
      style={{ rotate: `${-(angle ?? 0)}deg` }}
      className="motion-safe:transition-[rotate] motion-safe:duration-700"
    >
      <rect y={-3} width={76} height={6} rx={3} className="fill-raised stroke-ink" />
      <path d="M12 0H70" strokeWidth={6} strokeDasharray="11 12" className="stroke-ink" />
    </g>
  );
  const lights = (
    <>
      <path
        d="M0 22V-62M-13-72l26 16m0-16-26 16"
        strokeWidth={4}
        strokeLinecap="round"
        className="stroke-muted"
      />
      <rect x={-19} y={-44} width={38} height={20} rx={10} className="fill-raised stroke-ink" />
      {[-9, 9].map((x) => (
        <circle
          key={x}
          cx={x}
          cy={-34}
          r={5.5}
          className={
            isKnown && crossing.state !== 'normal' ? 'fill-ink' : 'fill-canvas stroke-edge'
          }
        />
      ))}
    </>
  );
  const post =
    crossing.barrier === 'none' ? (
      lights
    ) : (
      <>
        {isKnown && arm}
        <rect x={-6} y={-6} width={12} height={28} rx={3} className="fill-muted" />
      </>
    );

  return (
    <svg
      aria-hidden
      viewBox="0 0 360 116"
      className={clsx('w-full rounded-lg bg-canvas', !isKnown && 'hatched')}
    >
      <path d="M16 106H344" className="stroke-edge" />
      <g transform="translate(52 84)">{post}</g>
      <g transform={`translate(${crossing.barrier === 'half' ? 232 : 208} 84) scale(-1 1)`}>
        {post}
      </g>
      {!isKnown && (
        <text x={136} y={78} textAnchor="middle" className="fill-muted text-5xl font-semibold">
          ?
        </text>
      )}
      <g transform="translate(296 106)">
        <rect x={-20} y={-44} width={40} height={44} rx={3} className="fill-raised stroke-edge" />
        <path d="M0-38v32M0-44v-5" className="stroke-edge" />
        {lamp && <circle cy={-56} r={14} className="fill-low opacity-25" />}
        <circle
          cy={-56}
          r={7}
          strokeDasharray={lamp === null ? '2 2' : undefined}
          className={lamp ? 'fill-low' : 'fill-canvas stroke-edge'}
        />
        <text y={-78} textAnchor="middle" className="fill-muted text-[10px]">
          {t('Fejlmeldelampe', 'Fault lamp')}
        </text>
      </g>
    </svg>
  );
}
