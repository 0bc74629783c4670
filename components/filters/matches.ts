/** So that Ryomgård is found as "ryomgaard" or "ryomgard", on any keyboard. */
function plain(text: string): string {
  return text
    .toLowerCase()
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replaceAll('aa', 'a')
    .replace(/ø|oe/g, 'o')
    .replaceAll('æ', 'ae');
}

/** The very number first, then numbers that begin so, then names. */
export function matchesOf<Item extends { id: string; name: string }>(
  items: Item[],
  typed: string,
  most = 8,
): Item[] {
  const words = plain(typed).split(/\s+/).filter(Boolean);
  const id = typed.trim().toLowerCase();
  const rank = (item: Item): number => (item.id === id ? 0 : item.id.startsWith(id) ? 1 : 2);
  return items
    .filter((item) => words.every((word) => plain(`${item.id} ${item.name}`).includes(word)))
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, most);
}
