// What the tests of `tasks` share.
import { root, runProgram } from "../support/machine.ts";

export const IDEAL = { sched: "fixed", clock: "ideal", cores: 1 };

/** Runs `tasks` with `words`. A `table` is given to it as standard input. */
export function runTasks(words, { table, ...options } = {}) {
  const argv = [...(table === undefined ? [] : ["-"]), ...words.split(" ").filter(Boolean)];
  return runProgram("tasks", { ...IDEAL, directory: root, argv, input: table, ...options });
}

export function figures(words, options = {}) {
  const { stdout, stderr } = runTasks(`${words} --json`, options);
  if (stdout === "") throw new Error(stderr);
  return JSON.parse(stdout).tasks;
}

export const column = (tasks, field) => tasks.map((task) => task[field]);
