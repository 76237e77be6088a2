// A second opinion on `tasks`: the textbook's schedule, worked out a millisecond at a time. It shares no code with
// the kernel or the command. There are no queues and no wake-ups: who may run is decided afresh at every step.

/** A body is a list of lengths and of `[lock, body]` pairs. This makes it one entry for each step. */
function flatten(body) {
  return body.flatMap((part) =>
    typeof part === "number"
      ? Array(part).fill("work")
      : [{ lock: part[0] }, ...flatten(part[1]), { unlock: part[0] }],
  );
}

/** Priorities must differ, and under `edf` so must all absolute deadlines. */
export function simulate(set, { protocol, sched, until }) {
  const tasks = set.map((task) => ({
    ...task,
    steps: flatten(task.body),
    release: task.offset,
    isActive: false,
    next: 0,
    hasAsked: false,
    finishes: [],
    blocking: { direct: 0, "push-through": 0, ceiling: 0, unbounded: 0 },
  }));
  // Under edf a raised priority would keep nobody off the core, so both ceiling protocols refuse locks.
  const keepsOut = protocol === "pcp" || (protocol === "ceiling" && sched === "edf");
  const holders = new Map();
  const ceiling = (lock) =>
    Math.max(
      ...tasks
        .filter(({ steps }) => steps.some((step) => step.lock === lock))
        .map(({ priority }) => priority),
    );
  const own = (task) => (sched === "edf" ? -(task.release + task.deadline) : task.priority);

  /** The lock that stands in the way of a task that has asked for one. */
  function obstacle(task) {
    if (!task.hasAsked) return undefined;
    const wanted = task.steps[task.next].lock;
    if (!keepsOut) return holders.has(wanted) ? wanted : undefined;
    const others = [...holders.keys()].filter(
      (lock) => holders.get(lock) !== task && ceiling(lock) >= task.priority,
    );
    return others.sort((one, other) => ceiling(other) - ceiling(one))[0];
  }

  function chainFrom(task) {
    const chain = [task];
    for (
      let next = holders.get(obstacle(task));
      next && !chain.includes(next);
      next = holders.get(obstacle(next))
    )
      chain.push(next);
    return chain;
  }

  function urgency(task) {
    if (protocol === "none") return own(task);
    if (protocol === "inherit" || keepsOut)
      return Math.max(...tasks.filter((other) => chainFrom(other).includes(task)).map(own));
    // The half keeps a holder ahead of the task whose priority the ceiling is.
    return Math.max(
      own(task),
      ...[...holders].filter(([, holder]) => holder === task).map(([lock]) => ceiling(lock) + 0.5),
    );
  }

  /** Takes the steps that need no time, and returns the task that has work to do next. With `only`, just that one's. */
  function settle(time, only = undefined) {
    for (;;) {
      const able = tasks.filter((task) => task.isActive && obstacle(task) === undefined);
      const [task] = able.sort((one, other) => urgency(other) - urgency(one));
      const step = task?.steps[task.next];
      if (task === undefined || step === "work" || (only ?? task) !== task) return task;
      if (step === undefined) {
        task.next = 0;
        task.release += task.period ?? Infinity;
        task.isActive = task.release <= time && task.release < until;
      } else if (step.unlock !== undefined) {
        holders.delete(step.unlock);
        task.next++;
      } else {
        if (task.hasAsked) {
          holders.set(step.lock, task);
          task.next++;
        }
        task.hasAsked = !task.hasAsked;
      }
    }
  }

  function kindOfBlocking(task, running) {
    const chain = chainFrom(task);
    if (chain.length > 1 && chain.at(-1) === running)
      return holders.has(task.steps[task.next].lock) ? "direct" : "ceiling";
    if (protocol === "none") return "unbounded";
    return protocol === "inherit" || keepsOut ? "push-through" : "ceiling";
  }

  for (let time = 0, running = undefined; ; time++) {
    // The task that was running goes on before any release of this instant, for as long as it keeps the core.
    if (running !== undefined) settle(time, running);
    for (const task of tasks) if (task.release === time && time < until) task.isActive = true;
    running = settle(time);
    if (running === undefined) {
      if (time >= until) break;
      continue;
    }
    for (const task of tasks)
      if (task.isActive && own(task) > own(running)) task.blocking[kindOfBlocking(task, running)]++;
    if (running.next++ === running.steps.lastIndexOf("work")) running.finishes.push(time + 1);
  }
  return { tasks, isDeadlocked: tasks.some(({ isActive }) => isActive) };
}
