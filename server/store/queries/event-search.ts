/** Finds events by the words that a page shows for them. */
import type { EventView } from '@/domain/api/events';
import type { Page } from '@/domain/api/fields';
import { readCursor } from '@/domain/api/inputs';
import { eventWords, type Reader } from '../../files/export/readable';
import type { EventQuery } from './events';

const PAGE_EVENTS = 2000;
/** Other questions to the history wait meanwhile. Beyond this, the answer's `next` goes on. */
const MAX_PAGES = 25;

const plain = (text: string): string => text.normalize().toLowerCase();

/** Every word of `text` must occur, in any case and order. */
export async function searchEvents(
  list: (query: EventQuery) => Promise<Page<EventView>>,
  query: EventQuery & { text: string },
  reader: Reader,
): Promise<Page<EventView>> {
  const wanted = plain(query.text).split(/\s+/);
  const words = eventWords(reader);
  const items: EventView[] = [];
  let page: Page<EventView> = { items, next: null };
  let { cursor } = query;
  for (let pages = 0; pages < MAX_PAGES && (pages === 0 || page.next); pages++) {
    page = await list({ ...query, cursor, limit: PAGE_EVENTS });
    for (const event of page.items) {
      const shown = plain(`${event.crossing ?? ''} ${words(event)}`);
      if (!wanted.every((word) => shown.includes(word))) continue;
      const last = items[query.limit - 1];
      if (last) return { items, next: `${Date.parse(last.at)}_${last.id}` };
      items.push(event);
    }
    if (page.next) cursor = readCursor(page.next);
  }
  return { items, next: page.next };
}
