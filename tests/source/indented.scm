;;; Each rule of indentation, as the formatter lays it out.

(define-module (shapes)
  #:export (area
            perimeter))

(define (area shape)
  "One line of its own."
  ;; A comment stands where code would.
  (let loop ((sides (sides-of shape))
             (sum 0))
    (cond ((null? sides) sum) ; A remark.
          ((pair? (car sides))
           => (lambda (side)
                (loop (cdr sides) #x10)))
          (else
           (error "not a side:"
                  (car sides))))))

(do ((i 0 (+ i 1)))
    ((= i 10))
  (if (odd? i)
      (display i)
      #;
      (newline)
      (begin (a)
             (b))))

(let
    ((x 1))
  (begin
    (some-procedure
     x
     )))

(cond
  [(a)
   b]
  [else c])

(set! table
  '(one two
    three #(four five
            six)
    (:width 100
     :height 200)))

(with-anything `(a ,b
                   ,@c)
  (default-value 1
                 2)
  (record-case x
    (a . b)))

#2A((1 2)
    (3 4))
