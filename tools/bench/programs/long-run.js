// Ten million steps that change arrays and objects, for the debugger to go back in.
const counts = new Array(1000).fill(0);
const totals = { even: 0, odd: 0 };

function count(value) {
  counts[value % 1000]++;
  if (value % 2 === 0) totals.even += value;
  else totals.odd += value;
}

function finish() {
  console.log(totals.even - totals.odd);
}

for (let value = 0; value < 1_700_000; value++) count(value);
finish();
