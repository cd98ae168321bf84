;; What judge.scm needs from s7, as Snd embeds it.

;; Otherwise `read` evaluates the tests of each reader-cond.
(set! (*s7* 'expansions?) #f)

(define host-open open-input-file)
(define (host-try thunk) (catch #t thunk (lambda arguments #f)))

;; Snd reads a long decimal with more bits than a double has, and misrounds some short ones.
(define (host-same? a b)
  (cond ((and (pair? a) (pair? b)) (and (host-same? (car a) (car b)) (host-same? (cdr a) (cdr b))))
        ((and (vector? a) (vector? b))
         (and (eq? (type-of a) (type-of b))
              (equal? (vector-dimensions a) (vector-dimensions b))
              (host-same? (vector->list a) (vector->list b))))
        ((and (number? a) (number? b) (inexact? a) (inexact? b))
         (or (= a b) (and (nan? a) (nan? b)) (< (magnitude (- a b)) (* 1e-15 (magnitude a)))))
        (else (equal? a b))))

(define (host-kind x)
  (cond ((and (keyword? x) (char=? (string-ref (symbol->string x) 0) #\:)) 'keyword)
        ((and (byte-vector? x) (= (vector-rank x) 1)) 'bytevector)
        ((vector? x) 'array)
        ((memq x '(#<eof> #<unspecified> #<undefined>)) 'constant)
        ((undefined? x) (if (char=? (string-ref (object->string x) 1) #\_) 'builtin 'unknown-constant))
        ((or (procedure? x) (syntax? x) (macro? x)) 'builtin)
        (else #f)))
