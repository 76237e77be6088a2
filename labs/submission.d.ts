// For the project's own type check only: "sojourn:submission" stands for the starters of all the homework at once.
export * from "./ferry/ferry.ts";
export * from "./queue/queue.ts";
export * from "./rwlock/rwlock.ts";
export * from "./water/water.ts";
