;; Counts lines and rows 64 bytes at a time. grammar.ts is the same rule, a byte at a time.
;; The block starts at byte 64, and byte 63 stays zero. Each function scans it from $at to $end, a multiple of 64 on.
;; The work is spelled out four times over because Node 20 does not inline a call in WebAssembly.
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
        ;; A lane holds up to 255, so the tally is emptied into wider lanes every 2 KiB.
        (if (i32.ne (local.get $at) (local.get $flushAt))
          (then (br_if $next (i32.lt_u (local.get $at) (local.get $end))))))
      (local.set $total (i32x4.add (local.get $total)
        (i32x4.extadd_pairwise_i16x8_u (i16x8.extadd_pairwise_i8x16_u (local.get $tally)))))
      (br_if $batch (i32.lt_u (local.get $at) (local.get $end))))

    (i32.add
      (i32.add (i32x4.extract_lane 0 (local.get $total)) (i32x4.extract_lane 1 (local.get $total)))
      (i32.add (i32x4.extract_lane 2 (local.get $total)) (i32x4.extract_lane 3 (local.get $total)))))

  ;; Counts the endings of lines that have more than spaces and tabs. $hasText: the open line already has.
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

  ;; Counts CSV rows, from and to a $state of the grammar. $spaced, $escapes and $skipBlank are each 0 or 1.
  ;; A prefix XOR of the quotes masks what lies between them. One stray quote would invert all that follows, so it stops
  ;; in front of 64 bytes in which a quote opens anywhere but at a field's start, or which hold an escape.
  ;; Returns where it stopped, line endings, rows, the state, and the line of the last quote opened (or 0).
  (func (export "countRows")
    (param $at i32) (param $end i32) (param $state i32) (param $delimiter i32)
    (param $spaced i32) (param $escapes i32) (param $skipBlank i32) (result i32 i32 i32 i32 i32)
    (local $bytes v128) (local $isCr v128) (local $isSpace v128) (local $backslashes v128) (local $shift i64)
    (local $quotes v128) (local $lfs v128) (local $crs v128) (local $delimiters v128) (local $spaces v128)
    (local $tabs v128) (local $escapeBytes v128)
    (local $quote i64) (local $cr i64) (local $ending i64) (local $split i64) (local $space i64) (local $blank i64)
    (local $inside i64) (local $opens i64) (local $closes i64) (local $start i64) (local $line i64)
    (local $inRow i64) (local $text i64) (local $sum i64)
    ;; What the byte before was, each in its lowest bit.
    (local $wasCr i64) (local $hasText i64) (local $wasInside i64) (local $wasStart i64) (local $wasSplit i64)
    (local $wasClose i64)
    (local $endings i64) (local $rows i64) (local $quoteLine i64)
    (local.set $quotes (i8x16.splat (i32.const 34)))
    (local.set $lfs (i8x16.splat (i32.const 10)))
    (local.set $crs (i8x16.splat (i32.const 13)))
    (local.set $spaces (i8x16.splat (i32.const 32)))
    (local.set $tabs (i8x16.splat (i32.const 9)))
    (local.set $escapeBytes (i8x16.splat (i32.const 92)))
    (local.set $delimiters (i8x16.splat (local.get $delimiter)))
    (local.set $wasCr (call $has (local.get $state) (i32.const 1)))
    (local.set $hasText (call $has (local.get $state) (i32.const 2)))
    (local.set $wasInside (call $has (local.get $state) (i32.const 4)))
    (local.set $wasStart (i64.xor (call $has (local.get $state) (i32.const 8)) (i64.const 1)))
    (local.set $wasSplit (call $has (local.get $state) (i32.const 16)))
    (local.set $wasClose (call $has (local.get $state) (i32.const 32)))

    (block $stop (loop $next
      (local.set $quote (local.tee $cr (local.tee $ending (local.tee $split (local.tee $space (local.tee $blank
        (local.tee $shift (i64.const 0))))))))
      (loop $quarter
        (local.set $bytes (v128.load offset=64 (i32.add (local.get $at) (i32.wrap_i64 (local.get $shift)))))
        (local.set $isCr (i8x16.eq (local.get $bytes) (local.get $crs)))
        (local.set $isSpace (i8x16.eq (local.get $bytes) (local.get $spaces)))
        (local.set $backslashes (v128.or (local.get $backslashes) (i8x16.eq (local.get $bytes) (local.get $escapeBytes))))
        (local.set $quote (i64.or (local.get $quote) (i64.shl (i64.extend_i32_u (i8x16.bitmask
          (i8x16.eq (local.get $bytes) (local.get $quotes)))) (local.get $shift))))
        (local.set $cr (i64.or (local.get $cr) (i64.shl (i64.extend_i32_u (i8x16.bitmask
          (local.get $isCr))) (local.get $shift))))
        (local.set $ending (i64.or (local.get $ending) (i64.shl (i64.extend_i32_u (i8x16.bitmask
          (v128.or (local.get $isCr) (i8x16.eq (local.get $bytes) (local.get $lfs))))) (local.get $shift))))
        (local.set $split (i64.or (local.get $split) (i64.shl (i64.extend_i32_u (i8x16.bitmask
          (i8x16.eq (local.get $bytes) (local.get $delimiters)))) (local.get $shift))))
        (local.set $space (i64.or (local.get $space) (i64.shl (i64.extend_i32_u (i8x16.bitmask
          (local.get $isSpace))) (local.get $shift))))
        (local.set $blank (i64.or (local.get $blank) (i64.shl (i64.extend_i32_u (i8x16.bitmask
          (v128.or (local.get $isSpace) (i8x16.eq (local.get $bytes) (local.get $tabs))))) (local.get $shift))))
        (br_if $quarter (i64.ne (local.tee $shift (i64.add (local.get $shift) (i64.const 16))) (i64.const 64))))
      (br_if $stop (i32.and (local.get $escapes) (v128.any_true (local.get $backslashes))))

      ;; An opening quote is inside, and a closing one is not.
      (local.set $inside (i64.xor (local.get $quote) (i64.shl (local.get $quote) (i64.const 1))))
      (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 2))))
      (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 4))))
      (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 8))))
      (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 16))))
      (local.set $inside (i64.xor (local.get $inside) (i64.shl (local.get $inside) (i64.const 32))))
      (local.set $inside (i64.xor (local.get $inside) (i64.sub (i64.const 0) (local.get $wasInside))))
      (local.set $opens (i64.and (local.get $quote) (local.get $inside)))
      (local.set $closes (i64.xor (local.get $quote) (local.get $opens)))
      (local.set $blank (i64.or (local.get $blank) (local.get $split)))
      (local.set $split (i64.and (local.get $split) (i64.xor (local.get $inside) (i64.const -1))))
      (local.set $inRow (i64.or (local.get $inside) (i64.xor (local.get $ending) (i64.const -1))))

      ;; $start: the bytes that an opening quote may follow.
      (local.set $start (i64.or
        (i64.or (i64.or (local.get $split) (local.get $closes)) (i64.xor (local.get $inRow) (i64.const -1)))
        (select (i64.and (local.get $space) (i64.or (i64.shl (local.get $split) (i64.const 1)) (local.get $wasSplit)))
          (i64.const 0) (local.get $spaced))))
      (br_if $stop (i64.ne (local.get $opens)
        (i64.and (local.get $opens) (i64.or (i64.shl (local.get $start) (i64.const 1)) (local.get $wasStart)))))

      ;; $line: each ending but the LF of a CRLF.
      (local.set $line (i64.or (local.get $cr) (i64.and (local.get $ending)
        (i64.xor (i64.or (i64.shl (local.get $cr) (i64.const 1)) (local.get $wasCr)) (i64.const -1)))))
      ;; The second quote of a pair opens no field.
      (local.set $opens (i64.and (local.get $opens)
        (i64.xor (i64.or (i64.shl (local.get $closes) (i64.const 1)) (local.get $wasClose)) (i64.const -1))))
      (local.set $quoteLine (select (local.get $quoteLine)
        (i64.add (i64.add (local.get $endings) (i64.const 1))
          (i64.popcnt (i64.shl (local.get $line) (i64.clz (local.get $opens)))))
        (i64.eqz (local.get $opens))))
      (local.set $endings (i64.add (local.get $endings) (i64.popcnt (local.get $line))))

      ;; Rows with text are found by a carry, as in countTextLines.
      (local.set $text (i64.xor (i64.const -1)
        (i64.or (local.get $ending) (select (local.get $blank) (i64.const 0) (local.get $skipBlank)))))
      (local.set $sum (i64.add (i64.add (local.get $inRow) (local.get $text)) (local.get $hasText)))
      (local.set $rows (i64.add (local.get $rows) (i64.popcnt (i64.and (i64.xor (local.get $inRow) (i64.const -1))
        (select (local.get $sum) (local.get $line) (local.get $skipBlank))))))
      (local.set $hasText (i64.shr_u
        (i64.or (local.get $text) (i64.and (local.get $inRow) (i64.xor (local.get $sum) (i64.const -1))))
        (i64.const 63)))

      (local.set $wasCr (i64.shr_u (local.get $cr) (i64.const 63)))
      (local.set $wasInside (i64.shr_u (local.get $inside) (i64.const 63)))
      (local.set $wasStart (i64.shr_u (local.get $start) (i64.const 63)))
      (local.set $wasSplit (i64.shr_u (local.get $split) (i64.const 63)))
      (local.set $wasClose (i64.shr_u (local.get $closes) (i64.const 63)))
      (local.set $at (i32.add (local.get $at) (i32.const 64)))
      (br_if $next (i32.lt_u (local.get $at) (local.get $end)))))

    (local.get $at)
    (i32.wrap_i64 (local.get $endings))
    (i32.wrap_i64 (local.get $rows))
    (i32.wrap_i64 (i64.or
      (i64.or
        (i64.or (local.get $wasCr) (i64.shl (local.get $hasText) (i64.const 1)))
        (i64.or (i64.shl (local.get $wasInside) (i64.const 2))
          (select (i64.const 8) (i64.const 0) (i64.eqz (i64.or (local.get $wasStart) (local.get $wasInside))))))
      (i64.or (i64.shl (local.get $wasSplit) (i64.const 4)) (i64.shl (local.get $wasClose) (i64.const 5)))))
    (i32.wrap_i64 (local.get $quoteLine)))

  (func $has (param $state i32) (param $flag i32) (result i64)
    (i64.extend_i32_u (i32.ne (i32.and (local.get $state) (local.get $flag)) (i32.const 0)))))
