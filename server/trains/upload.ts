/** An import from the admin's page. The zip goes by way of the disk, since it is too large for memory. */
import { open, rm, statfs } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import type { TimetableView } from '@/domain/api/trains';
import { badInput, Refusal } from '@/domain/basics/refusal';
import { remark } from '@/domain/basics/remark';
import { type Clock, SECOND_MS } from '@/domain/basics/time';
import type { Site } from '@/domain/timetable/passes';
import { MAX_ZIP_BYTES } from '@/domain/timetable/timetable';
import { Unreadable } from '../files/text/cells';
import { zipTooLarge } from '../files/timetable/bad-feed';
import type { StoredTimetable, TimetableLabel } from '../store/queries/timetable';
import { problemOf } from './feed';
import { readTimetable } from './import';

const SILENCE_S = 30;
/** Left for the journal, which shares the disk. */
const SPARE_BYTES = 100 * 1024 ** 2;

type Progress = NonNullable<TimetableView['import']>;

interface Upload {
  name: string;
  body: Readable;
  /** 0 if the sender does not say. */
  bytes: number;
  sites: Site[];
  save: (timetable: StoredTimetable) => Promise<void>;
}

export class TimetableUpload {
  private progress: Progress | null = null;
  private savedId = '';
  private readonly stopping = new AbortController();

  constructor(
    private readonly file: string,
    private readonly clock: Clock,
    private readonly silenceS = SILENCE_S,
  ) {}

  /** Resolves when the file has come. The import goes on, and ends in `progress`. */
  async begin(upload: Upload): Promise<void> {
    if (this.progress?.running)
      throw new Refusal('conflict', 'import-running', 'A timetable is being imported already.');
    const progress: Progress = {
      name: upload.name,
      step: 'receiving',
      percent: 0,
      running: true,
      problem: null,
    };
    this.progress = progress;
    const end = async (problem: Progress['problem']): Promise<void> => {
      await rm(this.file, { force: true }).catch(() => undefined);
      Object.assign(progress, { step: problem ? 'failed' : 'done', running: false, problem });
    };
    await this.receive(upload, progress).catch(async (error: unknown) => {
      await end(remark(problemOf(error)));
      throw badInput(problemOf(error));
    });
    void this.read(upload, progress).then(
      () => end(null),
      (error: unknown) => end(remark(problemOf(error))),
    );
  }

  /** An import is no longer told of when its timetable has been removed or replaced. */
  progressAmong(kept: TimetableLabel[]): Progress | null {
    const isGone = this.progress?.step === 'done' && !kept.some(({ id }) => id === this.savedId);
    return isGone ? null : this.progress;
  }

  stop(): void {
    this.stopping.abort();
  }

  private async receive({ body, bytes }: Upload, progress: Progress): Promise<void> {
    const { bavail, bsize } = await statfs(dirname(this.file));
    const checkRoom = (size: number): void => {
      if (size > MAX_ZIP_BYTES) throw zipTooLarge();
      if (size > bavail * bsize - SPARE_BYTES)
        throw new Unreadable(
          'Der er ikke plads til filen i datamappen.',
          'The data folder has no room for the file.',
        );
    };
    checkRoom(bytes);
    const file = await open(this.file, 'w');
    const silent = new Unreadable(
      `Intet af filen kom i ${this.silenceS} s.`,
      `Nothing of the file came for ${this.silenceS} s.`,
    );
    const silence = setTimeout(() => body.destroy(silent), this.silenceS * SECOND_MS);
    try {
      let received = 0;
      for await (const chunk of body as AsyncIterable<Buffer>) {
        checkRoom((received += chunk.length));
        await file.appendFile(chunk);
        silence.refresh();
        progress.percent = bytes > 0 ? Math.floor((100 * received) / bytes) : 0;
      }
    } finally {
      clearTimeout(silence);
      await file.close();
    }
  }

  private async read({ name, sites, save }: Upload, progress: Progress): Promise<void> {
    [progress.step, progress.percent] = ['reading', 0];
    const { stored } = await readTimetable({
      file: this.file,
      name,
      sites,
      now: this.clock.now(),
      onProgress: (percent) => (progress.percent = percent),
      stopped: this.stopping.signal,
    });
    [progress.step, progress.percent] = ['saving', 100];
    await save(stored);
    this.savedId = stored.label.id;
  }
}
