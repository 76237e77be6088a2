// A one-lane bridge, as a monitor. Cars cross back and forth for ever, and the directions take turns.
// Arguments: right or wrong, cars (4). Wrong: a car defers to waiting traffic even when it is its own turn.
import { argv, assert, Cond, Mutex, progress, spawn } from "sojourn";

const isWrong = argv[0] === "wrong";
const CARS = Number(argv[1] ?? 4);
const mutex = new Mutex();
const mayGo = [new Cond(), new Cond()];
const crossing = [0, 0];
const waiting = [0, 0];
let turn = 0;

function arrive(way: number): void {
  mutex.lock();
  waiting[way]++;
  while (crossing[1 - way] > 0 || (waiting[1 - way] > 0 && (isWrong || turn !== way))) mayGo[way].wait(mutex);
  waiting[way]--;
  crossing[way]++;
  assert(crossing[1 - way] === 0, "cars meet head on");
  mutex.unlock();
}

function depart(way: number): void {
  mutex.lock();
  crossing[way]--;
  turn = 1 - way;
  if (crossing[way] === 0) mayGo[1 - way].broadcast();
  mutex.unlock();
}

function drive(way: number): void {
  for (; ; way = 1 - way) {
    arrive(way);
    progress();
    depart(way);
  }
}

for (let car = 0; car < CARS; car++) spawn(() => drive(car % 2), { name: `car${car}` });
