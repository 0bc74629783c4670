import type { TimetableView, TRAIN_ROUTES, TrainView } from '@/domain/api/trains';
import { Refusal } from '@/domain/basics/refusal';
import { remark } from '@/domain/basics/remark';
import { may } from '@/domain/basics/roles';
import { toIso } from '@/domain/basics/time';
import { tellTrain } from '@/domain/supervision/rules/trains';
import { dateOf } from '@/domain/timetable/calendar';
import { feedStateAt } from '@/domain/timetable/realtime';
import type { DueTrain } from '@/domain/timetable/timetable';
import { crossingView } from '@/domain/views/live';
import type { TimetableLabel } from '../../store/queries/timetable';
import type { Handlers } from '../route';
import { notFound } from './administration';
import type { Parts } from './parts';

export function trainRoutes(
  parts: Parts<'trains' | 'timetableUpload' | 'monitor' | 'store' | 'change' | 'clock'>,
): Handlers<typeof TRAIN_ROUTES> {
  const { trains, timetableUpload, monitor, store, change, clock } = parts;

  function timetableView(): TimetableView {
    const { labels, feeds } = trains;
    const today = trains.today();
    const label = labels.findLast(({ firstDay = 0 }) => firstDay <= today) ?? labels[0];
    return {
      timetable: label ? labelView(label) : null,
      upcoming: labels.slice(label ? labels.indexOf(label) + 1 : 0).map(labelView),
      outlook: trains.outlook(),
      feeds: feeds.map((feed) => ({
        name: feed.source.name,
        state: feedStateAt(feed, clock.now()),
        madeAt: toIso(feed.latest?.madeAt ?? null),
        trips: feed.latest?.followed ?? 0,
        journeys: feed.latest?.journeys ?? 0,
        unmatched: feed.latest?.unmatched ?? [],
        problem: feed.problem && remark(feed.problem),
      })),
      import: timetableUpload.progressAmong(labels),
    };
  }

  return {
    async 'GET /crossings/:id/trains'({ id, input }) {
      const crossing = monitor.requireCrossing(id);
      await trains.settled();
      const { items, ...coverage } = trains.due(crossing.id, input);
      return { items: items.map(trainView), ...coverage };
    },
    async 'GET /trains'() {
      await trains.settled();
      const approaching = await trains.approaching();
      return {
        items: approaching.map(({ crossing, ...train }) => ({ crossing, ...trainView(train) })),
      };
    },
    'POST /crossings/:id/trains/told'({ user, id, input: { run } }) {
      const crossing = monitor.requireCrossing(id);
      const train = trains.around(crossing.id).find((each) => each.run === run);
      if (!train)
        throw new Refusal(
          'conflict',
          'not-due',
          'That train is no longer on the list. Give its number instead.',
        );
      const { record } = monitor.apply(crossing.id, [tellTrain(train, user.name)]);
      return crossingView(crossing, record, may(user, 'seeDetail'));
    },
    async 'GET /timetable'() {
      await trains.settled();
      return timetableView();
    },
    async 'POST /timetable'({ user, input: { name }, request }) {
      await timetableUpload.begin({
        name,
        sites: trains.sites,
        body: request.raw,
        bytes: Number(request.headers['content-length'] ?? 0),
        save: (timetable) => change(user, (author) => store.saveTimetable(timetable, author)),
      });
      return timetableView();
    },
    async 'DELETE /timetable'({ user }) {
      if (!(await change(user, (author) => store.removeTimetable(author))))
        throw notFound('timetable');
    },
    async 'DELETE /timetable/:id'({ user, id }) {
      if (!(await change(user, (author) => store.removeTimetable(author, id, trains.today()))))
        throw notFound('timetable');
    },
  };
}

function trainView(train: DueTrain): TrainView {
  return { ...train, dueAt: toIso(train.dueAt), plannedAt: toIso(train.plannedAt) };
}

function labelView(label: TimetableLabel): NonNullable<TimetableView['timetable']> {
  return {
    id: label.id,
    name: label.name,
    importedAt: toIso(label.importedAt),
    firstDay: label.firstDay === undefined ? null : dateOf(label.firstDay),
    trips: label.trips,
    tripsWithoutShape: label.tripsWithoutShape,
    warnings: label.warnings.map((warning) => remark(warning)),
  };
}
