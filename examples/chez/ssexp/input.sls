;;; Moves text from a port to an ss_input a chunk at a time, and puts back what a read has not used.
;;;
;;; A chunk is only ever what the port has in its buffer. So taking it waits for no more than one
;;; item, and it is still in that buffer when its end has to be put back.
#!chezscheme
(library (ssexp input)
  (export make-feed feed-input clear-feed! holds-bytes? take-chunk! put-back-unused!)
  (import (chezscheme) (ssexp foreign) (ssexp memory) (ssexp bridge))

  ;; Chunks start small and double, since what follows the datum in the last one is work for nothing.
  ;; These count characters for a textual port, and bytes for a binary one.
  (define first-chunk-length 32)
  (define longest-chunk-length 16384)
  (define most-bytes-in-character 4)

  ;; An ss_input, with the memory that it points into. It serves one read at a time.
  (define-record-type feed
    (nongenerative)
    (sealed #t)
    (fields input
            text                        ; the address of room for the longest chunk in UTF-8
            bytes                       ; a bytevector, by way of which a binary chunk gets there
            (mutable chunk-length))     ; the most that the next chunk may have
    (protocol
      (lambda (new)
        (lambda ()
          (new (new-input)
               (foreign-alloc-for-thread (* longest-chunk-length most-bytes-in-character))
               (make-bytevector longest-chunk-length)
               first-chunk-length)))))

  (define (new-input)
    (let* ([size (ftype-sizeof ss_input)]
           [address (foreign-alloc-for-thread size)]
           [input (make-ftype-pointer ss_input address)])
      (store-bytes! address (make-bytevector size 0) size)
      (ftype-set! ss_input (recovers) input 1)
      input))

  (define (set-at-hand! feed size)
    (ftype-set! ss_input (at) (feed-input feed) (feed-text feed))
    (ftype-set! ss_input (end) (feed-input feed) (+ (feed-text feed) size)))

  (define (size-at-hand input)
    (- (ftype-ref ss_input (end) input) (ftype-ref ss_input (at) input)))

  ;; Readies a feed for a new read. One that was left by an escape may have left bytes in it.
  (define (clear-feed! feed)
    (set-at-hand! feed 0)
    (ftype-set! ss_input (ahead_len) (feed-input feed) 0)
    (feed-chunk-length-set! feed first-chunk-length))

  (define (holds-bytes? input)
    (or (> (size-at-hand input) 0) (> (ftype-ref ss_input (ahead_len) input) 0)))

  ;;; Taking

  ;; Both give the size of the chunk in bytes.
  (define (take-characters! feed port length)
    (let ([text (get-string-n port length)])
      (if (store-ascii! (feed-text feed) text)
          length
          (let ([bytes (string->utf8 text)])
            (store-bytes! (feed-text feed) bytes (bytevector-length bytes))
            (bytevector-length bytes)))))

  (define (take-bytes! feed port length)
    (get-bytevector-n! port (feed-bytes feed) 0 length)
    (store-bytes! (feed-text feed) (feed-bytes feed) length)
    length)

  ;; Gives the port's next chunk to an input that holds no bytes. At the end of the port it gives #f.
  (define (take-chunk! feed port)
    (and (not (port-eof? port))         ; This refills the port's buffer if that is empty.
         (let* ([most (feed-chunk-length feed)]
                [length (fxmax 1 (fxmin most (port-input-count port)))]
                [take! (if (textual-port? port) take-characters! take-bytes!)])
           (set-at-hand! feed (take! feed port length))
           (feed-chunk-length-set! feed (fxmin (fx* 2 most) longest-chunk-length))
           #t)))

  ;;; Putting back

  (define (put-back-characters! port address size)
    (let ([text (load-utf-8 address size)])
      (do ([index (fx- (string-length text) 1) (fx- index 1)]) ((fx< index 0))
        (unget-char port (string-ref text index)))))

  (define (put-back-bytes! port address size)
    (let ([missing (- size (port-input-index port))])
      (if (<= missing 0)
          (set-port-input-index! port (- (port-input-index port) size))
          (prepend-to-buffer! port address missing))))

  ;; For bytes that the port's buffer had before it was refilled. The port is left at their start.
  (define (prepend-to-buffer! port address size)
    (let* ([old (port-input-buffer port)]
           [old-size (port-input-size port)]
           [new (make-bytevector (+ size (bytevector-length old)))])
      (load-bytes! new address size)
      (bytevector-copy! old 0 new size old-size)
      (set-port-input-buffer! port new)
      (set-port-input-size! port (+ size old-size))))

  ;; The bytes must be the last that were taken from the port.
  (define (put-back! port address size)
    (cond
      [(eqv? size 0) (void)]
      [(textual-port? port) (put-back-characters! port address size)]
      [else (put-back-bytes! port address size)]))

  ;; Leaves the port where the read has stopped. The bytes that are `ahead` come before those at hand,
  ;; so they go back last.
  (define (put-back-unused! input port)
    (put-back! port (ftype-ref ss_input (at) input) (size-at-hand input))
    (put-back! port
               (ftype-pointer-address (ftype-&ref ss_input (ahead) input))
               (ftype-ref ss_input (ahead_len) input))))
