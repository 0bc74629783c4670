/** A double click does what one click does, whatever has come under the pointer between the two. */
const CONTROLS = 'button, a, label, summary, [type=checkbox], [role=option]';

let firstClicked: Element | null = null;
let hasActed = false;

/** A control that only steps, such as a zoom button, can be clicked quickly. One that acts cannot. */
export function noteAction(): void {
  hasActed = true;
}

function swallow(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

function onClick(event: MouseEvent): void {
  const control = event.target instanceof Element ? event.target.closest(CONTROLS) : null;
  if (event.detail > 1) {
    if (control && (hasActed || control !== firstClicked)) swallow(event);
    return;
  }
  firstClicked = control;
  hasActed = false;
}

export function guardAgainstDoubleClicks(signal: AbortSignal): void {
  addEventListener('click', onClick, { capture: true, signal });
  // A held Enter would go on to press whatever gets the focus next.
  addEventListener(
    'keydown',
    (event) => {
      const isTyping = event.target instanceof HTMLTextAreaElement;
      if (event.repeat && event.key === 'Enter' && !isTyping) swallow(event);
    },
    { capture: true, signal },
  );
}
