;; Counts lines and rows 64 bytes at a time, with SIMD. grammar.ts states the same rules for one byte at a time.
;; The block starts at byte 64 of the memory, and byte 63 stays zero. Each function scans from $at to $end, and the
;; distance between them is a multiple of 64.
;; The code for a 16-byte vector is repeated four times, because Node 20 does not inline calls in WebAssembly.
;; Counting rows is slower than counting lines, because it visits each quote and line ending in turn, and tests for blank rows.
(module
  (memory (export "memory") 5)

  ;; Counts the bytes that are an LF or follow a CR. That is one for each LF, CRLF and CR, except a CR at the very end.
  (func (export "countEndings") (param $at i32) (param $end i32) (result i32)
    (local $flushAt i32) (local $lfs v128) (local $crs v128) (local $tally v128) (local $total v128)
    (local.set $lfs (i8x16.splat (i32.const 10)))
    (local.set $crs (i8x16.splat (i32.const 13)))

    (loop $batch
      (local.set $tally (v128.const i64x2 0 0))
      (local.set $flushAt (i32.add (local.get $at) (i32.const 2048)))
      (loop $next
        ;; A match is -1 in its lane, so subtracting counts it.
        (local.set $tally (i8x16.sub (local.get $tally) (i8x16.add
          (i8x16.add
            (v128.or
              (i8x16.eq (v128.load offset=63 (local.get $at)) (local.get $crs))
              (i8x16.eq (v128.load offset=64 (local.get $at)) (local.get $lfs)))
            (v128.or
              (i8x16.eq (v128.load offset=79 (local.get $at)) (local.get $crs))
              (i8x16.eq (v128.load offset=80 (local.get $at)) (local.get $lfs))))
          (i8x16.add
            (v128.or
              (i8x16.eq (v128.load offset=95 (local.get $at)) (local.get $crs))
              (i8x16.eq (v128.load offset=96 (local.get $at)) (local.get $lfs)))
            (v128.or
              (i8x16.eq (v128.load offset=111 (local.get $at)) (local.get $crs))
              (i8x16.eq (v128.load offset=112 (local.get $at)) (local.get $lfs)))))))
        (local.set $at (i32.add (local.get $at) (i32.const 64)))
        ;; An 8-bit lane holds up to 255, so the counts are added to wider lanes every 2 KiB.
        (if (i32.ne (local.get $at) (local.get $flushAt))
          (then (br_if $next (i32.lt_u (local.get $at) (local.get $end))))))
      (local.set $total (i32x4.add (local.get $total)
        (i32x4.extadd_pairwise_i16x8_u (i16x8.extadd_pairwise_i8x16_u (local.get $tally)))))
      (br_if $batch (i32.lt_u (local.get $at) (local.get $end))))

    (i32.add
      (i32.add (i32x4.extract_lane 0 (local.get $total)) (i32x4.extract_lane 1 (local.get $total)))
      (i32.add (i32x4.extract_lane 2 (local.get $total)) (i32x4.extract_lane 3 (local.get $total)))))

  ;; Counts the endings of lines that have more than spaces and tabs. $hasText says whether the line that
  ;; is open at $at already has such text.
  ;; Returns the count and the new $hasText. Each comparison becomes a 64-bit mask, with one bit a byte.
  (func (export "countTextLines") (param $at i32) (param $end i32) (param $hasText i32) (result i32 i32)
    (local $a v128) (local $b v128) (local $c v128) (local $d v128)
    (local $lfs v128) (local $crs v128) (local $spaces v128) (local $tabs v128)
    (local $ending i64) (local $inLine i64) (local $blank i64) (local $text i64) (local $sum i64)
    (local $carry i64) (local $lines i64)
    (local.set $lfs (i8x16.splat (i32.const 10)))
    (local.set $crs (i8x16.splat (i32.const 13)))
    (local.set $spaces (i8x16.splat (i32.const 32)))
    (local.set $tabs (i8x16.splat (i32.const 9)))
    (local.set $carry (i64.extend_i32_u (local.get $hasText)))

    (loop $next
      (local.set $a (v128.load offset=64 (local.get $at)))
      (local.set $b (v128.load offset=80 (local.get $at)))
      (local.set $c (v128.load offset=96 (local.get $at)))
      (local.set $d (v128.load offset=112 (local.get $at)))

      (local.set $ending (i64.or
        (i64.or
          (i64.extend_i32_u (i8x16.bitmask
            (v128.or (i8x16.eq (local.get $a) (local.get $lfs)) (i8x16.eq (local.get $a) (local.get $crs)))))
          (i64.shl (i64.extend_i32_u (i8x16.bitmask
            (v128.or (i8x16.eq (local.get $b) (local.get $lfs)) (i8x16.eq (local.get $b) (local.get $crs)))))
            (i64.const 16)))
        (i64.or
          (i64.shl (i64.extend_i32_u (i8x16.bitmask
            (v128.or (i8x16.eq (local.get $c) (local.get $lfs)) (i8x16.eq (local.get $c) (local.get $crs)))))
            (i64.const 32))
          (i64.shl (i64.extend_i32_u (i8x16.bitmask
            (v128.or (i8x16.eq (local.get $d) (local.get $lfs)) (i8x16.eq (local.get $d) (local.get $crs)))))
            (i64.const 48)))))
      (local.set $blank (i64.or
        (i64.or
          (i64.extend_i32_u (i8x16.bitmask
            (v128.or (i8x16.eq (local.get $a) (local.get $spaces)) (i8x16.eq (local.get $a) (local.get $tabs)))))
          (i64.shl (i64.extend_i32_u (i8x16.bitmask
            (v128.or (i8x16.eq (local.get $b) (local.get $spaces)) (i8x16.eq (local.get $b) (local.get $tabs)))))
            (i64.const 16)))
        (i64.or
          (i64.shl (i64.extend_i32_u (i8x16.bitmask
            (v128.or (i8x16.eq (local.get $c) (local.get $spaces)) (i8x16.eq (local.get $c) (local.get $tabs)))))
            (i64.const 32))
          (i64.shl (i64.extend_i32_u (i8x16.bitmask
            (v128.or (i8x16.eq (local.get $d) (local.get $spaces)) (i8x16.eq (local.get $d) (local.get $tabs)))))
            (i64.const 48)))))

      ;; In $inLine each line is a run of ones. Adding its text bits to the run carries a one out into the
      ;; ending that follows, exactly when there are any.
      (local.set $inLine (i64.xor (local.get $ending) (i64.const -1)))
      (local.set $text (i64.and (local.get $inLine) (i64.xor (local.get $blank) (i64.const -1))))
      (local.set $sum (i64.add (i64.add (local.get $inLine) (local.get $text)) (local.get $carry)))
      (local.set $lines (i64.add (local.get $lines) (i64.popcnt (i64.and (local.get $sum) (local.get $ending)))))
      (local.set $carry (i64.shr_u
        (i64.or (local.get $text) (i64.and (local.get $inLine) (i64.xor (local.get $sum) (i64.const -1))))
        (i64.const 63)))

      (local.set $at (i32.add (local.get $at) (i32.const 64)))
      (br_if $next (i32.lt_u (local.get $at) (local.get $end))))

    (i32.wrap_i64 (local.get $lines))
    (i32.wrap_i64 (local.get $carry)))

  ;; Counts CSV rows, from and to a $state of the grammar. The two bytes before $at must be the file's own.
  ;; $escape is a backslash, or a quote where there is none. $spaced and $skipBlank are each 0 or 1.
  ;; It finds the endings, quotes and escapes of 64 bytes at once, and then visits only those, so that a stray quote
  ;; costs no more than any other. Returns line endings, rows, the state, and the line of the last quote opened (or 0).
  (func (export "countRows")
    (param $at i32) (param $end i32) (param $state i32) (param $delimiter i32)
    (param $spaced i32) (param $escape i32) (param $skipBlank i32) (result i32 i32 i32 i32)
    (local $bytes v128) (local $wanted v128) (local $low v128)
    (local $found i64) (local $here i32) (local $byte i32) (local $before i32)
    (local $inside i32) (local $hasText i32) (local $rowStart i32)
    ;; The positions just after the last closing quote, and after the last escape.
    (local $afterClose i32) (local $escaped i32)
    (local $endings i32) (local $rows i32) (local $quoteLine i32)
;; LF, CR, the quote and the escape differ in their low four bits, so one table lookup replaces four comparisons.
    (local.set $wanted (i8x16.replace_lane 12
      (v128.const i8x16 10 10 34 10 10 10 10 10 10 10 10 10 10 13 10 10) (local.get $escape)))
    (local.set $low (i8x16.splat (i32.const 15)))
    (local.set $rowStart (local.get $at))
    (local.set $hasText (i32.and (local.get $state) (i32.const 2)))
    (local.set $inside (i32.and (local.get $state) (i32.const 4)))
    (local.set $afterClose (select (local.get $at) (i32.const 0) (i32.and (local.get $state) (i32.const 32))))
    (local.set $escaped (select (local.get $at) (i32.const 0) (i32.and (local.get $state) (i32.const 64))))

    (loop $next
      (local.set $found (i64.or (i64.or
        (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.tee $bytes (v128.load offset=64 (local.get $at)))
          (i8x16.swizzle (local.get $wanted) (v128.and (local.get $bytes) (local.get $low))))))
        (i64.shl (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.tee $bytes (v128.load offset=80 (local.get $at)))
          (i8x16.swizzle (local.get $wanted) (v128.and (local.get $bytes) (local.get $low))))))
          (i64.const 16))) (i64.or
        (i64.shl (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.tee $bytes (v128.load offset=96 (local.get $at)))
          (i8x16.swizzle (local.get $wanted) (v128.and (local.get $bytes) (local.get $low))))))
          (i64.const 32))
        (i64.shl (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.tee $bytes (v128.load offset=112 (local.get $at)))
          (i8x16.swizzle (local.get $wanted) (v128.and (local.get $bytes) (local.get $low))))))
          (i64.const 48)))))

      (block $visited (loop $visit
        (br_if $visited (i64.eqz (local.get $found)))
        (local.set $here (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $found)))))
        (local.set $found (i64.and (local.get $found) (i64.sub (local.get $found) (i64.const 1))))
        (local.set $byte (i32.load8_u offset=64 (local.get $here)))
        (local.set $before (i32.load8_u offset=63 (local.get $here)))

        ;; An ending.
        (if (i32.le_u (local.get $byte) (i32.const 13)) (then
          (if (i32.or (i32.ne (local.get $before) (i32.const 13)) (i32.eq (local.get $byte) (i32.const 13))) (then
            (local.set $endings (i32.add (local.get $endings) (i32.const 1)))
            (br_if $visit (local.get $inside))
            (local.set $byte (i32.load8_u offset=64 (local.get $rowStart)))
            (local.set $rows (i32.add (local.get $rows)
              ;; The first byte of a row nearly always shows that the row is not blank.
              (if (result i32) (i32.and (i32.gt_u (local.get $byte) (i32.const 32)) (i32.ne (local.get $byte) (local.get $delimiter)))
                (then (i32.const 1))
                (else (i32.or (i32.eqz (local.get $skipBlank)) (i32.ne (i32.const 0) (i32.or (local.get $hasText)
                  (call $findText (local.get $rowStart) (local.get $here) (local.get $delimiter) (i32.const 1)))))))))
            (local.set $hasText (i32.const 0))))
          (local.set $rowStart (i32.add (local.get $here) (i32.const 1)))
          (br $visit)))

        ;; A quote or an escape, within quotes.
        (if (local.get $inside) (then
          (br_if $visit (i32.eq (local.get $here) (local.get $escaped)))
          (if (i32.eq (local.get $byte) (i32.const 34))
            (then
              (local.set $inside (i32.const 0))
              (local.set $afterClose (i32.add (local.get $here) (i32.const 1))))
            (else (local.set $escaped (i32.add (local.get $here) (i32.const 1)))))
          (br $visit)))

        ;; Outside quotes, a quote opens only at a field's start, or as the second of a pair.
        (br_if $visit (i32.ne (local.get $byte) (i32.const 34)))
        (if (i32.ne (local.get $here) (local.get $afterClose)) (then
          (if (i32.ne (local.get $before) (local.get $delimiter)) (then
            (br_if $visit (i32.gt_u (local.get $before) (i32.const 32)))
            (br_if $visit (i32.eqz (call $startsField (local.get $here) (local.get $delimiter) (local.get $spaced))))))
          (local.set $quoteLine (i32.add (local.get $endings) (i32.const 1)))))
        (local.set $inside (i32.const 4))
        (local.set $hasText (i32.const 2))
        (br $visit)))

      (local.set $at (i32.add (local.get $at) (i32.const 64)))
      (br_if $next (i32.lt_u (local.get $at) (local.get $end))))

    (local.set $before (i32.load8_u offset=63 (local.get $end)))
    (local.get $endings)
    (local.get $rows)
    (i32.or
      (i32.or (i32.or (local.get $inside) (i32.eq (local.get $before) (i32.const 13)))
        (i32.or (local.get $hasText)
          (call $findText (local.get $rowStart) (local.get $end) (local.get $delimiter) (local.get $skipBlank))))
      (if (result i32) (local.get $inside)
        (then (select (i32.const 64) (i32.const 0) (i32.eq (local.get $escaped) (local.get $end))))
        (else (select (i32.const 32)
          (select (i32.const 16)
            (select (i32.const 0) (i32.const 8) (call $startsField (local.get $end) (local.get $delimiter) (local.get $spaced)))
            (i32.eq (local.get $before) (local.get $delimiter)))
          (i32.eq (local.get $afterClose) (local.get $end))))))
    (local.get $quoteLine))

