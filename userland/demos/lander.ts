// A lander that passes every test. `weather` is done before the other two tasks are due, so no run shows an
// inversion. But let `weather` be 19 ms late, and it holds the bus when `control` needs it, while `radio`
// keeps it off the core. `check --inversions` tries every timing, and finds that one.
import { Mutex, print, sleep, spawn, withLock, work } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant } = chooseVariant({
  name: "lander",
  summary: "Three tasks whose priority inversion no run happens to hit.",
  variants: {
    none: "a plain mutex: only the checker finds the inversion",
    inherit: "a mutex with priority inheritance",
    ceiling: "a mutex with a priority ceiling",
  },
  notes: "Try: sojourn check lander --inversions -- none",
});

const bus = new Mutex({ name: "bus", protocol: variant, ceiling: 30 });

function task(name: string, priority: number, due: number, job: () => void): void {
  const run = (): void => {
    sleep(due);
    job();
    print(`${name} is done`);
  };
  spawn(run, { name, priority });
}

task("weather", 10, 0, () => withLock(bus, () => work(2)));
task("radio", 20, 20, () => work(30));
task("control", 30, 40, () => withLock(bus, () => work(1)));
