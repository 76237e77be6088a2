// A worker computes matrices, and hands each to a reader through one slot. A mutex keeps them from using the
// slot at the same time, but says nothing of order: the worker can overwrite a matrix that was never read, and
// the reader can come before there is one. Order needs a signal each way.
import { assert, Mutex, print, Semaphore, spawn, work } from "sojourn";
import { chooseVariant } from "../common/variants.ts";

const { variant, matrices } = chooseVariant({
  name: "matrix",
  summary: "A worker hands matrices to a reader through one slot.",
  variants: {
    "no-signal": "a mutex round the slot, and nothing else",
    signal: "semaphores say when the slot is full, and when it is empty",
  },
  options: { matrices: { help: "powers of the matrix to hand over", usual: 2, most: 70 } },
});

type Matrix = readonly (readonly number[])[];

/** Its powers hold the Fibonacci numbers. */
const M: Matrix = [
  [1, 1],
  [1, 0],
];

function timesM(matrix: Matrix): Matrix {
  return matrix.map(([left, right]) => [left + right, left]);
}

const mutex = new Mutex({ name: "mutex" });
const empty = new Semaphore(1, { name: "empty" });
const full = new Semaphore(0, { name: "full" });
let slot = M;
/** Which power the slot holds, or 0 before the first. */
let slotPower = 0;

function worker(): void {
  for (let power = 1, matrix = M; power <= matrices; power++, matrix = timesM(matrix)) {
    work(1);
    if (variant === "signal") empty.wait();
    mutex.lock();
    slot = matrix;
    slotPower = power;
    print(`worker stores M^${power}`);
    mutex.unlock();
    if (variant === "signal") full.post();
  }
}

function reader(): void {
  for (let power = 1; power <= matrices; power++) {
    work(2);
    if (variant === "signal") full.wait();
    mutex.lock();
    assert(slotPower >= power, `the reader wants M^${power}, which is not there yet`);
    assert(slotPower <= power, `M^${power} was overwritten before it was read`);
    print(`reader reads M^${power} = ${JSON.stringify(slot)}`);
    mutex.unlock();
    if (variant === "signal") empty.post();
  }
}

spawn(worker, { name: "worker" });
spawn(reader, { name: "reader" });
