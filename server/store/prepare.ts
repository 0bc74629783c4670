import type { DataFolder } from '../data-folder';
import { messageOf } from '../errors';
import { migrate } from './sqlite';

export function prepareDatabase({ databaseFile }: DataFolder): void {
  try {
    migrate(databaseFile);
  } catch (error) {
    const message = `The database ${databaseFile} cannot be opened: ${messageOf(error)}.`;
    throw new Error(message, { cause: error });
  }
}
