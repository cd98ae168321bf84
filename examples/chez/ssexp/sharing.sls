;;; Numbers objects from 0 in the order in which a walk meets them, as libssexp numbers the records
;;; that have SS_FLAG_KEEP.
;;;
;;; A numbering is a procedure of an object. It gives the object's number if it has met it before.
;;; Otherwise it gives #f, and the object gets the next number.
#!chezscheme
(library (ssexp sharing)
  (export make-eq-numbering make-address-numbering)
  (import (chezscheme))

  (define (make-eq-numbering)
    (define numbers (make-eq-hashtable))
    (lambda (object)
      (let ([cell (eq-hashtable-cell numbers object #f)])
        (or (cdr cell)
            (begin
              (set-cdr! cell (fx- (hashtable-size numbers) 1))
              #f)))))

  ;; Objects start at multiples of 16 bytes, and $fxaddress counts in words of 8.
  (define (slot-of object) (#3%fxsrl (#3%$fxaddress object) 1))

  ;; A page has the numbers for the slots in a stretch of memory.
  (define page-bits 8)
  (define page-length (fxsll 1 page-bits))
  (define unnumbered -1)

  ;; This is much quicker, since objects that are near in a datum are mostly near in memory. But the
  ;; collector must not run while it is in use.
  (define (make-address-numbering)
    (define pages (make-eq-hashtable))
    (define count 0)
    (define latest-key #f)
    (define latest-page #f)

    (define (turn-to-page! key)
      (let ([cell (#3%eq-hashtable-cell pages key #f)])
        (unless (#3%cdr cell) (set-cdr! cell (make-fxvector page-length unnumbered)))
        (set! latest-key key)
        (set! latest-page (#3%cdr cell))))

    (define (page-of slot)
      (let ([key (#3%fxsrl slot page-bits)])
        (unless (eq? key latest-key) (turn-to-page! key))
        latest-page))

    (lambda (object)
      (let* ([slot (slot-of object)]
             [page (page-of slot)]
             [index (#3%fxand slot (fx- page-length 1))]
             [number (#3%fxvector-ref page index)])
        (cond
          [(#3%fx= number unnumbered)
           (#3%fxvector-set! page index count)
           (set! count (#3%fx+ count 1))
           #f]
          [else number])))))
