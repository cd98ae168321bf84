//! Running out of memory is a status: no abort, no leak, and the store is still good. Most of these tests go
//! through the C ABI, all with an allocator that fails.

// Every pointer here is one that the library gave, or points into a live local.
#![allow(unsafe_code, unsafe_op_in_unsafe_fn, clippy::undocumented_unsafe_blocks)]

#[path = "../../fuzz/src/abi.rs"]
mod abi;
mod allocator;
mod data;
mod nodes;
mod numbers;
mod parts;
mod source;
mod tapes;
mod text;
mod trial;

/// Every kind of datum, but no integer beyond 128 bits: `numbers` has those.
const SAMPLE: &str = r##"#1=(define (f x) #;(gone #9=(a)) #| a #| b |# |# 'x `(,a ,@b) [c . d]
    "a\x41;λ" |a b| #:key #\x3bb #!eof 1.5 -2/3 1+2i 1.5@2 #e1.25e3 99999999999999999999999 #xff
    0.1234567890123456789012345 #2=#(a #2# #1#) #4000000000000=#&#4000000000000# #3="s" #3#
    #u8(1 2) #f64(1.5) #*101 #0A x #5=#2A((a #5#) (c d)) #2A:flor32b(#4=(1.1 2.2) #4#) #2A0*2()
    #1A:flor128b(1.1 1e4000) #1A:floc16b(1+2i) #1A:flor64d(1.1) #2A:char((#\a))
    (let loop ((i 0)) (cond ((a-rather-long-name-for-a-procedure-to-have i) (loop (+ i 1)))))
    ((((((((((((((((((((((((((((((((((((deep)))))))))))))))))))))))))))))))))))) . #1#)"##;
