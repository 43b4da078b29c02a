;; Counts line endings 64 bytes at a time. `scanBytes` in scan.ts is the same rule, a byte at a time.
;; Each comparison becomes a 64-bit mask with one bit a byte, and the rest is arithmetic on those masks.
;; The masks are spelled out because Node 20 does not inline a call in WebAssembly.
(module
  (memory (export "memory") 5)

  ;; Scans the bytes from 0 up to $end, a multiple of 64.
  ;; $afterCr: the byte before was a CR. $hasText: the open line has more than spaces and tabs.
  ;; Returns the line endings seen, how many of them ended a line with text, and the new $hasText.
  ;; The last two mean something only with $skipBlank.
  (func (export "scan")
    (param $end i32) (param $skipBlank i32) (param $afterCr i32) (param $hasText i32) (result i32 i32 i32)
    (local $at i32)
    (local $a v128) (local $b v128) (local $c v128) (local $d v128)
    (local $lfs v128) (local $crs v128) (local $spaces v128) (local $tabs v128)
    (local $lf i64) (local $cr i64) (local $blank i64) (local $inLine i64) (local $text i64) (local $sum i64)
    (local $crCarry i64) (local $textCarry i64) (local $endings i64) (local $textLines i64)

    (local.set $lfs (i8x16.splat (i32.const 10)))
    (local.set $crs (i8x16.splat (i32.const 13)))
    (local.set $spaces (i8x16.splat (i32.const 32)))
    (local.set $tabs (i8x16.splat (i32.const 9)))
    (local.set $crCarry (i64.extend_i32_u (local.get $afterCr)))
    (local.set $textCarry (i64.extend_i32_u (local.get $hasText)))

    (block $done
      (loop $next
        (br_if $done (i32.ge_u (local.get $at) (local.get $end)))
        (local.set $a (v128.load offset=0 (local.get $at)))
        (local.set $b (v128.load offset=16 (local.get $at)))
        (local.set $c (v128.load offset=32 (local.get $at)))
        (local.set $d (v128.load offset=48 (local.get $at)))
        (local.set $at (i32.add (local.get $at) (i32.const 64)))
        (local.set $lf (i64.or
          (i64.or
            (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $a) (local.get $lfs))))
            (i64.shl (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $b) (local.get $lfs)))) (i64.const 16)))
          (i64.or
            (i64.shl (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $c) (local.get $lfs)))) (i64.const 32))
            (i64.shl (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $d) (local.get $lfs)))) (i64.const 48)))))
        (local.set $cr (i64.or
          (i64.or
            (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $a) (local.get $crs))))
            (i64.shl (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $b) (local.get $crs)))) (i64.const 16)))
          (i64.or
            (i64.shl (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $c) (local.get $crs)))) (i64.const 32))
            (i64.shl (i64.extend_i32_u (i8x16.bitmask (i8x16.eq (local.get $d) (local.get $crs)))) (i64.const 48)))))

        ;; An ending is a CR, or an LF that does not follow one.
        (local.set $endings (i64.add (local.get $endings) (i64.popcnt (i64.or
          (local.get $cr)
          (i64.and (local.get $lf)
            (i64.xor (i64.or (i64.shl (local.get $cr) (i64.const 1)) (local.get $crCarry)) (i64.const -1)))))))
        (local.set $crCarry (i64.shr_u (local.get $cr) (i64.const 63)))
        (br_if $next (i32.eqz (local.get $skipBlank)))

        (local.set $a (v128.or (i8x16.eq (local.get $a) (local.get $spaces)) (i8x16.eq (local.get $a) (local.get $tabs))))
        (local.set $b (v128.or (i8x16.eq (local.get $b) (local.get $spaces)) (i8x16.eq (local.get $b) (local.get $tabs))))
        (local.set $c (v128.or (i8x16.eq (local.get $c) (local.get $spaces)) (i8x16.eq (local.get $c) (local.get $tabs))))
        (local.set $d (v128.or (i8x16.eq (local.get $d) (local.get $spaces)) (i8x16.eq (local.get $d) (local.get $tabs))))
        (local.set $blank (i64.or
          (i64.or
            (i64.extend_i32_u (i8x16.bitmask (local.get $a)))
            (i64.shl (i64.extend_i32_u (i8x16.bitmask (local.get $b))) (i64.const 16)))
          (i64.or
            (i64.shl (i64.extend_i32_u (i8x16.bitmask (local.get $c))) (i64.const 32))
            (i64.shl (i64.extend_i32_u (i8x16.bitmask (local.get $d))) (i64.const 48)))))

        ;; In $inLine each line is a run of ones. Adding its text bits to the run carries a one out into the
        ;; ending that follows, exactly when there are any.
        (local.set $inLine (i64.xor (i64.or (local.get $lf) (local.get $cr)) (i64.const -1)))
        (local.set $text (i64.and (local.get $inLine) (i64.xor (local.get $blank) (i64.const -1))))
        (local.set $sum (i64.add (i64.add (local.get $inLine) (local.get $text)) (local.get $textCarry)))
        (local.set $textLines (i64.add (local.get $textLines)
          (i64.popcnt (i64.and (local.get $sum) (i64.or (local.get $lf) (local.get $cr))))))
        (local.set $textCarry (i64.shr_u
          (i64.or (local.get $text) (i64.and (local.get $inLine) (i64.xor (local.get $sum) (i64.const -1))))
          (i64.const 63)))
        (br $next)))

    (i32.wrap_i64 (local.get $endings))
    (i32.wrap_i64 (local.get $textLines))
    (i32.wrap_i64 (local.get $textCarry))))
