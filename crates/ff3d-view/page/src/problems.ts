// Errors, warnings and notes, listed over the drawing.

import { byId, changeDetector, create } from "./dom";
import type { Problem, SourceLine } from "./state";

const hasChanged = changeDetector();

export function showProblems(problems: Problem[]): void {
  if (!hasChanged(problems)) return;
  const list = byId("problems");
  list.hidden = problems.length === 0;
  list.replaceChildren(...problems.map(card));
}

/** Only errors start unfolded, since a warning should not hide the drawing. */
function card({ severity, code, message, place, lines, help, corrected }: Problem): HTMLElement {
  const badge = create("span", { className: "badge" }, severity);
  const title = [badge, create("span", {}, ...withCode(message))];
  const className = `problem ${severity}`;
  if (lines.length === 0) return create("div", { className }, create("div", { className: "title" }, ...title));
  return create(
    "details",
    { className, open: severity === "error" },
    create("summary", { className: "title" }, ...title),
    create("div", { className: "place" }, create("span", {}, place), create("span", {}, code)),
    create("div", { className: "source" }, ...withoutIndent(lines).map(sourceLine)),
    help === null ? null : create("p", { className: "help" }, ...withCode(help)),
    corrected === null ? null : create("div", { className: "corrected" }, corrected),
  );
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
