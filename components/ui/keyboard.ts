/** The keys that every page has, and the keyboard's place among things that come and go. */
const CHECK_FOCUS_MS = 100;
const MAX_PLACES = 200;
/** Rows, panels and the page itself: what can hold the focus for a control that is gone. */
const HOLDERS = '[tabindex="-1"]:not(main)';

/** Whether a plain key is meant for the page, and not for a field or a dialog. */
export function isForThePage({ ctrlKey, metaKey, altKey, target }: KeyboardEvent): boolean {
  // Ctrl with Alt is AltGr, by which some keyboards type a slash.
  if (ctrlKey !== altKey || metaKey || document.querySelector('[role=dialog]')) return false;
  return !(target instanceof Element && target.matches('input, textarea, select'));
}

/** A letter presses the button that names it in `aria-keyshortcuts`, or enters the group that does. */
export function followShortcuts(signal: AbortSignal): void {
  function onKeyDown(event: KeyboardEvent): void {
    if (!/^[a-z]$/i.test(event.key) || !isForThePage(event)) return;
    const named = document.querySelector<HTMLElement>(`[aria-keyshortcuts="${event.key}" i]`);
    if (!named) return;
    event.preventDefault();
    (named.querySelector<HTMLElement>(HOLDERS) ?? named.querySelector('button') ?? named).focus();
    if (named instanceof HTMLButtonElement) named.click();
  }
  addEventListener('keydown', onKeyDown, { signal });
}

/** When what has the focus is removed, hidden or disabled, its row gets it, or else the place before. */
export function keepFocus(signal: AbortSignal): void {
  let places: HTMLElement[] = [];
  const isOnPage = (target: unknown): target is HTMLElement =>
    target instanceof HTMLElement && !target.closest('[role=dialog]');

  function remember({ target }: FocusEvent): void {
    if (!isOnPage(target)) return;
    const around = [target];
    for (let holder: HTMLElement | null | undefined = target; holder;) {
      holder = holder.parentElement?.closest<HTMLElement>(HOLDERS);
      if (holder) around.push(holder);
    }
    const before = places.filter((place) => place.isConnected && !around.includes(place));
    places = [...around, ...before].slice(0, MAX_PLACES);
  }

  function restore(): void {
    if (places.length === 0 || document.activeElement !== document.body) return;
    if (document.querySelector('[role=dialog]')) return;
    const candidates = [...places.splice(0), document.querySelector('main')];
    for (const place of candidates) {
      if (document.activeElement === document.body) place?.focus({ preventScroll: true });
    }
  }

  addEventListener('focusin', remember, { signal });
  // A click on the background gives the focus up on purpose.
  addEventListener('pointerdown', ({ target }) => isOnPage(target) && (places = []), { signal });
  // No event tells that the focus was lost, and looking at each change of the page would slow them all.
  const timer = setInterval(restore, CHECK_FOCUS_MS);
  signal.addEventListener('abort', () => clearInterval(timer));
}
