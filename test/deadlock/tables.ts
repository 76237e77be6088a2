// Random states, and the ways in which people write them down.
import { SeededChoices } from "../../tools/machine/choices.ts";

export const TEXTBOOK = `      Allocation   Max     Available
      A B C        A B C   A B C
P0    0 1 0        7 5 3   3 3 2
P1    2 0 0        3 2 2
P2    3 0 2        9 0 2
P3    2 1 1        2 2 2
P4    0 0 2        4 3 3
`;

export function dice(seed) {
  const choices = new SeededChoices(seed);
  const below = (count) => choices.choose(count);
  const list = (length, make) => Array.from({ length }, (_, index) => make(index));
  const shuffled = (items) => {
    const rest = [...items];
    return list(items.length, () => rest.splice(below(rest.length), 1)[0]);
  };
  return { below, list, shuffled, pick: (items) => items[below(items.length)] };
}

export function randomState({ below, list }, most = 4) {
  const [processes, types] = [1 + below(5), 1 + below(4)];
  const matrix = () => list(processes, () => list(types, () => below(most)));
  return { allocation: matrix(), need: matrix(), available: list(types, () => below(most + 1)) };
}

export function sum(rows) {
  return rows.reduce((left, right) => left.map((count, type) => count + right[type]));
}

const STYLES = [
  (cells) => cells.filter((cell) => cell !== "").join("  "),
  (cells) => cells.join("\t"),
  (cells) => cells.join(","),
  (cells) => cells.join("; "),
  (cells) => cells.map((cell) => `"${cell}"`).join(","),
  (cells) => `| ${cells.join(" | ")} |`,
];
const TITLES = [
  "Homework 3",
  "# Banker's algorithm",
  "Resource allocation at time T0",
  "CS 162, week 5: deadlock",
];

/** A text for `state`, in a layout picked at random, and the kind of problem that it poses. */
export function writtenDown({ allocation, need, available }, { below, pick, shuffled, list }) {
  const max = allocation.map((held, process) => sum([held, need[process]]));
  const total = sum([available, ...allocation]);
  const demand = pick([
    ["Max", max],
    ["Maximum need", max],
    ["Need", need],
    ["REQUEST", need],
  ]);
  const isPossible =
    demand[0] === "REQUEST" || max.every((row) => row.every((count, type) => count <= total[type]));
  const supply = isPossible && below(2) ? ["Total", [total]] : [pick(["Available", "free"]), [available]];
  const parts = shuffled([[pick(["Allocation", "alloc"]), allocation], demand, supply]);

  const names = pick([null, ["A", "B", "C", "D"], ["cpu", "tape", "R3", "disk"]])?.slice(0, available.length);
  const labels = pick([null, list(5, (row) => `P${row}`), ["ann", "bob", "cy", "di", "ed"]]);
  const lead = (cell) => (labels === null ? [] : [cell]);
  const isFlat = names !== undefined && below(3) === 0;
  const grid = (chosen) => {
    // Named columns may come in any order. Allocation's is the one that they are read back in.
    const types = [...available.keys()];
    const orders = chosen.map(([, rows]) =>
      names === undefined || rows === allocation ? types : shuffled(types),
    );
    const across = (cell) =>
      chosen.flatMap((part, index) => orders[index].map((type, place) => cell(part, type, place)));
    const heading = ([text], type, place) => (isFlat ? `${text} ${names[type]}` : place === 0 ? text : "");
    const hasMatrix = chosen.some((part) => part !== supply);
    return [
      [...lead(hasMatrix ? pick(["", "Process"]) : ""), ...across(heading)],
      ...(names === undefined || isFlat ? [] : [[...lead(""), ...across((_, type) => names[type])]]),
      ...list(hasMatrix ? allocation.length : 1, (row) => [
        ...lead(hasMatrix ? labels?.[row] : ""),
        ...across(([, rows], type) => rows[row]?.[type] ?? ""),
      ]),
    ];
  };
  const groups = pick([[parts], parts.map((part) => [part]), [parts.slice(0, 2), parts.slice(2)]]);
  const style = pick(STYLES);
  const lines = groups
    .flatMap(grid)
    .flatMap((cells) => (below(5) === 0 ? [cells, cells.map(() => "")] : [cells]));
  const text = [...(below(2) ? [pick(TITLES)] : []), ...lines.map(style)].join(pick(["\n", "\r\n", "\r"]));
  return { text: pick(["", "\ufeff"]) + text, kind: demand[0] === "REQUEST" ? "detection" : "avoidance" };
}
