/** iCalendar (RFC 5545). */
import { type Instant, toIso } from '@/domain/basics/time';

export interface Appointment {
  /** The same in each export, so that a second import replaces the first. */
  uid: string;
  from: Instant;
  to: Instant;
  summary: string;
}

const MAX_LINE_BYTES = 75;

const utc = (at: Instant): string => toIso(at).replace(/[-:]|\.\d+/g, '');
const escape = (text: string): string => text.replace(/[\\;,]/g, '\\$&').replace(/\r?\n/g, '\\n');

/** Never within a character. */
function folded(line: string): string {
  const parts = [''];
  for (const character of line) {
    if (Buffer.byteLength(parts.at(-1) + character) >= MAX_LINE_BYTES) parts.push('');
    parts[parts.length - 1] += character;
  }
  return parts.join('\r\n ');
}

export function writeCalendar(name: string, appointments: Appointment[], now: Instant): string {
  const lines = [
    'BEGIN:VCALENDAR',
    'VERSION:2.0',
    'PRODID:-//Ledvogter//Calendar//EN',
    `X-WR-CALNAME:${escape(name)}`,
    ...appointments.flatMap(({ uid, from, to, summary }) => [
      'BEGIN:VEVENT',
      `UID:${escape(uid)}`,
      `DTSTAMP:${utc(now)}`,
      `DTSTART:${utc(from)}`,
      `DTEND:${utc(to)}`,
      `SUMMARY:${escape(summary)}`,
      'END:VEVENT',
    ]),
    'END:VCALENDAR',
  ];
  return lines.map((line) => `${folded(line)}\r\n`).join('');
}
