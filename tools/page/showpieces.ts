// The commands that have a button of their own.

export const PATHFINDER = "pathfinder";

export const SHOWPIECES = [
  { name: "Pathfinder, slowly", command: "pathfinder --live" },
  { name: "Philosophers", command: "philosophers naive" },
  { name: "Bounded buffer", command: "prodcons two-conds" },
  { name: "Two locks", command: "two-locks opposite" },
  { name: "Counters", command: "measure counters" },
];
