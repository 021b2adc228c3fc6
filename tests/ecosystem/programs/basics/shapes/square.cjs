function area(square) {
  return square.side ** 2;
}

module.exports = { area };
