// Who runs after a signal? In Hoare's monitor the woken thread does, at once, so what it waited for still holds
// and `if` is enough. In Mesa's, as in pthreads and Java, the signaller goes on, and the woken thread queues for
// the monitor behind any newcomer. There a signal is only a hint, and the wait belongs in a `while` loop.
import { assert, HoareMonitor, MesaMonitor, type Monitor, print, spawn, spawnTeam, work } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant, customers } = chooseVariant({
  name: "monitor",
  summary: "Who runs after a signal: the woken thread, or a newcomer?",
  variants: {
    "mesa-if": "the signaller goes on, and the waiter does not test again",
    "hoare-if": "the waiter runs at once, and need not test again",
    "mesa-while": "the signaller goes on, and the waiter tests again",
  },
  options: { customers: { help: "threads that each want a loaf", usual: 2, most: 60 } },
});

const shop: Monitor =
  variant === "hoare-if" ? new HoareMonitor({ name: "shop" }) : new MesaMonitor({ name: "shop" });
const baked = shop.newCondition("baked");
/** Guarded by `shop`. */
let loaves = 0;

function awaitLoaf(name: string): void {
  print(`${name} finds no loaf, and waits`);
  baked.wait();
  print(`${name} wakes`);
}

function buy(name: string, number: number): void {
  work(4 * (number - 1));
  shop.lock();
  if (variant === "mesa-while") while (loaves === 0) awaitLoaf(name);
  else if (loaves === 0) awaitLoaf(name);
  assert(loaves > 0, `${name} was woken for a loaf, but it is gone`);
  loaves--;
  print(`${name} takes a loaf`);
  shop.unlock();
}

function bake(): void {
  for (let left = customers; left > 0; left--) {
    work(2);
    shop.lock();
    work(4); // The next customer comes to the door meanwhile.
    loaves++;
    print("baker puts out a loaf, and signals");
    baked.signal();
    print("baker leaves the shop");
    shop.unlock();
  }
}

spawnTeam("customer", customers, buy);
spawn(bake, { name: "baker" });
