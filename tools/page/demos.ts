// The commands that have a button.

export const DEMOS = [
  { name: "Pathfinder", command: "pathfinder" },
  { name: "Pathfinder, slowly", command: "pathfinder --live" },
  { name: "Philosophers", command: "philosophers naive" },
  { name: "Bounded buffer", command: "prodcons two-conds" },
  { name: "Two locks", command: "two-locks opposite" },
  { name: "Counters", command: "measure counters" },
  { name: "More…", command: "demos" },
];
