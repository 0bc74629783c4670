/**
 * A translator swaps text nodes for <font> elements. React would go on writing to the old nodes,
 * and the screen would keep its old words. The page asks not to be translated; this undoes it anyway.
 */
export function undoTranslation(signal: AbortSignal): void {
  const observer = new MutationObserver((records) => {
    for (const { removedNodes, previousSibling, target } of records) {
      const text = removedNodes[0];
      if (!(text instanceof Text) || text.isConnected) continue;
      const inItsPlace = previousSibling ? previousSibling.nextSibling : target.firstChild;
      const font = [inItsPlace, previousSibling].find((node) => node?.nodeName === 'FONT');
      font?.parentNode?.replaceChild(text, font);
    }
  });
  observer.observe(document.body, { childList: true, subtree: true });
  signal.addEventListener('abort', () => observer.disconnect());
}
