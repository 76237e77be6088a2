// Little but calls.
function fibonacci(index) {
  return index < 2 ? index : fibonacci(index - 1) + fibonacci(index - 2);
}

console.log(fibonacci(36));
