// The data that the page shares with C#, and the parts of the .ipynb format that it reads.

/** LiveNotebook.cs writes this. Each list has an item for each cell of the notebook. */
export interface Published {
  name: string;
  heading: string | null;
  folder: string;
  parameters: Parameter[];
  reasonsNotToRun: (string | null)[];
  isOutdated: boolean[];
  /** The JSON of a NotebookJson. */
  notebook: string;
}

export interface Parameter {
  name: string;
  /** As C# spells it. */
  type: string;
  isFile: boolean;
}

export interface NotebookJson {
  cells: CellJson[];
  nbformat_minor?: number;
}

export interface CellJson {
  cell_type: string;
  id: string;
  source?: string | string[];
  outputs?: Output[];
  execution_count?: number | null;
  metadata?: {
    tags?: string[];
    plausible?: Record<string, string[]>;
    nbgrader?: { solution?: boolean };
    ran_source?: string;
    timed_source?: string;
  };
}

export interface Output {
  output_type: "stream" | "display_data" | "error";
  name?: string;
  text?: string;
  /** By media type. JSON is parsed, and the rest is text. */
  data?: Record<string, unknown>;
  metadata?: object;
  ename?: string;
  evalue?: string;
  traceback?: string[];
}

/** The values in localStorage, by their kind. Readers have them from earlier releases, so the form must stay. */
export interface Stored {
  cell: { source: string; published: string | null; isText: boolean };
  place: { below: string };
  /** Each character of `bytes` is one byte. */
  file: { name: string; bytes: string };
}

/** The bytes of each file, by its path. */
export type Files = Map<string, Uint8Array<ArrayBuffer>>;

/** The arguments of Bridge.AddCell. */
export interface CellRequest {
  id: string;
  source: string;
  published: string | null;
  shownKey: string | null;
  label: string;
  turn: number;
}

/** What the page asks of the worker. */
export interface WorkerCalls {
  start(builtFiles: Files, courseFiles: Files, folder: string): Promise<void>;
  addFile(path: string, bytes: Uint8Array): void;
  run(cells: CellRequest[], id: string | null): Promise<void>;
  diagnostics(cells: CellRequest[]): string[];
  completions(cells: CellRequest[], line: number, column: number): string[];
}

/** What Bridge.cs imports, to report on a run. */
export interface RunListener {
  begin(id: string): void;
  print(stream: string, text: string): void;
  display(id: string, mediaTypes: string[], texts: string[]): void;
  end(id: string, key: string, error: string | null): void;
  skip(id: string, failedId: string): void;
  judge(id: string, isCurrent: boolean): void;
}

/** What Bridge.cs exports. */
export interface Bridge {
  AddReference(image: Uint8Array): void;
  AddFile(path: string, contents: Uint8Array): void;
  StartAsync(folder: string): Promise<void>;
  ClearCells(): void;
  AddCell(
    id: string,
    source: string,
    published: string | null,
    shownKey: string | null,
    label: string,
    turn: number,
  ): void;
  RunAsync(id: string | null): Promise<void>;
  Stop(): void;
  Faults(): string[];
  Names(line: number, column: number): string[];
}
