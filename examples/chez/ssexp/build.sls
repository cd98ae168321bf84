;;; Makes objects from the records of a read. The records work a stack, which here is a list with the
;;; top first: an atom is pushed, and a container pops its children, the last on top, and is pushed.
;;; ssexp.h says more, at ss_tape_read_input and the SS_RECORD_ constants.
#!chezscheme
(library (ssexp build)
  (export make-builder run-records)
  (import (chezscheme) (ssexp foreign) (ssexp memory) (ssexp bridge))

  ;;; Tables of objects by number. A record refers only to a number that an earlier one has set.

  (define (make-table) (box '#()))

  (define (table-ref table number) (#3%vector-ref (#3%unbox table) number))

  (define (table-set! table number object)
    (unless (fx< number (vector-length (unbox table)))
      (grow-table! table (fx* 2 (fx+ number 1))))
    (vector-set! (unbox table) number object))

  (define (grow-table! table length)
    (let ([old (unbox table)] [new (make-vector length #f)])
      (do ([index 0 (fx+ index 1)]) ((fx= index (vector-length old)))
        (vector-set! new index (vector-ref old index)))
      (set-box! table new)))

  ;; What one read builds with. If Chez refuses to make a record, `refuse` is called with the
  ;; condition, and does not return.
  (define-record-type builder
    (nongenerative)
    (sealed #t)
    (fields tape
            names                       ; symbols, whose numbers last from one read on the tape to the next
            labelled                    ; the objects of this datum that have labels
            refuse)
    (protocol
      (lambda (new)
        (lambda (tape refuse) (new tape (tape-local tape make-table) (make-table) refuse)))))

  (define (has? flags flag) (#3%fxlogtest flags flag))

  ;;; Atoms

  (define (load-text address size flags)
    (if (has? flags SS_FLAG_ASCII) (load-ascii address size) (load-utf-8 address size)))

  (define (load-bignum address count flags)
    (let ([magnitude (load-limbs address count)])
      (if (has? flags SS_FLAG_NEGATIVE) (- magnitude) magnitude)))

  (define (load-fxvector address length)
    (let ([elements (make-fxvector length)])
      (do ([index 0 (fx+ index 1)]) ((fx= index length) elements)
        (fxvector-set! elements index
                       (foreign-ref 'integer-64 address (fx* index (foreign-sizeof 'integer-64)))))))

  ;; The dialect has no others.
  (define (constant which)
    (cond
      [(= which SS_CONSTANT_EOF) #!eof]
      [(= which SS_CONSTANT_BWP) #!bwp]
      [(= which SS_CONSTANT_BASE_RTD) #!base-rtd]))

  ;;; Containers. One that is part of a cycle takes two records. With SS_FLAG_EMPTY it is made before
  ;;; its children, and with SS_FLAG_FILL it is on top of the stack, and they lie below it.
  ;;; Each procedure gives the new stack.

  (define (push-list count dotted? stack)
    (let next ([left count]
               [list (if dotted? (car stack) '())]
               [stack (if dotted? (cdr stack) stack)])
      (if (#3%fx= left 0)
          (cons list stack)
          (next (#3%fx- left 1) (cons (#3%car stack) list) (#3%cdr stack)))))

  (define (fill-pair! pair dotted? stack)
    (when dotted? (set-cdr! pair (car stack)))
    (let ([stack (if dotted? (cdr stack) stack)])
      (set-car! pair (car stack))
      (cons pair (cdr stack))))

  (define (fill-vector! vector stack)
    (let next ([index (fx- (vector-length vector) 1)] [stack stack])
      (cond
        [(fx< index 0) (cons vector stack)]
        [else
         (vector-set! vector index (car stack))
         (next (fx- index 1) (cdr stack))])))

  (define (fill-box! box stack)
    (set-box! box (car stack))
    (cons box (cdr stack)))

  (define (build-list count flags stack)
    (let ([dotted? (has? flags SS_FLAG_DOTTED)])
      (cond
        [(has? flags SS_FLAG_FILL) (fill-pair! (car stack) dotted? (cdr stack))]
        [(has? flags SS_FLAG_EMPTY) (cons (list #f) stack)]
        [else (push-list count dotted? stack)])))

  (define (build-vector count flags stack)
    (cond
      [(has? flags SS_FLAG_FILL) (fill-vector! (car stack) (cdr stack))]
      [(has? flags SS_FLAG_EMPTY) (cons (make-vector count) stack)]
      [else (fill-vector! (make-vector count) stack)]))

  (define (build-box flags stack)
    (cond
      [(has? flags SS_FLAG_FILL) (fill-box! (car stack) (cdr stack))]
      [(has? flags SS_FLAG_EMPTY) (cons (box #f) stack)]
      [else (fill-box! (box #f) stack)]))

  ;;; Chez's records and gensyms, which libssexp calls extensions. Their children come as one list.
  ;;; Those of a record are the name of its type, and then its fields.

  ;; The name is one that `record-reader` knows, or the uid of a type.
  (define (record-type-named name)
    (or (and (symbol? name) (or (record-reader name) (#%$sgetprop name '*rtd* #f)))
        (error 'read/ss "unknown record type" name)))

  (define (new-record name fields)
    (apply (record-constructor (record-type-named name)) fields))

  ;; It takes Chez's internals to set a field that is immutable.
  (define (set-fields! record fields)
    (let ([type (#%$record-type-descriptor record)])
      (for-each (lambda (declaration offset field)
                  (#%$object-set! (cadr declaration) record offset field))
                (csv7:record-type-field-decls type)
                (#%$record-type-field-offsets type)
                fields)))

  (define (fill-record! record count stack)
    (set-fields! record (cdr (reverse (list-head stack count))))
    (cons record (list-tail stack count)))

  (define (build-record count flags stack)
    (if (has? flags SS_FLAG_FILL)
        (fill-record! (car stack) count (cdr stack))
        (let ([name (caar stack)]
              [fields (if (has? flags SS_FLAG_EMPTY) (make-list (- count 1) #f) (cdar stack))])
          (cons (new-record name fields) (cdr stack)))))

  ;; The dialect's other extensions are #{name unique} and #:name, whose children are those strings.
  (define (build-extension type count flags stack)
    (if (= type SS_EXTENSION_RECORD)
        (build-record count flags stack)
        (cons (apply gensym (car stack)) (cdr stack))))

  ;;; Running a tape

  (define (keep-top! table number stack)
    (table-set! table number (car stack))
    stack)

  (define (combine-two make stack)
    (cons (make (cadr stack) (car stack)) (cddr stack)))

  (define (next-record record) (#3%fx+ record ss_record-size))

  ;; Gives the value of an expression that good text can make fail, or tells the builder's owner.
  (define-syntax refusing
    (syntax-rules ()
      [(_ builder expression)
       (guard (condition [(serious-condition? condition) ((builder-refuse builder) condition)])
         expression)]))

  ;; Does as a record says, and gives the new stack. `data` is the address of the bytes that records
  ;; point into. The commonest kinds come first. The inner procedures are small enough to be inlined; a
  ;; larger one would cost a closure for each record.
  (define (run-record builder record data stack)
    (define kind (ss_record-kind record))
    (define (flags) (ss_record-flags record))
    (define (count) (ss_record-count record))
    (define (value) (ss_record-value record))
    (define (address) (fx+ data (value)))
    (define (is? other) (#3%fx= kind other))
    (define (push object) (cons object stack))
    (cond
      [(is? SS_RECORD_NAME) (push (table-ref (builder-names builder) (value)))]
      [(is? SS_RECORD_LIST) (build-list (count) (flags) stack)]
      [(is? SS_RECORD_INTEGER) (push (value))]
      [(is? SS_RECORD_FLONUM) (push (ss_record-flonum record))]
      [(is? SS_RECORD_STRING) (push (load-text (address) (count) (flags)))]
      [(is? SS_RECORD_REFERENCE) (push (table-ref (builder-labelled builder) (value)))]
      [(is? SS_RECORD_KEEP) (keep-top! (builder-labelled builder) (value) stack)]
      [(is? SS_RECORD_VECTOR) (build-vector (count) (flags) stack)]
      [(is? SS_RECORD_BOOLEAN) (push (eqv? (value) 1))]
      [(is? SS_RECORD_NIL) (push '())]
      [(is? SS_RECORD_SYMBOL) (push (string->symbol (load-text (address) (count) (flags))))]
      [(is? SS_RECORD_KEEP_NAME) (keep-top! (builder-names builder) (value) stack)]
      [(is? SS_RECORD_CHAR) (push (integer->char (value)))]
      [(is? SS_RECORD_BIGNUM) (push (load-bignum (address) (count) (flags)))]
      [(is? SS_RECORD_RATIO) (combine-two / stack)]
      [(is? SS_RECORD_COMPLEX) (combine-two make-rectangular stack)]
      [(is? SS_RECORD_BYTEVECTOR) (push (load-bytevector (address) (count)))]
      [(is? SS_RECORD_BOX) (build-box (flags) stack)]
      [(is? SS_RECORD_CONSTANT) (push (constant (value)))]
      [(is? SS_RECORD_EXTENSION) (refusing builder (build-extension (value) (count) (flags) stack))]
      [(is? SS_RECORD_DROP) (cdr stack)]
      ;; The dialect's only array is an fxvector. Two parts follow: its dimensions, and its elements.
      [(is? SS_RECORD_ARRAY)
       (let ([elements (fx+ data (ss_record-value (next-record (next-record record))))])
         (push (refusing builder (load-fxvector elements (count)))))]
      [(is? SS_RECORD_PART) stack]
      [else (error 'read/ss "unknown kind of record on the tape" kind)]))

  ;; Runs the records that the last call of libssexp has made, and gives the new stack.
  (define (run-records builder stack)
    (let* ([tape (builder-tape builder)]
           [data (ftype-ref ss_tape (data) tape)])
      (do ([left (ftype-ref ss_tape (count) tape) (#3%fx- left 1)]
           [record (ftype-ref ss_tape (records) tape) (next-record record)]
           [stack stack (run-record builder record data stack)])
          ((#3%fx= left 0) stack)))))
