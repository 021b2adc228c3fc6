function share(total, people) {
  if (people === 0) throw new RangeError("Nobody is left to pay");
  return total / people;
}

console.log(share(90, 3));
share(90, 0);
