// Threads that compute and share nothing. Arguments: how many, and the rounds of each.
import { argv, spawn } from "sojourn";

const [threads, rounds] = argv.map(Number);
const mix = (value, round) => (value * 31 + round) | 0;

for (let thread = 0; thread < threads; thread++) {
  spawn(() => {
    const cells = [0, 0, 0, 0];
    for (let round = 0; round < rounds; round++) cells[round & 3] = mix(cells[round & 3], round);
  });
}
