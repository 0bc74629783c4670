export interface Position {
  lat: number;
  lon: number;
}

export interface Station extends Position {
  name: string;
  km: number;
}

export interface Line {
  name: string;
  /** In km order. */
  stations: Station[];
  path: Position[];
}
