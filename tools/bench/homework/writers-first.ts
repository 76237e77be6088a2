// Readers and writers in a monitor, where a waiting writer keeps new readers out. All go on for ever.
// Arguments: right or wrong, readers (3). Wrong: the last reader out wakes readers instead of a writer.
import { argv, assert, Cond, Mutex, progress, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const READERS = Number(argv[1] ?? 3);
const WRITERS = Math.max(1, READERS - 1);
const mutex = new Mutex();
const mayRead = new Cond();
const mayWrite = new Cond();
let reading = 0;
let writing = 0;
let waitingWriters = 0;
let data = 0;

function reader(): void {
  for (;;) {
    mutex.lock();
    while (writing + waitingWriters > 0) mayRead.wait(mutex);
    reading++;
    mutex.unlock();
    assert(data === 0, "a reader sees half a write");
    progress();
    mutex.lock();
    if (--reading === 0) (isWrong ? mayRead : mayWrite).signal();
    mutex.unlock();
  }
}

function writer(): void {
  for (;;) {
    mutex.lock();
    waitingWriters++;
    while (reading + writing > 0) mayWrite.wait(mutex);
    waitingWriters--;
    writing++;
    mutex.unlock();
    data = 1;
    data = 0;
    progress();
    mutex.lock();
    writing--;
    if (waitingWriters > 0) mayWrite.signal();
    else mayRead.broadcast();
    mutex.unlock();
  }
}

for (let i = 0; i < READERS; i++) spawn(reader, { name: `reader${i}` });
for (let i = 0; i < WRITERS; i++) spawn(writer, { name: `writer${i}` });
