/** Proposes a mapping for a list with headers of its own. Nothing is imported by it until someone has agreed. */
import { columnOf } from '@/domain/crossing/register';
import { attempt, metres, type Reader } from '../text/cells';
import { COLUMNS, type Field, fieldFor } from './columns';
import { namesOf, type Table } from './table';

/** Rows are sampled in runs, since duplicate values are most often in neighbouring rows. */
const SAMPLE = { runs: 10, rows: 30 };
/** The share of cells that must be readable. Real lists have some bad rows. */
const ENOUGH = 0.8;

/** Words that hint at a field, the best first, without their accents. The fields choose in this order. */
const HINTS: [Field, string][] = [
  ['lat', 'lat latitud.* .*breite bredde.* breedte.* y'],
  ['lon', 'lon lng long longitud.* .*la?e?nge la?e?ngde.* lengte.* x'],
  ['position', '.*'],
  ['utmX', 'east.* rechts.* x e r øst'],
  ['utmY', 'north.* hoch.* y n h nord'],
  ['km', 'km pk kilomet.* chainage'],
  ['miles', 'miles? mileage milepost mp'],
  [
    'line',
    'elr line ligne strecke.* linea linie linje lijn strækning.* banen? rata subdiv.* route',
  ],
  ['id', 'id uid nr no num.* ref.* code key tunnus'],
  [
    'name',
    '.*name .*navn namn naam nom libelle bezeichnung nombre nome nimi location street road description',
  ],
];

/** A field is not guessed where the same has been found in another form. */
const NEEDLESS_AFTER: Partial<Record<Field, Field[]>> = {
  position: ['lat', 'utmX'],
  utmX: ['lat', 'position'],
  utmY: ['lat', 'position'],
  km: ['metres'],
  miles: ['km', 'metres'],
};

const anyGrid: Reader<unknown> = (cell) => (Math.abs(metres(-1e8, 1e8)(cell)) > 1000 ? cell : null);
const READERS: Partial<Record<Field, Reader<unknown>>> = {
  utmX: anyGrid,
  utmY: anyGrid,
  // Two small whole numbers are more likely something else.
  position: (cell) => (Number.isInteger(COLUMNS.position[0](cell).lat) ? null : cell),
  name: (cell) => (/\p{L}/u.test(cell) ? cell : null),
};

interface Column {
  name: string;
  words: string[];
  /** From rows all through the list. */
  cells: string[];
}

/** As FIELD=HEADER, for every field that it finds. */
export function guessColumns({ header, rows }: Table): string[] {
  const every = Math.ceil(rows.length / SAMPLE.runs);
  const sample = rows.filter((_, index) => index % every < SAMPLE.rows);
  const columns = namesOf(header).map((name, index): Column => ({
    name,
    words: wordsOf(name),
    cells: sample.map(({ cells }) => cells[index] ?? ''),
  }));
  const found = new Map<Field, Column[]>();
  for (const column of columns) {
    const field = fieldFor(column.name);
    // X and Y may well be degrees, and "Position" a text.
    const isInDoubt = field === 'utmX' || field === 'utmY' || field === 'position';
    if (field && !found.has(field) && !isInDoubt) found.set(field, [column]);
  }
  for (const [field, hints] of HINTS) {
    if (found.has(field) || NEEDLESS_AFTER[field]?.some((other) => found.has(other))) continue;
    const taken = [...found.values()].flat();
    const free = columns.filter((column) => !taken.includes(column));
    // Of two that sound like names, the one that tells more rows apart.
    if (field === 'name') free.sort((a, b) => new Set(b.cells).size - new Set(a.cells).size);
    const column = hints
      .split(' ')
      .map((hint) => new RegExp(`^(${hint})$`))
      .flatMap((hint) => free.filter(({ words }) => words.some((word) => hint.test(word))))
      .find(({ cells }) => suits(field, cells));
    if (column) found.set(field, [column]);
  }
  if (!found.has('id')) found.set('id', fallbackId(columns, found.get('line')?.[0]));
  return [...found].flatMap(([field, chosen]) =>
    chosen.map(({ name }) => `${columnOf(field)}=${name}`),
  );
}

function wordsOf(name: string): string[] {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .split(/\P{L}+/u);
}

function suits(field: Field, cells: string[], share = ENOUGH): boolean {
  const filled = cells.filter((cell) => cell !== '');
  const read = READERS[field] ?? COLUMNS[field][0];
  const readable = filled.filter((cell) => attempt<unknown>(read, cell) !== null);
  const count = field === 'id' ? new Set(readable).size : readable.length;
  return count > 0 && count >= share * filled.length;
}

/** With no number of its own, a crossing is commonly known by its line and its place on that. */
function fallbackId(columns: Column[], line: Column | undefined): Column[] {
  const filled = columns.filter(({ cells }) => !cells.includes(''));
  const choices = [
    ...(line ? filled.map((each) => [line, each]) : []),
    ...filled.map((each) => [each]),
  ];
  const joined = (parts: Column[]): string[] =>
    (parts[0]?.cells ?? []).map((_, row) => parts.map(({ cells }) => cells[row]).join('-'));
  return choices.find((parts) => suits('id', joined(parts), 0.95)) ?? [];
}
