// Lets a run with no terminal be saved when a signal ends it.
//
// Node hears a signal only in the main thread, and only while that is idle. A machine never is: it even waits for
// its input inside an instruction. So the command runs again in a worker, for which the main thread listens and reads.
import { read } from "node:fs";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import type { ReadMore } from "../system/input.ts";
import type { Boot } from "../system/system.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** A worker that has not heard of the signal by then is stuck writing to a pipe that nobody reads. */
const PATIENCE_MS = 5000;
const RETRY_MS = 2;

/** The shared memory is these words, and then the input that was last read. */
const Word = { inputLength: 0, isSignalled: 1, hasHeard: 2 } as const;
const WORDS = 4;
const INPUT_BYTES = 2 ** 16;
const NOT_YET = -1;

function viewsOf(memory: SharedArrayBuffer): { words: Int32Array; input: Uint8Array } {
  const words = new Int32Array(memory, 0, WORDS);
  return { words, input: new Uint8Array(memory, words.byteLength) };
}

/** In the main thread. It ends as the worker does, or after a signal, of that signal. A second signal is not caught. */
function supervise(): void {
  const memory = new SharedArrayBuffer(WORDS * Int32Array.BYTES_PER_ELEMENT + INPUT_BYTES);
  const { words, input } = viewsOf(memory);
  const worker = new Worker(process.argv[1], { argv: process.argv.slice(2), workerData: memory });
  const answer = (length: number): void => {
    Atomics.store(words, Word.inputLength, length);
    Atomics.notify(words, Word.inputLength);
  };
  const readInput = (): void =>
    read(0, input, 0, input.length, null, (error, length) => {
      if (error?.code === "EAGAIN") setTimeout(readInput, RETRY_MS);
      else answer(error ? 0 : length);
    });
  worker.on("message", readInput);

  let received: NodeJS.Signals | undefined;
  const onSignal = (signal: NodeJS.Signals): void => {
    received = signal;
    for (const other of SIGNALS) process.off(other, onSignal);
    Atomics.store(words, Word.isSignalled, 1);
    answer(0);
    setTimeout(() => Atomics.load(words, Word.hasHeard) || process.kill(process.pid, signal), PATIENCE_MS);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  worker.on("exit", (status) => (received ? process.kill(process.pid, received) : process.exit(status)));
}

/** How the worker makes its machine and reads its input. At a signal either ends the worker, whose "exit" event follows. */
export interface Supervised {
  heeding(boot: Boot): Boot;
  readonly readInput: ReadMore;
}

/** Undefined in the main thread, which has then started the worker and has nothing more to do. */
export function becomeSupervised(): Supervised | undefined {
  if (isMainThread) return void supervise();
  const { words, input } = viewsOf(workerData);
  const heed = (): void => {
    if (Atomics.load(words, Word.isSignalled) === 0) return;
    Atomics.store(words, Word.hasHeard, 1);
    process.exit();
  };
  return {
    // A machine asks what has arrived before each slice of its run.
    heeding: (boot) => (console) =>
      boot({
        ...console,
        arrivals() {
          heed();
          return console.arrivals();
        },
      }),
    readInput(): Uint8Array {
      Atomics.store(words, Word.inputLength, NOT_YET);
      heed();
      parentPort?.postMessage("read");
      Atomics.wait(words, Word.inputLength, NOT_YET);
      heed();
      return input.slice(0, Atomics.load(words, Word.inputLength));
    },
  };
}
