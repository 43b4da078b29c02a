;; Counts lines 64 bytes at a time. grammar.ts is the same rule, a byte at a time.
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
    (i32.wrap_i64 (local.get $carry))))
