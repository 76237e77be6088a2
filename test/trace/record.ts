// Runs a program on the real kernel and keeps its trace events.
import { buildTimeline } from "../../base/timeline/build.ts";
import { runSource } from "../support/machine.ts";

const IMPORTS = `import { Mutex, Semaphore, markTrace, setAffinity, setDeadline, setPriority, sleep, sleepUntil, spawn, spawnProcess, startWatchdog,
  waitProcess, work } from "sojourn";\n`;

export function program(body) {
  return IMPORTS + body;
}

export function record(body, options = {}) {
  const events = [];
  const report = runSource(program(body), { cores: 1, ...options, onEvent: (event) => events.push(event) });
  return { report, events, timeline: buildTimeline(events) };
}

/** low locks at 0 and needs 10 ms, high asks at 2, and medium has its work to do from 4. */
export function classic({ mutex = "", medium = 30, mediumOptions = "", lowOptions = "", high = "" } = {}) {
  return `
    setPriority(63);
    const lock = new Mutex({ name: "table", ${mutex} });
    spawn(() => { lock.lock(); work(10); lock.unlock(); }, { name: "low", priority: 10, ${lowOptions} });
    spawn(() => { sleep(4); work(${medium}); }, { name: "medium", priority: 20, ${mediumOptions} });
    spawn(() => { sleep(2); ${high || "lock.lock(); work(5); lock.unlock();"} }, { name: "high", priority: 30 });
  `;
}

/** Three jobs, released every 10 ms. The second is late. */
export function periodic(start = "setDeadline(release + 5); sleepUntil(release);") {
  return `for (const release of [10, 20, 30]) { ${start} work(release === 20 ? 7 : 2); }`;
}
