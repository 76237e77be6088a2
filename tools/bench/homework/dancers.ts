// Leaders and followers pair off, and one pair dances at a time.
// Arguments: right or wrong, pairs (5). Wrong: the leader leaves the floor without waiting for the follower.
import { Atomic, argv, assert, Semaphore, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const PAIRS = Number(argv[1] ?? 5);
const mutex = new Semaphore(1);
const leaderQueue = new Semaphore(0);
const followerQueue = new Semaphore(0);
const rendezvous = new Semaphore(0);
/** Leaders who have danced, less followers who have. */
const lead = new Atomic(0);
let leaders = 0;
let followers = 0;

function dance(step: number): void {
  assert(Math.abs(lead.fetchAndAdd(step) + step) <= 1, "a dancer has no partner");
}

function leader(): void {
  mutex.wait();
  if (followers > 0) {
    followers--;
    followerQueue.post();
  } else {
    leaders++;
    mutex.post();
    leaderQueue.wait();
  }
  dance(1);
  if (!isWrong) rendezvous.wait();
  mutex.post();
}

function follower(): void {
  mutex.wait();
  if (leaders > 0) {
    leaders--;
    leaderQueue.post();
  } else {
    followers++;
    mutex.post();
    followerQueue.wait();
  }
  dance(-1);
  rendezvous.post();
}

for (let i = 0; i < PAIRS; i++) {
  spawn(leader, { name: `leader${i}` });
  spawn(follower, { name: `follower${i}` });
}
