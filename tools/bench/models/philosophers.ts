// Philosophers eat once each. The last takes the forks in the other order.
import { argv, Mutex, spawn } from "sojourn";

const forks = Array.from({ length: Number(argv[0]) }, () => new Mutex());

for (const seat of forks.keys()) {
  const [one, other] = seat === forks.length - 1 ? [forks[0], forks[seat]] : [forks[seat], forks[seat + 1]];
  spawn(() => {
    one.lock();
    other.lock();
    other.unlock();
    one.unlock();
  });
}
