import type { Clock, Instant } from '@/domain/basics/time';
import type { CommandType } from '@/domain/crossing/command-types';
import type { Order, Reply } from '@/domain/crossing/protocol';
import type { Controller } from './controller';

const TOKEN_LIFE_MS = 30_000;

const ACTIONS: Record<CommandType, (controller: Controller) => void> = {
  activate: (controller) => controller.activate('manual', 'occ'),
  'deactivate-delayed': (controller) => controller.releaseAfterDelay(),
  deactivate: (controller) => controller.release('occ'),
  'late-activation-on': ({ modes }) => (modes.lateActivation = true),
  'late-activation-off': ({ modes }) => (modes.lateActivation = false),
  'same-closure-on': ({ modes }) => (modes.sameClosure = true),
  'same-closure-off': ({ modes }) => (modes.sameClosure = false),
};

/** The controller's side of select and execute. It trusts nothing that the control centre checked. */
export class RemoteControl {
  private selection: { id: string; type: CommandType; token: string; until: Instant } | null = null;

  constructor(
    private readonly controller: Controller,
    private readonly clock: Clock,
    private readonly newToken: () => string,
  ) {}

  answer(order: Order): Reply {
    const { id, step, type } = order;
    const reason = this.invalidity(order) ?? this.interlock(type);
    // Any order ends the selection before it, so a token is good for one attempt.
    this.selection = null;
    if (reason) return { id, step, ok: false, reason };
    if (step === 'execute') {
      ACTIONS[type](this.controller);
      return { id, step, ok: true };
    }
    const token = this.newToken();
    this.selection = { id, type, token, until: this.clock.now() + TOKEN_LIFE_MS };
    return { id, step, ok: true, token };
  }

  /** For an order that the I/O module or RTU has already selected. False if an interlock bars it. */
  operate(type: CommandType): boolean {
    if (this.interlock(type)) return false;
    ACTIONS[type](this.controller);
    return true;
  }

  /** §7.2.1: no single order switches a crossing off. */
  private invalidity(order: Order): string | null {
    const now = this.clock.now();
    if (now > Date.parse(order.expiresAt)) return 'expired';
    if (order.step === 'select') return null;
    const { selection } = this;
    if (
      selection?.token !== order.token ||
      selection.id !== order.id ||
      selection.type !== order.type
    ) {
      return 'bad-token';
    }
    return now > selection.until ? 'expired' : null;
  }

  private interlock(type: CommandType): string | null {
    const { crossing, faults, routes, trains, activated, activatedBy } = this.controller;
    if (!crossing.commands.includes(type)) return 'not-offered';
    if (faults.has('barriers-forced-down')) return 'local-control';
    if (type === 'same-closure-on' && ['half', 'none'].includes(crossing.barrier))
      return 'not-offered'; // §5.2.4.2
    if (type !== 'deactivate' && type !== 'deactivate-delayed') return null;
    // §1.6.3.1
    if (routes.size > 0) return 'route-locked';
    if (trains.size > 0) return 'occupied';
    if (!activated) return 'not-activated';
    if (type === 'deactivate-delayed') return null;
    // §7.1.3
    if (!crossing.onStation) return 'not-offered';
    return crossing.controller === 'bues2000' && activatedBy !== 'occ' ? 'not-lit-from-occ' : null;
  }
}
