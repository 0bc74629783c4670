import { type PointerEvent, useEffect, useState } from 'react';

const RENEW_MS = 500;

interface Hold<Value> {
  /** The value as it was when the pointer came. Null while the pointer is away, or has come to rest. */
  held: Value | null;
  release: () => void;
  /** For the element that is to keep still. */
  handlers: Record<`onPointer${'Move' | 'Down' | 'Leave'}`, (event: PointerEvent) => void>;
}

export function useHold<Value>(value: Value, forMs: number): Hold<Value> {
  const [hold, setHold] = useState<{ value: Value; movedAt: number } | null>(null);
  useEffect(() => {
    if (!hold) return;
    const timer = setTimeout(() => setHold(null), forMs);
    return () => clearTimeout(timer);
  }, [hold, forMs]);

  function renew({ timeStamp }: PointerEvent): void {
    if (hold && timeStamp - hold.movedAt < RENEW_MS) return;
    setHold({ value: hold?.value ?? value, movedAt: timeStamp });
  }

  return {
    held: hold?.value ?? null,
    release: () => setHold(null),
    handlers: {
      onPointerMove: renew,
      onPointerDown: renew,
      // A finger leaves after every tap.
      onPointerLeave: ({ pointerType }) => pointerType !== 'touch' && setHold(null),
    },
  };
}
