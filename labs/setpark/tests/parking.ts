// The three system calls.

import { between, expectThat, expectToTake, settle, spawnAcross, times, watch } from "sojourn:test";
import { gettid, park, Semaphore, setpark, sleep, spawn, unpark } from "sojourn";

function unparkFromElsewhere(): void {
  const id = gettid();
  spawn(() => unpark(id), { name: "waker" }).join();
}

/** Runs `before` and then `park` in a new thread. If that is to block, a later `unpark` must end it. */
function expectPark(blocks: boolean, when: string, before: () => void): void {
  const parker = watch("parker", () => {
    before();
    park();
  });
  sleep(between(40, 60));
  const [claim, seen] = blocks ? ["blocks", "it returned"] : ["returns at once", "it blocked"];
  expectThat(`park ${claim} ${when}`, parker.done() !== blocks, seen);
  unpark(parker.id);
  parker.join();
}

function announceAndUnpark(): void {
  setpark();
  unparkFromElsewhere();
}

export function early(): void {
  expectPark(false, "after setpark and unpark", announceAndUnpark);
  expectPark(true, "after setpark alone", setpark);
}

export function unannounced(): void {
  expectPark(true, "after an unpark with no setpark", unparkFromElsewhere);
  expectPark(true, "after unpark and then setpark", () => {
    unparkFromElsewhere();
    setpark();
  });
  expectPark(false, "after setpark and unpark", announceAndUnpark);
}

export function usedUp(): void {
  expectPark(true, "a second time, after one setpark and several unparks", () => {
    setpark();
    times(between(2, 4), unparkFromElsewhere);
    park();
  });
  expectPark(true, "after an unpark whose setpark was for an earlier park, which blocked", () => {
    const id = gettid();
    spawn(() => {
      settle();
      unpark(id);
    });
    setpark();
    park();
    unparkFromElsewhere();
  });
}

export function twice(): void {
  expectPark(false, "after setpark, unpark and setpark again", () => {
    announceAndUnpark();
    setpark();
  });
}

export function ownThread(): void {
  announceAndUnpark();
  expectPark(true, "when only another thread has been announced and unparked", () => {});
  expectToTake("that thread's own park", 0, park);
}

export function otherWaits(): void {
  const ms = between(5, 15);
  const gate = new Semaphore(0);
  for (const wait of [(): unknown => sleep(ms), (): unknown => gate.timedWait(ms)]) {
    expectPark(false, "after an unpark that came during another kind of wait", () => {
      const id = gettid();
      setpark();
      spawn(() => {
        settle();
        unpark(id);
      });
      expectToTake("a wait during which unpark is called", ms, wait);
    });
  }
}

export function handshake(): void {
  const id = gettid();
  setpark();
  spawnAcross("waker", () => unpark(id));
  park();
}
