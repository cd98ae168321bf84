;;; Writes a datum: walks it into a draft, and puts the text that libssexp makes of that on a port.
;;; ssexp.h gives the order of the records, at ss_tape_write.
#!chezscheme
(library (ssexp write)
  (export write-datum)
  (import (chezscheme) (ssexp foreign) (ssexp memory) (ssexp bridge) (ssexp draft) (ssexp sharing))

  ;;; Foreign objects: those that Chez spells, and not libssexp

  ;; There is only one of each, so they never get a label.
  (define singletons (list (void) #!eof #!bwp #!base-rtd '#vfx() '#()))

  (define (fxvector-text fxvector) (format "#vfx(~{~d~^ ~})" (fxvector->list fxvector)))

  ;; Gives the pieces of text that Chez writes for an object, and the children that go between them.
  ;; This runs a record's writer, which may do anything.
  (define (split-into-pieces object)
    (define-values (port take-text) (open-string-output-port))
    (define pieces '())
    (define children '())
    (define (end-piece!) (set! pieces (cons (take-text) pieces)))
    (define (write-child child port)
      (end-piece!)
      (set! children (cons child children)))
    (if (#%$record? object)             ; Unlike record?, this holds of an opaque record.
        ((record-writer (#%$record-type-descriptor object)) object port write-child)
        (write object port))
    (end-piece!)
    (values (reverse pieces) (reverse children)))

  ;;; The walk

  ;; Gives a draft of `datum`. `split` does the work of split-into-pieces.
  ;;
  ;; References go by number, so each object that is new to `earlier-number` must be the next to get one
  ;; from libssexp: by a record with SS_FLAG_KEEP, or as the next pair of a list that has that flag.
  (define (walk tape datum earlier-number split)
    (define draft (make-draft (current-bridge) tape))

    ;; These are macros for the same reason as add-record! is.
    (define-syntax add-value! (syntax-rules () [(_ kind value) (add-record! draft kind 0 0 value)]))
    (define-syntax add-mark! (syntax-rules () [(_ kind) (add-value! kind 0)]))

    (define (add-object! object)
      (cond
        [(and (symbol? object) (not (gensym? object))) (add-symbol! draft object)]
        [(fixnum? object) (add-value! SS_RECORD_INTEGER object)]
        [(or (pair? object) (string? object)) (add-shareable! object)]
        [(flonum? object) (add-value! SS_RECORD_FLONUM object)]
        [(null? object) (add-mark! SS_RECORD_NIL)]
        [(boolean? object) (add-value! SS_RECORD_BOOLEAN (if object 1 0))]
        [(char? object) (add-value! SS_RECORD_CHAR (char->integer object))]
        [(bignum? object) (add-bignum! draft object)]
        [(ratnum? object) (add-ratio! object)]
        [(or (number? object) (memq object singletons)) (add-foreign! 0 (list (format "~s" object)) '())]
        [else (add-shareable! object)]))

    (define (add-shareable! object)
      (cond
        [(earlier-number object) => (lambda (number) (add-value! SS_RECORD_REFERENCE number))]
        [(pair? object) (add-list! object)]
        [(string? object) (add-text! draft SS_RECORD_STRING SS_FLAG_KEEP object)]
        [(vector? object) (add-vector! object)]
        [(box? object) (add-box! object)]
        [(bytevector? object) (add-bytes! draft SS_RECORD_BYTEVECTOR SS_FLAG_KEEP object)]
        [(fxvector? object) (add-foreign! SS_FLAG_KEEP (list (fxvector-text object)) '())]
        [else
         (let-values ([(pieces children) (split object)])
           (add-foreign! SS_FLAG_KEEP pieces children))]))

    (define (add-ratio! ratio)
      (add-mark! SS_RECORD_RATIO)
      (add-object! (numerator ratio))
      (add-object! (denominator ratio)))

    ;; A list goes on for as long as its pairs are new. One that has been met stands after a dot.
    (define (add-list! first-pair)
      (add-record! draft SS_RECORD_OPEN SS_FLAG_KEEP 0 0)
      (let next ([pair first-pair])
        (let ([rest (#3%cdr pair)])
          (add-object! (#3%car pair))
          (cond
            [(and (pair? rest) (not (earlier-number rest))) (next rest)]
            [(not (null? rest))
             (add-mark! SS_RECORD_DOT)
             (add-object! rest)])))
      (add-mark! SS_RECORD_CLOSE))

    (define (add-vector! vector)
      (add-record! draft SS_RECORD_VECTOR SS_FLAG_KEEP (vector-length vector) 0)
      (do ([index 0 (#3%fx+ index 1)]) ((#3%fx= index (#3%vector-length vector)))
        (add-object! (#3%vector-ref vector index)))
      (add-mark! SS_RECORD_CLOSE))

    (define (add-box! box)
      (add-record! draft SS_RECORD_BOX SS_FLAG_KEEP 0 0)
      (add-object! (unbox box)))

    (define (add-foreign! flags pieces children)
      (add-record! draft SS_RECORD_FOREIGN flags (length children) 0)
      (for-each (lambda (piece) (add-text! draft SS_RECORD_PART 0 piece)) pieces)
      (for-each add-object! children))

    (add-object! datum)
    draft)

  ;; Most data can be walked with the collector held off, and so be numbered by address. This gives #f
  ;; at the first object that would have to be split, since a record's writer may collect.
  (define (walk-quickly tape datum)
    (call/1cc
      (lambda (return)
        (with-interrupts-disabled
          (walk tape datum (make-address-numbering) (lambda (object) (return #f)))))))

  (define (walk-anything tape datum)
    (walk tape datum (make-eq-numbering) split-into-pieces))

  ;;; Writing

  (define (put-text tape port)
    (let ([address (ftype-ref ss_tape (data) tape)] [size (ftype-ref ss_tape (data_len) tape)])
      (if (textual-port? port)
          (put-string port (load-utf-8 address size))
          (put-bytevector port (load-bytevector address size)))))

  (define (write-datum datum port)
    (call-with-tape ss_bridge_enter
      (lambda (tape)
        (write-draft! (or (walk-quickly tape datum) (walk-anything tape datum)))
        (put-text tape port)))))
