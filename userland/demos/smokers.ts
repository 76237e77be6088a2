// The cigarette smokers. A cigarette takes tobacco, paper and a match, and each smoker has just one of them. An agent
// lays out two, and waits until the smoker who has the third has smoked. If smokers pick things up one at a time, two
// can get one each, and then all wait for ever. Parnas's remedy is a pusher for each item, who only notes that it is
// there. The pusher who notes the second knows which smoker to wake.
import { assert, choose, Mutex, print, Semaphore, sleep, spawn, withLock } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant, rounds } = chooseVariant({
  name: "smokers",
  summary: "An agent lays out two of three items, and the smoker with the third needs both.",
  variants: {
    grab: "each smoker takes one item, and waits for the other",
    pushers: "helpers see what is there, and wake the right smoker",
  },
  options: { rounds: { help: "pairs that the agent lays out", usual: 1, most: 1000 } },
});

const ITEMS = ["tobacco", "paper", "match"];
const othersThan = (item: number): number[] => [(item + 1) % 3, (item + 2) % 3];

const laidOut = ITEMS.map((name) => new Semaphore(0, { name }));
const smoked = new Semaphore(0, { name: "smoked" });
const maySmoke = ITEMS.map((name) => new Semaphore(0, { name: `maySmoke.${name}` }));
/** Guards `noted`, which is the first item of a pair while the second has yet to be seen. */
const table = new Mutex({ name: "table" });
let noted: number | null = null;
let missing = 0;

function pusher(item: number): void {
  for (;;) {
    laidOut[item].wait();
    withLock(table, () => {
      // The three items' numbers add up to 3, which gives the one that is not there.
      if (noted !== null) maySmoke[3 - noted - item].post();
      noted = noted === null ? item : null;
    });
  }
}

function smoker(own: number): void {
  for (;;) {
    if (variant === "pushers") maySmoke[own].wait();
    else {
      const [first, second] = othersThan(own);
      laidOut[first].wait();
      print(`the smoker with ${ITEMS[own]} takes the ${ITEMS[first]}`);
      sleep(2); // Stands for a preemption at the worst moment.
      laidOut[second].wait();
    }
    assert(own === missing, "the wrong smoker smokes");
    print(`the smoker with ${ITEMS[own]} smokes`);
    smoked.post();
  }
}

// Smokers and pushers never end, so they are daemons. Main is the agent.
for (const [item, name] of ITEMS.entries()) {
  spawn(() => smoker(item), { name: `has-${name}`, daemon: true });
  if (variant === "pushers") spawn(() => pusher(item), { name: `pushes-${name}`, daemon: true });
}
for (let round = 0; round < rounds; round++) {
  missing = choose(3);
  const pair = othersThan(missing);
  print(`the agent lays out ${pair.map((item) => ITEMS[item]).join(" and ")}`);
  for (const item of pair) laidOut[item].post();
  smoked.wait();
}
