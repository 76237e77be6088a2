// Allocation, fields and methods: a binary search tree, built and walked many times.
class Tree {
  constructor(key) {
    this.key = key;
    this.left = null;
    this.right = null;
  }

  insert(key) {
    if (key < this.key) this.left = this.left === null ? new Tree(key) : this.left.insert(key);
    else this.right = this.right === null ? new Tree(key) : this.right.insert(key);
    return this;
  }

  sum() {
    return this.key + (this.left?.sum() ?? 0) + (this.right?.sum() ?? 0);
  }
}

let total = 0;
let random = 1;
for (let round = 0; round < 400; round++) {
  const tree = new Tree(32_768);
  for (let count = 0; count < 2000; count++) {
    random = (random * 75 + 74) % 65_537;
    tree.insert(random);
  }
  total += tree.sum();
}
console.log(total);
