// A second opinion on `tasks`: the textbook's schedule, worked out a millisecond at a time. It shares no code with
// the kernel or the command. It has no queues, and keeps no priorities: who runs is decided afresh at every step.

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
    state: "asleep",
    next: 0,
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

  /** The lock that keeps `task` from having `wanted`, if any. */
  function refusal(task, wanted) {
    if (!keepsOut) return holders.has(wanted) ? wanted : undefined;
    const others = [...holders.keys()].filter(
      (lock) => holders.get(lock) !== task && ceiling(lock) >= task.priority,
    );
    return others.sort(
      (one, other) => ceiling(other) - ceiling(one) || Number(other === wanted) - Number(one === wanted),
    )[0];
  }

  /** The lock that a task waits for, while that is held. */
  const obstacle = (task) =>
    task.state === "waiting" && holders.has(task.awaited) ? task.awaited : undefined;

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

  const byUrgency = (one, other) => urgency(other) - urgency(one);

  function unlock(lock) {
    const waiters = tasks.filter((task) => obstacle(task) === lock).sort(byUrgency);
    for (const waiter of keepsOut ? waiters : waiters.slice(0, 1)) waiter.state = "woken";
    holders.delete(lock);
  }

  /** Takes one step that needs no time. False if the task's next step is work. */
  function takeStep(task, time) {
    const step = task.steps[task.next];
    if (task.state === "between jobs") task.state = task.release <= time ? "ready" : "asleep";
    else if (step === "work") return false;
    else if (step === undefined) {
      task.next = 0;
      task.release += task.period ?? Infinity;
      task.state = task.release < until ? "between jobs" : "asleep";
    } else if (step.unlock !== undefined) {
      unlock(step.unlock);
      task.next++;
    } else {
      task.state = "waiting";
      task.awaited = refusal(task, step.lock);
      if (task.awaited !== undefined) return true;
      holders.set(step.lock, task);
      task.state = "ready";
      task.next++;
    }
    return true;
  }

  function chosen() {
    return tasks.filter((task) => task.state !== "asleep" && obstacle(task) === undefined).sort(byUrgency)[0];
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
    // If it loses that to a waiter that it has woken, the waiter asks for its lock in the same move.
    while (running !== undefined && chosen() === running && takeStep(running, time));
    if (chosen()?.state === "woken") takeStep(chosen(), time);
    for (const task of tasks)
      if (task.state === "asleep" && task.release === time && time < until) task.state = "ready";
    for (running = chosen(); running !== undefined && takeStep(running, time); ) running = chosen();
    if (running === undefined) {
      if (time >= until) break;
      continue;
    }
    for (const task of tasks)
      if (task.state !== "asleep" && own(task) > own(running)) task.blocking[kindOfBlocking(task, running)]++;
    if (running.next++ === running.steps.lastIndexOf("work")) running.finishes.push(time + 1);
  }
  return { tasks, isDeadlocked: tasks.some(({ state }) => state !== "asleep") };
}
