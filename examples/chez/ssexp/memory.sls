;;; Copies bytes, text and integers to and from foreign memory. Nothing here checks an address: the
;;; caller vouches for the bytes that are read, and for the room that is written.
#!chezscheme
(library (ssexp memory)
  (export load-bytes! load-bytevector load-ascii load-utf-8 load-limbs
          store-bytes! store-ascii! store-limbs! limb-size limb-count)
  (import (chezscheme))

  ;; Chez finds the C library's functions by way of a shared object that is linked with it.
  (define loaded (load-shared-object "libssexp.so.0"))

  ;;; Bytes

  ;; (load-bytes! bytevector address size) and (store-bytes! address bytevector size)
  (define load-bytes! (foreign-procedure "memcpy" (u8* uptr size_t) void))
  (define store-bytes! (foreign-procedure "memcpy" (uptr u8* size_t) void))

  (define (load-bytevector address size)
    (let ([bytes (make-bytevector size)])
      (load-bytes! bytes address size)
      bytes))

  (define (byte-at address index) (#3%foreign-ref 'unsigned-8 address index))

  ;;; Text

  (define (ascii? code) (#3%fx< code #x80))
  (define (continuation-byte? byte) (fx< byte #xc0))
  (define (continuation-bits byte) (fxand byte #x3f))
  (define (leading-bits byte) (fxand byte (if (fx< byte #xe0) #x1f #x0f)))

  (define (load-ascii address size)
    (let ([text (make-string size)])
      (do ([index 0 (#3%fx+ index 1)]) ((#3%fx= index size) text)
        (#3%string-set! text index (#3%integer->char (byte-at address index))))))

  ;; The bytes must be valid UTF-8. Unlike utf8->string, this keeps a byte-order mark at the start.
  (define (load-utf-8 address size)
    (define text (make-string size))
    ;; `code` has the bits so far of the character at index `last`, which each of its bytes stores anew.
    (let next ([at 0] [last -1] [code 0])
      (define (store index code)
        (#3%string-set! text index (#3%integer->char code))
        (next (#3%fx+ at 1) index code))
      (if (#3%fx= at size)
          (string-truncate! text (fx+ last 1))
          (let ([byte (byte-at address at)])
            (cond
              [(ascii? byte) (store (#3%fx+ last 1) byte)]
              [(continuation-byte? byte) (store last (fxior (fxsll code 6) (continuation-bits byte)))]
              [else (store (fx+ last 1) (leading-bits byte))])))))

  ;; Stores a byte for each character. If one is not ASCII, it stops there and gives #f.
  (define (store-ascii! address text)
    (define length (string-length text))
    (let next ([index 0])
      (or (#3%fx= index length)
          (let ([code (#3%char->integer (#3%string-ref text index))])
            (and (ascii? code)
                 (begin
                   (#3%foreign-set! 'unsigned-8 address index code)
                   (next (#3%fx+ index 1))))))))

  ;;; The magnitude of an integer, as limbs with the least significant first. Both ways go by halves,
  ;;; so that their time is not quadratic.

  (define limb-size 8)
  (define limb-bits 64)

  (define (limb-count magnitude) (+ (div (integer-length magnitude) limb-bits) 1))

  (define (load-limbs address count)
    (if (= count 1)
        (foreign-ref 'unsigned-64 address 0)
        (let* ([half (div count 2)]
               [low (load-limbs address half)]
               [high (load-limbs (+ address (* half limb-size)) (- count half))])
          (+ low (ash high (* half limb-bits))))))

  (define (store-limbs! address magnitude count)
    (if (= count 1)
        (foreign-set! 'unsigned-64 address 0 magnitude)
        (let* ([half (div count 2)]
               [low (bitwise-bit-field magnitude 0 (* half limb-bits))]
               [high (ash magnitude (- (* half limb-bits)))])
          (store-limbs! address low half)
          (store-limbs! (+ address (* half limb-size)) high (- count half))))))
