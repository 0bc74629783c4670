/** Prisma upserts one row a statement, which is too slow for a register or a commit's records. */

interface Model<Row> {
  deleteMany(args: { where: object }): Promise<unknown>;
  createMany(args: { data: Row[] }): Promise<unknown>;
}

/** Inserts whole rows, in place of any with the same key. It must be called in a transaction. */
export async function replaceRows<Row>(
  model: Model<NoInfer<Row>>,
  key: keyof Row,
  rows: Row[],
): Promise<void> {
  if (rows.length === 0) return;
  await model.deleteMany({ where: { [key]: { in: rows.map((row) => row[key]) } } });
  await model.createMany({ data: rows });
}
