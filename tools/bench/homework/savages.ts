// Dining savages. Whoever finds the pot empty wakes the cook, who never ends, so main exits.
// Arguments: right or wrong, savages (5). Wrong: the savage does not wait for the pot to be filled.
import { argv, assert, exit, print, Semaphore, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const SAVAGES = Number(argv[1] ?? 5);
const POT = 3;
const MEALS = 2;
const mutex = new Semaphore(1);
const emptyPot = new Semaphore(0);
const fullPot = new Semaphore(0);
const potLock = new Semaphore(1);
let servings = 0;
let inPot = 0;

function cook(): void {
  for (;;) {
    emptyPot.wait();
    potLock.wait();
    assert(inPot === 0, "the cook fills a pot that is not empty");
    inPot = POT;
    potLock.post();
    fullPot.post();
  }
}

function savage(id: number): void {
  for (let meal = 0; meal < MEALS; meal++) {
    mutex.wait();
    if (servings === 0) {
      emptyPot.post();
      if (!isWrong) fullPot.wait();
      servings = POT;
    }
    servings--;
    potLock.wait();
    assert(inPot-- > 0, "a savage takes from an empty pot");
    potLock.post();
    mutex.post();
    print("savage", id, "eats");
  }
}

spawn(cook, { name: "cook" });
const savages = Array.from({ length: SAVAGES }, (_, id) => spawn(() => savage(id), { name: `savage${id}` }));
for (const thread of savages) thread.join();
exit(0);
