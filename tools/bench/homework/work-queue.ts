// A pool of workers takes jobs from one channel and sends results down another. A null tells a worker to stop.
// Arguments: right or wrong, workers (4). Wrong: both ends of a channel share one condition.
import { argv, assert, Cond, Mutex, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const WORKERS = Number(argv[1] ?? 4);
const JOBS = WORKERS + 2;

class Channel<T> {
  private readonly mutex = new Mutex();
  private readonly notFull = new Cond();
  private readonly notEmpty = isWrong ? this.notFull : new Cond();
  private readonly items: T[] = [];

  constructor(private readonly capacity: number) {}

  send(item: T): void {
    this.mutex.lock();
    while (this.items.length === this.capacity) this.notFull.wait(this.mutex);
    this.items.push(item);
    this.notEmpty.signal();
    this.mutex.unlock();
  }

  receive(): T {
    this.mutex.lock();
    while (this.items.length === 0) this.notEmpty.wait(this.mutex);
    const item = this.items.shift() as T;
    this.notFull.signal();
    this.mutex.unlock();
    return item;
  }
}

const jobs = new Channel<number | null>(1);
const results = new Channel<number>(2);

function worker(): void {
  for (let job = jobs.receive(); job !== null; job = jobs.receive()) results.send(2 * job);
}

for (let i = 0; i < WORKERS; i++) spawn(worker, { name: `worker${i}` });
spawn(
  () => {
    for (let job = 1; job <= JOBS; job++) jobs.send(job);
    for (let i = 0; i < WORKERS; i++) jobs.send(null);
  },
  { name: "boss" },
);
let sum = 0;
for (let i = 0; i < JOBS; i++) sum += results.receive();
assert(sum === JOBS * (JOBS + 1), "a result was lost");
