/** Undoes a start in reverse, whether it ran to its end or failed halfway. */
export class Teardown {
  private readonly steps: (() => unknown)[] = [];

  add(step: () => unknown): void {
    this.steps.push(step);
  }

  /** Runs `task` at an interval until the teardown reaches it. */
  every(intervalMs: number, task: () => unknown): void {
    const timer = setInterval(task, intervalMs);
    this.add(() => clearInterval(timer));
  }

  /** Every step runs, even if an earlier one fails. */
  async run(): Promise<void> {
    const step = this.steps.pop();
    if (!step) return;
    try {
      await step();
    } finally {
      await this.run();
    }
  }
}
