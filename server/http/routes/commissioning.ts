import { isDeepStrictEqual } from 'node:util';
import type { COMMISSIONING_ROUTES, CommissioningView } from '@/domain/api/commissioning';
import type { Phrase } from '@/domain/basics/phrase';
import { badInput, Refusal } from '@/domain/basics/refusal';
import { remark } from '@/domain/basics/remark';
import { may } from '@/domain/basics/roles';
import { toIso } from '@/domain/basics/time';
import {
  obstaclesToAcceptance,
  plugTestFailure,
  wireTestFailure,
} from '@/domain/crossing/commissioning';
import { type Crossing, titleOf } from '@/domain/crossing/crossing';
import { splitSignals } from '@/domain/crossing/gateways/inputs';
import { sharedOutputs } from '@/domain/crossing/gateways/outputs';
import { type GatewayProfile, gatewayTrouble } from '@/domain/crossing/gateways/profile';
import { isOffered } from '@/domain/crossing/interlocks';
import { CONTACTS, isDetail, REQUIRED_FLAGS } from '@/domain/crossing/signals';
import type { Checklist, FieldTest } from '@/domain/events/commissioning';
import { freshContacts } from '@/domain/supervision/ingest/picture';
import { crossingView, visibleSignals } from '@/domain/views/live';
import { fingerprintOf } from '../../field/wiring';
import { type Handlers, wholeList } from '../route';
import type { Parts } from './parts';

type Sources = Parts<
  | 'monitor'
  | 'config'
  | 'store'
  | 'history'
  | 'change'
  | 'gateways'
  | 'rejections'
  | 'recentMessages'
>;

type Progress = Pick<CommissioningView, 'signals' | 'checklist' | 'acceptance' | 'isAccepted'> & {
  wiring: string;
};

export function commissioningRoutes(parts: Sources): Handlers<typeof COMMISSIONING_ROUTES> {
  const { monitor, store, change } = parts;
  return {
    'GET /rejections': () => wholeList(parts.rejections.newestFirst()),
    'GET /crossings/:id/commissioning': ({ user, id }) =>
      commissioning(parts, monitor.requireCrossing(id), may(user, 'seeDetail')),
    async 'POST /crossings/:id/field-tests'({ user, id, input: { test } }) {
      const crossing = monitor.requireCrossing(id);
      const { wiring, ...progress } = await progressOf(parts, crossing);
      const listed = progress.checklist.fieldTests.find((each) => each.test === test);
      if (!listed)
        throw badInput([
          'test: overkørslen har ikke den prøve',
          'test: the crossing has no such test',
        ]);
      if (listed.passed) return;
      const isLost = monitor.recordOf(crossing.id).contact === 'lost';
      const failure =
        test === 'wire' ? wireTestFailure(progress) : plugTestFailure(progress, isLost);
      if (failure) throw notPassed([failure]);
      const action = { action: 'field-test-passed', test } as const;
      await change(user, (author) =>
        store.saveCommissioning({ crossing: crossing.id, wiring }, action, author),
      );
    },
    async 'POST /crossings/:id/acceptance'({ user, id, input }) {
      const crossing = monitor.requireCrossing(id);
      const { wiring, ...progress } = await progressOf(parts, crossing);
      const obstacles = obstaclesToAcceptance(progress);
      if (obstacles.length > 0) throw notPassed(obstacles);
      if (!input.remark && progress.checklist.signals.some(({ proved }) => !proved))
        throw badInput([
          'remark: skriv, hvorfor ikke alle signaler er set i begge stillinger',
          'remark: say why not every signal has been seen in both states',
        ]);
      return change(user, async (author) => {
        const acceptance = {
          ...progress.checklist,
          user: user.name,
          at: toIso(author.now),
          title: titleOf(crossing),
          gateway: crossing.gateway,
          gatewayId: crossing.gatewayId,
          sources: parts.gateways.sourcesOf(crossing.id),
          remark: input.remark ?? '',
        };
        const action = { action: 'acceptance-signed', acceptance } as const;
        await store.saveCommissioning({ crossing: crossing.id, wiring }, action, author);
        return acceptance;
      });
    },
  };
}

function notPassed(causes: Phrase[]): Refusal {
  const message = causes.map(([, english]) => `${english}.`).join(' ');
  return new Refusal(
    'conflict',
    'not-passed',
    message,
    causes.map((cause) => remark(cause)),
  );
}

