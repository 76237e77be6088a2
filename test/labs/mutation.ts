// Makes small mutations of a lab's reference solution. Only the lines that the starter lacks are touched.
import { descendants, parse, spliced } from "../../tools/grade/edits/syntax.ts";

const OPERATORS = {
  "+": ["-"],
  "-": ["+"],
  "*": ["/"],
  "/": ["*"],
  "**": ["*"],
  "<": ["<=", ">"],
  "<=": ["<", ">="],
  ">": [">=", "<"],
  ">=": [">", "<="],
  "===": ["!=="],
  "!==": ["==="],
  "&&": ["||"],
  "||": ["&&"],
  "+=": ["-=", "="],
};
const OPPOSITES = {
  min: "max",
  max: "min",
  floor: "ceil",
  push: "unshift",
  shift: "pop",
  wakeOne: "wakeAll",
  wakeAll: "wakeOne",
};

/** Each way of changing one node, as [the part to replace, its new text]. */
function changesOf(node, text) {
  const source = ({ start, end }) => text.slice(start, end);
  switch (node.type) {
    case "BinaryExpression":
    case "LogicalExpression":
    case "AssignmentExpression": {
      const gap = { start: node.left.end, end: node.right.start };
      const swaps = (OPERATORS[node.operator] ?? []).map((other) => [
        gap,
        source(gap).replace(node.operator, other),
      ]);
      const halves = node.operator === "&&" || node.operator === "||" ? [node.left, node.right] : [];
      return [...swaps, ...halves.map((half) => [node, `(${source(half)})`])];
    }
    case "UpdateExpression":
      return [[node, source(node).replace(node.operator, node.operator === "++" ? "--" : "++")]];
    case "UnaryExpression":
      return node.operator === "!" ? [[node, source(node).slice(1)]] : [];
    case "IfStatement":
    case "ConditionalExpression":
      return ["true", "false"].map((constant) => [node.test, constant]);
    case "WhileStatement":
      return [[{ start: node.start, end: node.start + "while".length }, "if"]];
    case "ExpressionStatement":
      return [[node, ";"]];
    case "CallExpression": {
      const callee = node.callee.property ?? node.callee;
      return Object.hasOwn(OPPOSITES, callee.name) ? [[callee, OPPOSITES[callee.name]]] : [];
    }
    case "Identifier":
      return node.name === "Infinity" ? [[node, "1000"]] : [];
    case "Literal":
      if (typeof node.value === "boolean") return [[node, String(!node.value)]];
      return typeof node.value === "number" ? [1, -1].map((step) => [node, String(node.value + step)]) : [];
    default:
      return [];
  }
}

/** The numbers, from 0, of the lines of `after` that are outside a longest common subsequence with `before`. */
function addedLines(before, after) {
  const [old, lines] = [before, after].map((text) => text.split("\n").map((line) => line.trim()));
  const common = Array.from({ length: old.length + 1 }, () => new Array(lines.length + 1).fill(0));
  for (let i = old.length - 1; i >= 0; i--)
    for (let j = lines.length - 1; j >= 0; j--)
      common[i][j] =
        old[i] === lines[j] ? common[i + 1][j + 1] + 1 : Math.max(common[i + 1][j], common[i][j + 1]);
  const added = new Set();
  for (let i = 0, j = 0; j < lines.length; ) {
    if (old[i] === lines[j]) [i, j] = [i + 1, j + 1];
    else if (i < old.length && common[i + 1][j] >= common[i][j + 1]) i++;
    else added.add(j++);
  }
  return added;
}

function oneLine(text) {
  return text.replace(/\s+/g, " ").trim();
}

function mutantsOfFile(path, before, text) {
  const added = addedLines(before, text);
  const lineAt = (offset) => text.slice(0, offset).split("\n").length - 1;
  const seen = new Map();
  return [...descendants(parse(text).program)]
    .flatMap((node) => changesOf(node, text))
    .filter(([part]) => added.has(lineAt(part.start)))
    .map(([part, replacement]) => {
      // The name holds the line and no line number, so it outlasts changes elsewhere in the file.
      const head = text.slice(text.lastIndexOf("\n", part.start) + 1, part.start);
      const tail = text.slice(part.end, text.indexOf("\n", part.end));
      const change = `[${oneLine(text.slice(part.start, part.end))} -> ${oneLine(replacement)}]`;
      const spaced = text[part.start] === " " ? ` ${change} ` : change;
      const name = `${path.split("/").at(-1)}: ${oneLine(head + spaced + tail)}`;
      seen.set(name, (seen.get(name) ?? 0) + 1);
      return {
        name: seen.get(name) > 1 ? `${name} (${seen.get(name)})` : name,
        path,
        text: spliced(text, part, replacement),
      };
    });
}

/** Each has a `name`, which shows the change as `[old -> new]`, and the `work` to grade. */
export function mutantsOf({ starter, reference }) {
  return [...reference]
    .filter(([path, text]) => starter.get(path) !== text)
    .flatMap(([path, text]) => mutantsOfFile(path, starter.get(path) ?? "", text))
    .map(({ name, path, text }) => ({ name, work: new Map([...reference, [path, text]]) }));
}
