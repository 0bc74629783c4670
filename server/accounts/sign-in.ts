import PQueue from 'p-queue';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { normaliseUsername } from '@/domain/basics/accounts';
import { Refusal } from '@/domain/basics/refusal';
import type { User } from '@/domain/basics/roles';
import { verifyPassword } from '../host/secrets';
import type { ConfigCache } from './config-cache';

export type CheckPassword = (username: string, password: string, address: string) => Promise<User>;

export class Throttled extends Refusal {
  constructor(readonly retryAfterS: number) {
    super('throttled', 'throttled', `Too many attempts. Try again in ${retryAfterS} s.`);
  }
}

/**
 * Failures are limited for each name at each address, and for each address as a whole. No name is
 * locked everywhere, or a stranger could shut the operator out of the desk.
 */
export function createPasswordCheck(config: ConfigCache): CheckPassword {
  const byName = new RateLimiterMemory({ points: 5, duration: 60 });
  const byAddress = new RateLimiterMemory({ points: 50, duration: 300 });
  const turns = new Map<string, PQueue>();

  async function check(name: string, password: string, address: string): Promise<User> {
    const nameAtAddress = `${name} ${address}`;
    const waitMs = Math.max(await waitOf(byName, nameAtAddress), await waitOf(byAddress, address));
    if (waitMs > 0) throw new Throttled(Math.ceil(waitMs / 1000));
    const account = config.account(name);
    const matches = await verifyPassword(password, account?.passwordHash ?? null);
    if (!account || !matches) {
      await Promise.all([byName.penalty(nameAtAddress), byAddress.penalty(address)]);
      throw new Refusal('not-signed-in', 'wrong-credentials', 'Wrong username or password.');
    }
    await byName.delete(nameAtAddress);
    return { name: account.name, roles: account.roles };
  }

  return async (username, password, address) => {
    await config.refresh();
    // An address's attempts take turns, so each is judged by the failures of all before it.
    const queue =
      turns.get(address) ?? new PQueue({ concurrency: 1 }).on('idle', () => turns.delete(address));
    turns.set(address, queue);
    return queue.add(() => check(normaliseUsername(username), password, address));
  };
}

async function waitOf(limiter: RateLimiterMemory, key: string): Promise<number> {
  const used = await limiter.get(key);
  return used && used.remainingPoints === 0 ? used.msBeforeNext : 0;
}