async function commissioning(
  parts: Sources,
  crossing: Crossing,
  withDetail: boolean,
): Promise<CommissioningView> {
  const { monitor, config, gateways, rejections, recentMessages } = parts;
  const { id } = crossing;
  const messages = recentMessages.listen(id, withDetail);
  const { profiles } = config.contents;
  const profile = profiles.get(crossing.gateway ?? '');
  const { wiring, signals, ...progress } = await progressOf(parts, crossing);
  const contacts = new Map(freshContacts(monitor.recordOf(id), monitor.contextOf(id)));
  const mates = gateways.spokenForBy(id);
  return {
    protocol: profile?.protocol ?? 'native',
    topics: parts.gateways.sourcesOf(crossing.id),
    awaited: profile ? REQUIRED_FLAGS.filter((name) => !contacts.has(name)) : [],
    trouble:
      gatewayTrouble(crossing, profiles) ??
      sharedOutputs(monitor.crossings(), profiles).get(id) ??
      null,
    signals: signals.filter(({ name }) => withDetail || !isDetail(name)),
    ...progress,
    messages,
    rejections: rejections.newestFirst().filter((row) => mates.includes(row.crossing ?? '')),
  };
}

async function progressOf(parts: Sources, crossing: Crossing): Promise<Progress> {
  const { monitor, config, history } = parts;
  const profile = config.contents.profiles.get(crossing.gateway ?? '');
  const wiring = profile ? fingerprintOf(crossing, profile) : (crossing.gateway ?? '');
  const { fieldTests, accepted } = await history.loadCommissioning(crossing.id);
  const signed = accepted?.wiring === wiring ? accepted.acceptance : null;
  const seen = await history.valuesSeen(crossing);
  // The statuses that proved them drop out of sight as newer ones come.
  for (const { name, proved } of signed?.signals ?? [])
    if (proved) seen.set(name, new Set([true, false]));
  const signals = signalsSeen(parts, crossing, profile, seen);
  const view = crossingView(crossing, monitor.recordOf(crossing.id), false);
  const checklist: Checklist = {
    signals: signals.map(({ name, seenTrue, seenFalse }) => ({
      name,
      proved: seenTrue && seenFalse,
    })),
    fieldTests: fieldTestsFor(profile).map((test) => ({
      test,
      passed: fieldTests[test]?.wiring === wiring ? fieldTests[test].signature : null,
    })),
    orders: view.gatewayOrders
      .filter(({ type }) => isOffered(view, type))
      .map(({ type, test }) => ({ type, passed: test })),
  };
  const isAccepted = checklist.orders.every((order) =>
    signed?.orders.some((each) => isDeepStrictEqual(each, order)),
  );
  return {
    wiring,
    signals,
    checklist,
    acceptance: accepted?.acceptance ?? null,
    isAccepted: !!signed && isAccepted,
  };
}

/** A controller with Ledvogter's own protocol has no wire for S1. */
function fieldTestsFor(profile: GatewayProfile | undefined): FieldTest[] {
  if (!profile) return [];
  return 'reporting' in profile && profile.reporting === 'until-will' ? ['wire', 'plug'] : ['wire'];
}

function signalsSeen(
  { monitor }: Sources,
  { id }: Crossing,
  profile: GatewayProfile | undefined,
  seen: Map<string, Set<boolean>>,
): CommissioningView['signals'] {
  const record = monitor.recordOf(id);
  const live =
    record.status && record.contact === 'live' ? visibleSignals(record.status, true) : null;
  const present = live ?? Object.fromEntries(freshContacts(record, monitor.contextOf(id)));
  const split = profile?.protocol === 'contacts' ? splitSignals(profile) : [];
  const names = profile
    ? Object.keys(profile.signals)
    : [...new Set([...CONTACTS, ...seen.keys()])];
  return names.map((name) => {
    const now = typeof present[name] === 'boolean' ? present[name] : null;
    const disagrees = split.includes(name) || !!record.hearing.sources?.[name]?.hasDisagreed;
    const hasSeen = (value: boolean): boolean =>
      !disagrees && (now === value || !!seen.get(name)?.has(value));
    return { name, now, seenTrue: hasSeen(true), seenFalse: hasSeen(false), disagrees };
  });
}
