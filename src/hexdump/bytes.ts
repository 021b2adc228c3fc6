/** What can be dumped: a buffer, any view of one, or a string as UTF-8. */
export type BinaryInput = ArrayBufferLike | ArrayBufferView | string;

type Getter<Value> = (this: unknown) => Value;

interface ViewGetters {
  buffer: Getter<ArrayBufferLike>;
  byteOffset: Getter<number>;
  byteLength: Getter<number>;
}

function getter<Value>(prototype: object, key: PropertyKey): Getter<Value> {
  return Object.getOwnPropertyDescriptor(prototype, key)!.get!;
}

function viewGetters(prototype: object): ViewGetters {
  return {
    buffer: getter(prototype, "buffer"),
    byteOffset: getter(prototype, "byteOffset"),
    byteLength: getter(prototype, "byteLength"),
  };
}

// The built-in getters read internal slots: they work across realms and run no code of the caller's.
const TYPED_ARRAY_PROTOTYPE: object = Object.getPrototypeOf(Uint8Array.prototype);
const TYPED_ARRAY: ViewGetters = viewGetters(TYPED_ARRAY_PROTOTYPE);
const DATA_VIEW: ViewGetters = viewGetters(DataView.prototype);
const typedArrayName: Getter<unknown> = getter(TYPED_ARRAY_PROTOTYPE, Symbol.toStringTag);

/**
 * The bytes of `input` as a plain `Uint8Array`, which shares the memory of a buffer or view.
 * A detached buffer, or a view that its buffer has shrunk away from, has no bytes.
 *
 * @param input A buffer, a view or a string.
 * @throws {TypeError} If `input` is anything else.
 */
export function toBytes(input: BinaryInput): Uint8Array {
  if (typedArrayName.call(input) !== undefined) return viewBytes(input, TYPED_ARRAY);
  if (typeof input === "string") return new TextEncoder().encode(input);
  if (ArrayBuffer.isView(input)) return dataViewBytes(input);
  const length = bufferLength(input, ArrayBuffer) ??
    bufferLength(input, globalThis.SharedArrayBuffer);
  if (length === undefined) {
    const given = input === null ? "null" : typeof input;
    throw new TypeError(
      `Cannot read bytes: expected an ArrayBuffer, a view of one or a string, got ${given}`,
    );
  }
  return length === 0 ? new Uint8Array(0) : new Uint8Array(input, 0, length);
}

function viewBytes(view: unknown, getters: ViewGetters): Uint8Array {
  const length = getters.byteLength.call(view);
  if (length === 0) return new Uint8Array(0);
  return new Uint8Array(getters.buffer.call(view), getters.byteOffset.call(view), length);
}

function dataViewBytes(view: ArrayBufferView): Uint8Array {
  try {
    return viewBytes(view, DATA_VIEW);
  } catch {
    // Where a detached typed array reports a length of 0, a DataView throws.
    return new Uint8Array(0);
  }
}

function bufferLength(value: unknown, kind: { prototype: object } | undefined): number | undefined {
  try {
    return kind && getter<number>(kind.prototype, "byteLength").call(value);
  } catch {
    return undefined;
  }
}
