// Searchers run with anyone but a deleter, inserters one at a time, and a deleter alone.
// Arguments: right or wrong, searchers (3). Wrong: the deleter does not wait for inserters.
import { Atomic, argv, assert, Semaphore, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const SEARCHERS = Number(argv[1] ?? 3);
const OTHERS = Math.max(1, SEARCHERS - 1);

class Lightswitch {
  private readonly mutex = new Semaphore(1);
  private count = 0;

  constructor(private readonly room: Semaphore) {}

  enter(): void {
    this.mutex.wait();
    if (++this.count === 1) this.room.wait();
    this.mutex.post();
  }

  leave(): void {
    this.mutex.wait();
    if (--this.count === 0) this.room.post();
    this.mutex.post();
  }
}

const noSearcher = new Semaphore(1);
const noInserter = new Semaphore(1);
const insertMutex = new Semaphore(1);
const searchSwitch = new Lightswitch(noSearcher);
const insertSwitch = new Lightswitch(noInserter);
const inserting = new Atomic(0);
const deleting = new Atomic(0);

function search(): void {
  searchSwitch.enter();
  assert(deleting.load() === 0, "a search during a deletion");
  searchSwitch.leave();
}

function insert(): void {
  insertSwitch.enter();
  insertMutex.wait();
  assert(inserting.fetchAndAdd(1) === 0 && deleting.load() === 0, "an insertion during another change");
  inserting.fetchAndAdd(-1);
  insertMutex.post();
  insertSwitch.leave();
}

function remove(): void {
  noSearcher.wait();
  if (!isWrong) noInserter.wait();
  assert(deleting.fetchAndAdd(1) === 0, "two deletions at once");
  deleting.fetchAndAdd(-1);
  if (!isWrong) noInserter.post();
  noSearcher.post();
}

for (let i = 0; i < SEARCHERS; i++) spawn(search, { name: `searcher${i}` });
for (let i = 0; i < OTHERS; i++) {
  spawn(insert, { name: `inserter${i}` });
  spawn(remove, { name: `deleter${i}` });
}
