/** Binary values, read through the engine's own accessors so that a subclass cannot interfere. */

function read<Value>(prototype: object, key: string, value: object): Value {
  return Reflect.get(prototype, key, value);
}

/** A view of all the bytes of a buffer, typed array or `DataView`. A detached one has none. */
export function viewBytes(value: object): Uint8Array {
  try {
    if (!ArrayBuffer.isView(value)) {
      // `DataView` accepts nothing but a real buffer, where `Uint8Array` would iterate an impostor.
      return new Uint8Array(new DataView(value as ArrayBuffer).buffer);
    }
    const typed: object = Object.getPrototypeOf(Uint8Array.prototype);
    const prototype = Reflect.get(typed, Symbol.toStringTag, value) ? typed : DataView.prototype;
    return new Uint8Array(
      read<ArrayBuffer>(prototype, "buffer", value),
      read<number>(prototype, "byteOffset", value),
      read<number>(prototype, "byteLength", value),
    );
  } catch {
    return new Uint8Array(0);
  }
}

/** The number of elements of a typed array. */
export function typedLength(value: object): number {
  return read(Object.getPrototypeOf(Uint8Array.prototype), "length", value);
}

/** One character for each byte. */
export function latin1(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += 2048) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + 2048));
  }
  return text;
}
