// What the server sends: the shapes of `state.rs` and the types that it holds.

export interface State {
  viewer: string;
  file: string;
  stem: string;
  /** Counts the changes to an editor's files. `null` if there is no editor. */
  revision: number | null;
  phase: "building" | "running" | "idle" | "stopped";
  finished: number;
  compileProblems: Problem[];
  runProblems: Problem[];
  controls: Control[];
  printed: Printed;
  scene: Scene | null;
  buildMilliseconds: number | null;
}

export interface Scene {
  id: number;
  isPartial: boolean;
  counts: string | null;
  runMilliseconds: number;
}

export interface Problem {
  severity: "error" | "warning" | "note";
  code: string | null;
  message: string;
  place: string | null;
  lines: SourceLine[];
  elsewhere: { place: string; line: SourceLine } | null;
  help: string | null;
  corrected: string | null;
  calls: string[];
}

export interface SourceLine {
  number: number;
  before: string;
  marked: string | null;
  after: string;
  label: string | null;
}

export interface Control {
  name: string;
  kind: "int" | "float" | "bool" | "string";
  usual: string;
  value: string;
  range: [string, string] | null;
}

export interface Printed {
  first: string[];
  skipped: number;
  latest: string[];
}

export function isBusy(state: State): boolean {
  return state.phase === "building" || state.phase === "running";
}

export function problemsOf(state: State): Problem[] {
  const all = [...state.runProblems, ...state.compileProblems];
  return ["error", "warning", "note"].flatMap((severity) => all.filter((problem) => problem.severity === severity));
}
