// Errors, warnings and notes, listed over the drawing.

import { byId, changeDetector, create } from "./dom";
import type { Problem, SourceLine } from "./state";

const hasChanged = changeDetector();

/** Notes that the user has closed, which stay closed. */
const dismissed = new Set<string>();

export function showProblems(all: Problem[]): void {
  const problems = all.filter(({ message }) => !dismissed.has(message));
  if (!hasChanged(problems)) return;
  const dismiss = (message: string): void => {
    dismissed.add(message);
    showProblems(all);
  };
  const list = byId("problems");
  list.hidden = problems.length === 0;
  list.replaceChildren(...problems.map((problem) => entry(problem, dismiss)));
}

/** A warning starts folded, since it should not hide the drawing. */
function entry(problem: Problem, dismiss: (message: string) => void): HTMLElement {
  const { severity, code, message, place, lines, elsewhere, help, corrected, calls } = problem;
  const title: Node[] = [create("span", { className: "badge" }, severity), create("span", {}, ...withCode(message))];
  if (severity === "note") title.push(create("button", { ariaLabel: "Close", onclick: () => dismiss(message) }, "×"));
  const className = `problem ${severity}`;
  if (lines.length === 0) return create("div", { className }, create("div", { className: "title" }, ...title));
  return create(
    "details",
    { className, open: severity !== "warning" },
    create("summary", { className: "title" }, ...title),
    ...excerpt(place, code, lines),
    ...(elsewhere === null ? [] : excerpt(elsewhere.place, null, [elsewhere.line])),
    help === null ? null : create("p", { className: "help" }, ...withCode(help)),
    corrected === null ? null : create("div", { className: "corrected" }, corrected),
    ...calls.map((call) => create("p", { className: "call" }, ...withCode(call))),
  );
}

function excerpt(place: string | null, code: string | null, lines: SourceLine[]): HTMLElement[] {
  return [
    create("div", { className: "place" }, create("span", { className: "where" }, place), create("span", {}, code)),
    create("div", { className: "source" }, ...withoutIndent(lines).map(sourceLine)),
  ];
}

function withoutIndent(lines: SourceLine[]): SourceLine[] {
  const indent = Math.min(...lines.map(({ before }) => before.length - before.trimStart().length));
  return lines.map((line) => ({ ...line, before: line.before.slice(indent) }));
}

function sourceLine({ number, before, marked, after, label }: SourceLine): HTMLElement {
  const mark = marked === null ? null : create("mark", {}, marked);
  const remark = label === null ? null : create("em", {}, ...withCode(label));
  return create(
    "div",
    { className: marked === null ? "line context" : "line" },
    create("span", { className: "number" }, String(number)),
    create("span", {}, create("samp", {}, before, mark, after), remark),
  );
}

/** Messages put code between backticks. */
function withCode(text: string): (Node | string)[] {
  return text.split(/`([^`]+)`/).map((piece, index) => (index % 2 === 1 ? create("code", {}, piece) : piece));
}
