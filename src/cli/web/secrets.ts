import { createHash, randomBytes, timingSafeEqual } from "node:crypto";

const digest = (text: string): Uint8Array => createHash("sha256").update(text).digest();

/** 192 random bits, fit for an address. */
export function newSecret(): string {
  return randomBytes(24).toString("hex");
}

/** Compares in constant time. Digests have one length, whatever was given. */
export function isSecret(given: string, secret: string): boolean {
  return timingSafeEqual(digest(given), digest(secret));
}