;; Writes the positions of $byte in the block's first $end bytes to the memory at $list, as 32-bit numbers.
  ;; It may also list matches in the 15 bytes after $end. Returns the address at which the list ends.
  (func (export "listPlaces") (param $end i32) (param $byte i32) (param $list i32) (result i32)
    (local $at i32) (local $found i32) (local $wanted v128)
    (local.set $wanted (i8x16.splat (local.get $byte)))
    (loop $next
      (local.set $found (i8x16.bitmask (i8x16.eq (v128.load offset=64 (local.get $at)) (local.get $wanted))))
      (if (local.get $found) (then (loop $note
        (i32.store (local.get $list) (i32.add (local.get $at) (i32.ctz (local.get $found))))
        (local.set $list (i32.add (local.get $list) (i32.const 4)))
        (br_if $note (local.tee $found (i32.and (local.get $found) (i32.sub (local.get $found) (i32.const 1))))))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (local.get $list))

;; Returns 2, the state's bit for a row that has text, if a byte from $at to $end is not blank. Otherwise returns 0.
  (func $findText (param $at i32) (param $end i32) (param $delimiter i32) (param $skipBlank i32) (result i32)
    (local $byte i32)
    (loop $next
      (if (i32.ge_u (local.get $at) (local.get $end)) (then (return (i32.const 0))))
      (local.set $byte (i32.load8_u offset=64 (local.get $at)))
      (local.set $at (i32.add (local.get $at) (i32.const 1)))
      (br_if $next (i32.and (local.get $skipBlank) (i32.or (i32.eq (local.get $byte) (local.get $delimiter))
        (i32.or (i32.eq (local.get $byte) (i32.const 32)) (i32.eq (local.get $byte) (i32.const 9)))))))
    (i32.const 2))

  ;; Whether $at, which is outside quotes, follows an ending or a delimiter.
  (func $startsField (param $at i32) (param $delimiter i32) (param $spaced i32) (result i32)
    (local $before i32)
    (local.set $before (i32.load8_u offset=63 (local.get $at)))
    (i32.or
      (i32.or (i32.eq (local.get $before) (i32.const 10)) (i32.eq (local.get $before) (i32.const 13)))
      (i32.or (i32.eq (local.get $before) (local.get $delimiter))
        (i32.and (local.get $spaced) (i32.and (i32.eq (local.get $before) (i32.const 32))
          (i32.eq (i32.load8_u offset=62 (local.get $at)) (local.get $delimiter))))))))
