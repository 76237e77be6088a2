// What starting up costs, which is taken off every other program's time.
console.log("started");
