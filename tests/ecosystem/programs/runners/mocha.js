import assert from "node:assert";

function charge(cents) {
  const fee = cents + 30;
  throw new RangeError(`declined ${fee}`);
}

describe("shop", function () {
  it("sync", () => charge(1));
  it("async", async () => charge(await 2));
  it("done", (done) => void setTimeout(() => done(new Error("late"))));
  it("one line", () => assert(1 > 2));
  it("passes with done", (done) => done());
  it("keeps its text", function () {
    assert.match(this.test.body, /^function \(\) \{\n +assert\.match/);
  });
  it("skips", function () {
    this.skip();
  });
  it("skips later", async function () {
    await null;
    this.skip();
  });
  let tries = 0;
  it("flaky", function () {
    this.retries(2);
    if (++tries < 3) charge(3);
  });
  it("hopeless", function () {
    this.retries(2);
    charge(4);
  });
  describe("hooked", () => {
    beforeEach(() => charge(5));
    it("never", () => {});
  });
});
