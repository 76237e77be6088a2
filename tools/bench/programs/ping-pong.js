// Two threads take turns through two semaphores.
import { argv, Semaphore, spawn } from "sojourn";

const rounds = Number(argv[0]);
const [ping, pong] = [new Semaphore(0), new Semaphore(0)];
spawn(() => {
  for (let round = 0; round < rounds; round++) {
    ping.wait();
    pong.post();
  }
});
for (let round = 0; round < rounds; round++) {
  ping.post();
  pong.wait();
}
console.log(rounds);
