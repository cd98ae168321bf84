;; What judge.scm needs from MIT Scheme.

(define (host-open name)
  (let ((port (open-input-file name)))
    (port/set-coding port 'utf-8)
    port))

(port/set-coding (current-output-port) 'utf-8)

(define (host-bytes x) (and (bytevector? x) (vector->list (bytevector->vector x))))
(define (host-elements x tag shape) (and (bit-string? x) (map (lambda (at) (bit-string-ref x at)) (iota (car shape)))))

;; In units of the last place. It misrounds some decimals, such as 2.1481102391927517e34.
(define host-rounding-error 1)

;; Its reader normalises strings and names.
(define (host-string codes) (string->nfc (list->string (map integer->char codes))))

(define (host-try thunk)
  (call/cc (lambda (return) (with-exception-handler (lambda (condition) (return #f)) thunk))))

(define host-same? equal?)

(define (host-kind x)
  (cond ((char? x) (if (zero? (char-bits x)) 'char 'modified-character))
        ((bit-string? x) 'array)
        ((or (eof-object? x) (memq x '(#!default #!unspecific #!optional #!rest #!key #!aux))) 'constant)
        (else #f)))
