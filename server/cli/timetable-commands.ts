import { basename } from 'node:path';
import type { Command } from 'commander';
import { dateOf } from '@/domain/timetable/calendar';
import { type Outlook, outlookOf } from '@/domain/timetable/outlook';
import { messageOf } from '../host/errors';
import type { TimetableLabel } from '../store/queries/timetable';
import { dataCommand } from './options';
import { commandLine, type DataOptions, letServerNotice, withStore } from './with-store';

export function addTimetableCommands(program: Command): void {
  const timetable = program.command('timetable').description('load the trains’ timetable');
  dataCommand(timetable, 'import <file>', 'make a GTFS zip the timetable, all or nothing').action(
    importTimetable,
  );
}

async function importTimetable(file: string, options: DataOptions): Promise<void> {
  const { readTimetable } = await import('../trains/import');
  const lines = await withStore(options, async (store) => {
    const { now } = commandLine();
    const sites = (await store.listCrossings()).map(({ id, lat, lon }) => ({ id, lat, lon }));
    const { stored, passes } = await readTimetable({
      file,
      name: basename(file),
      sites,
      now,
      onProgress: showProgress,
    }).finally(clearProgress);
    const outlook = outlookOf(
      passes,
      sites.map(({ id }) => id),
      now,
    );
    await store.saveTimetable(stored, commandLine());
    for (const warning of warnings(stored.label, outlook)) console.error(`Warning. ${warning}`);
    return summary(stored.label, outlook);
  }).catch((error: unknown) => {
    throw new Error(`Nothing was imported from ${file}.\n${messageOf(error)}`, { cause: error });
  });
  await letServerNotice(options);
  console.log(lines.join('\n'));
}

function showProgress(percent: number): void {
  if (process.stderr.isTTY) process.stderr.write(`\rReading … ${percent} %`);
  else if (percent % 25 === 0 && percent < 100) console.error(`Reading … ${percent} %`);
}

function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
}

function warnings(label: TimetableLabel, { runningOut, lastDay, daysLeft }: Outlook): string[] {
  const told = label.warnings.map(([, english]) => english);
  if (runningOut.length === 0) return told;
  return [...told, `The timetable ${(daysLeft ?? 0) < 0 ? 'ran' : 'runs'} out on ${lastDay}.`];
}

function summary(
  { trips, tripsWithoutShape, firstDay = 0, importedOn = 0 }: TimetableLabel,
  { passed, notPassed, lastDay }: Outlook,
): string[] {
  return [
    `Rail trips in the file: ${trips}, of which ${tripsWithoutShape} without a shape`,
    `Crossings passed: ${passed} of ${passed + notPassed.length}${lastDay ? `, until ${lastDay}` : ''}`,
    ...(firstDay > importedOn
      ? [`It begins on ${dateOf(firstDay)}. A running timetable holds until then.`]
      : []),
    ...(notPassed.length > 0 ? [`No trip passes: ${notPassed.join(' ')}`] : []),
  ];
}
