exports.unit = "cm";
Object.defineProperty(exports, "scale", { enumerable: true, value: 10 });
exports.loadedWith = [typeof require.cache, typeof require.extensions].join();
