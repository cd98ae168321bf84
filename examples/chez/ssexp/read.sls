;;; Reads a datum: gives libssexp the port's text, and has each tape of records built, until it is whole.
#!chezscheme
(library (ssexp read)
  (export read-datum)
  (import (chezscheme) (ssexp foreign) (ssexp memory) (ssexp bridge)
          (ssexp input) (ssexp watch) (ssexp build))

  ;;; What a port keeps from one read to the next

  (define-record-type port-state
    (nongenerative)
    (sealed #t)
    (fields cursor                      ; the bytes of an ss_cursor: it counts lines and minds #!fold-case
            (mutable ticket)            ; after an error, what is left of the broken datum
            (mutable watch)))           ; whether the port has moved since; there is one only with a ticket

  (define no-ticket 0)
  (define cursor-size (ftype-sizeof ss_cursor))

  ;; A state must not refer to its port, or the port would never be collected. A ticket for a broken
  ;; datum holds no memory in any bridge, so it may be dropped, or be used by another thread.
  (define port-states (make-weak-eq-hashtable))

  (define (state-of port)
    (exclusively
      (lambda ()
        (let ([cell (eq-hashtable-cell port-states port #f)])
          (unless (cdr cell)
            (set-cdr! cell (make-port-state (make-bytevector cursor-size 0) no-ticket #f)))
          (cdr cell)))))

  (define (cursor-address input) (ftype-pointer-address (ftype-&ref ss_input (cursor) input)))

  (define (restore-cursor! state input)
    (store-bytes! (cursor-address input) (port-state-cursor state) cursor-size))

  (define (save-cursor! state input)
    (load-bytes! (port-state-cursor state) (cursor-address input) cursor-size))

  (define (save-ticket! state input port)
    (let ([ticket (ftype-ref ss_input (ticket) input)])
      (unless (eqv? ticket no-ticket)
        (port-state-watch-set! state (start-watch! port))
        (port-state-ticket-set! state ticket))))

  ;; A ticket is good for one read, and only at the place of the error. Whoever has moved the port
  ;; has seen to the broken datum, as a REPL does that discards the rest of the line.
  (define (take-ticket! state port)
    (let ([ticket (port-state-ticket state)] [watch (port-state-watch state)])
      (port-state-ticket-set! state no-ticket)
      (port-state-watch-set! state #f)
      (if (and watch (end-watch! watch port)) ticket no-ticket)))

  ;;; Reading

  (define (read-error port diagnostic)
    (condition (make-lexical-violation)
               (make-i/o-read-error)
               (make-i/o-port-error port)
               (make-who-condition 'read/ss)
               (make-message-condition
                 (format "~a at line ~a, column ~a"
                         (ss_diagnostic_problem diagnostic)
                         (ss_diagnostic_line diagnostic)
                         (ss_diagnostic_column diagnostic)))))

  ;; Takes the end of file that take-chunk! has only peeked at, since a terminal may go on after it.
  (define (take-eof port)
    (if (textual-port? port) (get-char port) (get-u8 port)))

  (define (read-on-tape tape feed port state)
    (define bridge (current-bridge))
    (define input (feed-input feed))

    ;; The tape must have failed, or setting it aside would pause the read.
    (define (fail condition)
      (ss_tape_set_aside bridge tape input)
      (put-back-unused! input port)
      (save-ticket! state input port)
      (raise condition))

    ;; The text is good, but Chez cannot make one of its objects.
    (define (refuse condition)
      (ss_tape_fail bridge tape SS_ERROR_SYNTAX "the host cannot make this record" NULL)
      (fail condition))

    (define builder (make-builder tape refuse))

    ;; Makes sure that the input holds bytes if there are any more, and gives the flags to read with.
    (define (refill!)
      (if (or (holds-bytes? input) (take-chunk! feed port)) 0 SS_TAPE_ENDED))

    (let read-on ([stack '()])
      (let ([status (ss_tape_read_input bridge tape input (refill!) options)])
        (save-cursor! state input)
        (cond
          [(fx= status SS_NEED_INPUT) (read-on (run-records builder stack))]
          [(fx= status SS_OK)
           (let ([datum (car (run-records builder stack))])
             (put-back-unused! input port)
             datum)]
          [(fx= status SS_EOF)
           (run-records builder stack)  ; A datum comment may have had names to keep.
           (take-eof port)]
          [else (fail (read-error port (ss_bridge_error bridge)))]))))

  (define (read-datum port)
    (let* ([state (state-of port)]
           [ticket (take-ticket! state port)]
           [feed (nesting-local (next-nesting) make-feed)]
           [input (feed-input feed)])
      (clear-feed! feed)
      (restore-cursor! state input)
      (ftype-set! ss_input (ticket) input ticket)
      (call-with-tape (lambda (bridge nesting) (ss_bridge_resume bridge nesting input))
                      (lambda (tape) (read-on-tape tape feed port state))))))
