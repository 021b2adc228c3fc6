import { Debug } from "@x/debug";
import * as shapes from "./shapes/all.cjs";
import { area, loadedWith, scale, unit } from "./shapes/index.cjs";

console.log(`${area({ side: 2 }) * scale} ${unit}`, loadedWith, Object.keys(shapes).join());
try {
  area(null);
} catch (error) {
  Debug.debugException(error);
}
