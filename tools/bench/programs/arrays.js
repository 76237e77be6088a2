// Indexing and the common methods: a sieve, then filter, map, sort and reduce.
function primesBelow(bound) {
  const composite = new Array(bound).fill(false);
  const primes = [];
  for (let value = 2; value < bound; value++) {
    if (composite[value]) continue;
    primes.push(value);
    for (let multiple = value * 2; multiple < bound; multiple += value) composite[multiple] = true;
  }
  return primes;
}

let total = 0;
for (let round = 0; round < 40; round++) {
  total += primesBelow(200_000)
    .filter((prime) => prime % 4 === 1)
    .map((prime) => (prime * 7919) % 10_007)
    .sort((left, right) => left - right)
    .reduce((sum, value, index) => (sum + value * index) % 1_000_003, 0);
}
console.log(total);
