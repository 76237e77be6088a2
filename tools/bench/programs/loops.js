// Integer arithmetic in nested loops: the primes below a bound, by trial division.
function countPrimes(bound) {
  let count = 0;
  for (let candidate = 2; candidate < bound; candidate++) {
    let prime = true;
    for (let divisor = 2; prime && divisor * divisor <= candidate; divisor++)
      prime = candidate % divisor !== 0;
    if (prime) count++;
  }
  return count;
}

console.log(countPrimes(1_000_000));
