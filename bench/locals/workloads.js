// The code that locals_bench.ts times, as it is and rewritten.

function fibonacci(n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

export function recursion() {
  return fibonacci(22);
}

class Vector {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }

  plus(other) {
    return new Vector(this.x + other.x, this.y + other.y);
  }

  length() {
    const { x, y } = this;
    return Math.sqrt(x * x + y * y);
  }
}

const VECTORS = Array.from({ length: 2000 }, (_, index) => new Vector(index % 17, index % 31));

export function methodsAndCallbacks() {
  const shift = new Vector(1, 2);
  return VECTORS.map((vector) => vector.plus(shift))
    .filter((vector) => vector.length() > 9)
    .reduce((sum, vector) => sum + vector.length(), 0);
}

const SIZE = 48;
const MATRIX = Float64Array.from({ length: SIZE * SIZE }, (_, index) => index % 7 / 3);
const PRODUCT = new Float64Array(SIZE * SIZE);

export function matrixProduct() {
  for (let row = 0; row < SIZE; row++) {
    for (let column = 0; column < SIZE; column++) {
      let sum = 0;
      for (let k = 0; k < SIZE; k++) sum += MATRIX[row * SIZE + k] * MATRIX[k * SIZE + column];
      PRODUCT[row * SIZE + column] = sum;
    }
  }
  return PRODUCT;
}

const TEXT = "It was a dark and stormy night, 1830. ".repeat(500);

export function scanText() {
  let hash = 0, words = 0;
  for (let index = 0; index < TEXT.length; index++) {
    const code = TEXT.charCodeAt(index);
    if (code === 32) words++;
    else if (code > 64) hash = Math.imul(hash, 31) + code | 0;
  }
  return hash + words;
}

async function step(value) {
  const next = await value;
  return next + 1;
}

export async function awaits() {
  let total = 0;
  for (let turn = 0; turn < 1000; turn++) total = await step(total);
  return total;
}

function fifth(order, count) {
  const left = order.stock - count;
  if (left < 0) throw new RangeError("out of stock");
  return left;
}

function fourth(order, count) {
  const left = fifth(order, count + 1);
  return left;
}

function third(order, count) {
  const left = fourth(order, count + 1);
  return left;
}

function second(order, count) {
  const left = third(order, count + 1);
  return left;
}

function first(order, count) {
  const left = second(order, count + 1);
  return left;
}

export function throws(times) {
  let last;
  for (let count = 0; count < times; count++) {
    try {
      first({ stock: 0 }, count);
    } catch (error) {
      last = error;
    }
  }
  return last;
}
