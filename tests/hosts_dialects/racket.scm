;; What judge.scm needs from Racket.

(require racket/extflonum racket/fixnum racket/flonum)

;; The line that names a language is passed over, so that no other reader is loaded.
(define (host-open name)
  (let ((port (open-input-file name)))
    (let skip ((start (file-position port)))
      (cond ((regexp-try-match #px"^(#lang |#!(?=r6rs))[^\n]*" port))
            ((regexp-try-match #px"^(\\s+|;[^\n]*|#![ /][^\n]*|#\\|.*?\\|#)" port) (skip start))
            (else (file-position port start))))
    port))

(define host-rounding-error 0)
(define (host-string codes) (list->string (map integer->char codes)))
(define host-keyword string->keyword)
(define host-box? box?)
(define host-unbox unbox)
(define (host-bytes x) (and (bytes? x) (bytes->list x)))

(define (host-elements x tag shape)
  (if (eq? tag 'f64) (for/list ((item (in-flvector x))) item) (for/list ((item (in-fxvector x))) item)))

(define (host-try thunk) (with-handlers ((exn:fail:read? (lambda (error) #f))) (thunk)))

;; Extflonums are never equal?.
(define (host-same? a b) (or (equal? a b) (equal? (format "~s" a) (format "~s" b))))

(define (host-kind x)
  (cond ((keyword? x) 'keyword)
        ((bytes? x) 'bytevector)
        ((or (pregexp? x) (byte-pregexp? x)) 'perl-regexp)
        ((or (regexp? x) (byte-regexp? x)) 'regexp)
        ((extflonum? x) 'extflonum)
        ((or (flvector? x) (fxvector? x)) 'array)
        (else #f)))
