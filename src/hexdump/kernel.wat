;; Formats whole rows of 16 bytes. After an edit, run `node scripts/build_kernel.mjs`.
;;
;; Every store is a full vector and may run up to 16 bytes past its column; the next store covers
;; the excess. The caller lays out the memory, except for the last 4 KiB.
(module
  (memory (export "memory") 4 4)

  ;; 256 swizzle patterns that turn 8 (first byte, continuation byte) pairs into UTF-8. Pattern n
  ;; keeps every first byte, and the continuation byte of pair i where bit i of n is set.
  (global $patterns i32 (i32.const 0x3F000))

  (start $build_patterns)
  (func $build_patterns (local $mask i32) (local $pair i32) (local $at i32)
    (loop $masks
      (local.set $at (i32.add (global.get $patterns) (i32.shl (local.get $mask) (i32.const 4))))
      (local.set $pair (i32.const 0))
      (loop $pairs
        ;; The two indices 2i and 2i + 1.
        (i32.store16 (local.get $at)
          (i32.add (i32.mul (local.get $pair) (i32.const 0x0202)) (i32.const 0x0100)))
        (local.set $at (i32.add (i32.add (local.get $at) (i32.const 1))
          (i32.and (i32.shr_u (local.get $mask) (local.get $pair)) (i32.const 1))))
        (local.set $pair (i32.add (local.get $pair) (i32.const 1)))
        (br_if $pairs (i32.lt_u (local.get $pair) (i32.const 8))))
      (local.set $mask (i32.add (local.get $mask) (i32.const 1)))
      (br_if $masks (i32.lt_u (local.get $mask) (i32.const 256)))))

  ;; Formats the bytes in [$from, $to), at least one row, at $at. Returns the end of the output.
  (func (export "rows")
    (param $from i32) (param $to i32) (param $at i32)
    (param $first_offset f64)
    (param $digits i32) ;; of an offset; 0 for no offset column
    (param $text i32)   ;; 0 none, 1 ASCII, 2 Latin-1, 3 Latin-1 as UTF-8
    (result i32)
    (local $offset v128) (local $last_digits v128) (local $hex v128) (local $nibble v128)
    (local $spaces v128) (local $bytes v128) (local $high v128) (local $low v128)
    (local $left v128) (local $right v128) (local $shown v128) (local $wide i32)

    (local.set $hex (v128.const i8x16 48 49 50 51 52 53 54 55 56 57 65 66 67 68 69 70))
    (local.set $nibble (i8x16.splat (i32.const 0x0F)))
    (local.set $spaces (i8x16.splat (i32.const 0x20)))
    (local.set $offset (i64x2.splat (i64.trunc_f64_u (local.get $first_offset))))
    ;; Nibbles $digits - 1 down to 0; the lanes after them are out of range and give zero.
    (local.set $last_digits (i8x16.sub (i8x16.splat (local.get $digits))
      (v128.const i8x16 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16)))

    (loop $rows
      (if (local.get $digits) (then
        (v128.store (local.get $at)
          (i8x16.swizzle (local.get $hex)
            (i8x16.swizzle
              (v128.and (local.get $nibble)
                (i8x16.shuffle 0 16 1 17 2 18 3 19 4 20 5 21 6 22 7 23
                  (local.get $offset) (i16x8.shr_u (local.get $offset) (i32.const 4))))
              (local.get $last_digits))))
        (local.set $at (i32.add (local.get $at) (local.get $digits)))
        (i32.store16 (local.get $at) (i32.const 0x2020))
        (local.set $at (i32.add (local.get $at) (i32.const 2)))
        (local.set $offset (i64x2.add (local.get $offset) (v128.const i64x2 16 16)))))

      ;; The digit pairs of bytes 0 to 7 ($left) and 8 to 15 ($right).
      (local.set $bytes (v128.load (local.get $from)))
      (local.set $high (i8x16.swizzle (local.get $hex)
        (v128.and (i16x8.shr_u (local.get $bytes) (i32.const 4)) (local.get $nibble))))
      (local.set $low (i8x16.swizzle (local.get $hex)
        (v128.and (local.get $bytes) (local.get $nibble))))
      (local.set $left (i8x16.shuffle 0 16 1 17 2 18 3 19 4 20 5 21 6 22 7 23
        (local.get $high) (local.get $low)))
      (local.set $right (i8x16.shuffle 8 24 9 25 10 26 11 27 12 28 13 29 14 30 15 31
        (local.get $high) (local.get $low)))

      ;; Each half spreads over 24 characters. Index -1 gives zero, which the maximum makes a space.
      (v128.store (local.get $at) (i8x16.max_u (local.get $spaces)
        (i8x16.swizzle (local.get $left) (v128.const i8x16 0 1 -1 2 3 -1 4 5 -1 6 7 -1 8 9 -1 10))))
      (v128.store offset=16 (local.get $at) (i8x16.max_u (local.get $spaces)
        (i8x16.swizzle (local.get $left)
          (v128.const i8x16 11 -1 12 13 -1 14 15 -1 -1 -1 -1 -1 -1 -1 -1 -1))))
      (v128.store offset=24 (local.get $at) (i8x16.max_u (local.get $spaces)
        (i8x16.swizzle (local.get $right) (v128.const i8x16 0 1 -1 2 3 -1 4 5 -1 6 7 -1 8 9 -1 10))))
      (v128.store offset=40 (local.get $at) (i8x16.max_u (local.get $spaces)
        (i8x16.swizzle (local.get $right)
          (v128.const i8x16 11 -1 12 13 -1 14 15 -1 -1 -1 -1 -1 -1 -1 -1 -1))))
      (local.set $at (i32.add (local.get $at) (i32.const 47)))

      (if (local.get $text) (then
        (local.set $at (i32.add (local.get $at) (i32.const 2)))
        ;; Adding 1 makes 0x7F negative, so one signed comparison finds 0x20 to 0x7E.
        (local.set $shown
          (i8x16.gt_s (i8x16.add (local.get $bytes) (i8x16.splat (i32.const 1))) (local.get $spaces)))
        (if (i32.ge_u (local.get $text) (i32.const 2)) (then
          (local.set $shown (v128.or (local.get $shown)
            (v128.andnot
              (i8x16.ge_u (local.get $bytes) (i8x16.splat (i32.const 0xA1)))
              (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0xAD))))))))
        (local.set $bytes
          (v128.bitselect (local.get $bytes) (i8x16.splat (i32.const 0x2E)) (local.get $shown)))

        (if (i32.lt_u (local.get $text) (i32.const 3))
          (then
            (v128.store (local.get $at) (local.get $bytes))
            (local.set $at (i32.add (local.get $at) (i32.const 16))))
          (else
            ;; The first byte is the character itself, or 0xC2, or from 0xC0 up 0xC3 (0xC2 - -1).
            (local.set $high (v128.bitselect
              (i8x16.sub (i8x16.splat (i32.const 0xC2))
                (i8x16.ge_u (local.get $bytes) (i8x16.splat (i32.const 0xC0))))
              (local.get $bytes)
              (i8x16.lt_s (local.get $bytes) (v128.const i64x2 0 0))))
            (local.set $low (v128.and (local.get $bytes) (i8x16.splat (i32.const 0xBF))))

            (local.set $wide (i32.and (i8x16.bitmask (local.get $bytes)) (i32.const 0xFF)))
            (v128.store (local.get $at) (i8x16.swizzle
              (i8x16.shuffle 0 16 1 17 2 18 3 19 4 20 5 21 6 22 7 23
                (local.get $high) (local.get $low))
              (v128.load (i32.add (global.get $patterns) (i32.shl (local.get $wide) (i32.const 4))))))
            (local.set $at
              (i32.add (local.get $at) (i32.add (i32.popcnt (local.get $wide)) (i32.const 8))))

            (local.set $wide (i32.shr_u (i8x16.bitmask (local.get $bytes)) (i32.const 8)))
            (v128.store (local.get $at) (i8x16.swizzle
              (i8x16.shuffle 8 24 9 25 10 26 11 27 12 28 13 29 14 30 15 31
                (local.get $high) (local.get $low))
              (v128.load (i32.add (global.get $patterns) (i32.shl (local.get $wide) (i32.const 4))))))
            (local.set $at
              (i32.add (local.get $at) (i32.add (i32.popcnt (local.get $wide)) (i32.const 8))))))))

      (i32.store8 (local.get $at) (i32.const 0x0A))
      (local.set $at (i32.add (local.get $at) (i32.const 1)))
      (local.set $from (i32.add (local.get $from) (i32.const 16)))
      (br_if $rows (i32.lt_u (local.get $from) (local.get $to))))
    (local.get $at)))
