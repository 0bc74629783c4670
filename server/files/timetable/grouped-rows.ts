const ROWS_PER_BLOCK = 16_384;

/**
 * Rows of whole numbers, grouped by trip or by shape. They are packed in typed arrays, since a
 * national feed's stop times would take gigabytes as objects.
 */
export class GroupedRows<Values extends [sequence: number, ...number[]]> {
  count = 0;
  private readonly blocks: Int32Array[] = [];
  /** By group. Each row begins with the number of the group's row before it. */
  private readonly lastRows: Int32Array;

  constructor(
    groups: number,
    private readonly width: Values['length'],
  ) {
    this.lastRows = new Int32Array(groups).fill(-1);
  }

  add(group: number, values: Values): void {
    if (this.count % ROWS_PER_BLOCK === 0)
      this.blocks.push(new Int32Array(ROWS_PER_BLOCK * (this.width + 1)));
    const block = this.blocks.at(-1) ?? new Int32Array();
    const start = (this.count % ROWS_PER_BLOCK) * (this.width + 1);
    block[start] = this.lastRows[group] ?? -1;
    block.set(values, start + 1);
    this.lastRows[group] = this.count++;
  }

  /** In order of sequence. */
  of(group: number): Values[] {
    const rows: Values[] = [];
    for (let row = this.lastRows[group] ?? -1; row >= 0;) {
      const block = this.blocks[Math.floor(row / ROWS_PER_BLOCK)] ?? new Int32Array();
      const start = (row % ROWS_PER_BLOCK) * (this.width + 1);
      const values: number[] = [];
      for (let index = 1; index <= this.width; index++) values.push(block[start + index] ?? 0);
      rows.push(values as Values);
      row = block[start] ?? -1;
    }
    return rows.reverse().sort((a, b) => a[0] - b[0]);
  }
}
