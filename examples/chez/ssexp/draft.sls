;;; A draft is the records that describe a datum for ss_tape_write, and the bytes that they point into.
;;; Both lie in scratch memory of the tape, so a draft that is given up needs no freeing.
#!chezscheme
(library (ssexp draft)
  (export make-draft add-record! add-symbol! add-text! add-bytes! add-bignum! write-draft!)
  (import (chezscheme) (ssexp foreign) (ssexp memory) (ssexp bridge))

  ;; The numbers of two of the tape's scratch blocks. Each may move when it grows, so a record points
  ;; into the data by an offset.
  (define data-block 0)
  (define record-block 1)

  (define-record-type draft
    (nongenerative)
    (sealed #t)
    (fields bridge
            tape
            names                       ; the number that libssexp has given to each symbol
            room                        ; for more records
            (mutable records)           ; the address of the first record
            (mutable data)              ; the address of the data
            (mutable data-size)
            (mutable data-capacity))
    (protocol
      (lambda (new)
        (lambda (bridge tape) (new bridge tape (make-eq-hashtable) (make-room) NULL NULL 0 0)))))

  ;; The addresses at which the room for records starts and ends. Each record moves the start, so they
  ;; are in an fxvector, which can be set with no check and no work for the collector.
  (define (make-room) (fxvector NULL NULL))
  (define (room-start room) (#3%fxvector-ref room 0))
  (define (room-end room) (#3%fxvector-ref room 1))
  (define (room-start-set! room address) (#3%fxvector-set! room 0 address))
  (define (room-end-set! room address) (#3%fxvector-set! room 1 address))

  (define (records-size draft) (fx- (room-start (draft-room draft)) (draft-records draft)))
  (define (end-of-data draft) (fx+ (draft-data draft) (draft-data-size draft)))

  ;;; Room

  ;; Makes a block at least so large, and gives its address.
  (define (grow-block! draft block size)
    (let ([address (make-bytevector (foreign-sizeof 'void*))])
      (checked (ss_tape_memory (draft-bridge draft) (draft-tape draft) block size address))
      (bytevector-u64-native-ref address 0)))

  (define records-at-a-time 256)
  (define bytes-at-a-time 4096)

  (define (grow-records! draft)
    (let* ([size (records-size draft)]
           [capacity (fx+ size (fx* records-at-a-time ss_record-size))]
           [address (grow-block! draft record-block capacity)])
      (draft-records-set! draft address)
      (room-start-set! (draft-room draft) (fx+ address size))
      (room-end-set! (draft-room draft) (fx+ address capacity))))

  ;; Gives the address of room for so many bytes at the end of the data.
  (define (reserve-data! draft size)
    (let ([needed (fx+ (draft-data-size draft) size)])
      (when (fx> needed (draft-data-capacity draft))
        (let ([capacity (fx+ needed bytes-at-a-time)])
          (draft-data-set! draft (grow-block! draft data-block capacity))
          (draft-data-capacity-set! draft capacity)))
      (end-of-data draft)))

  ;; These two store bytes in that room, text as UTF-8, and give their size.
  (define (store-text! draft text)
    (let ([length (string-length text)])
      (if (store-ascii! (reserve-data! draft length) text)
          length
          (store-bytevector! draft (string->utf8 text)))))

  (define (store-bytevector! draft bytes)
    (let ([size (bytevector-length bytes)])
      (store-bytes! (reserve-data! draft size) bytes size)
      size))

  ;; Takes so many bytes of that room into the data, and gives their offset.
  (define (commit-data! draft size)
    (let ([offset (draft-data-size draft)])
      (draft-data-size-set! draft (fx+ offset size))
      offset))

  ;;; Records

  ;; `value` is a fixnum or a flonum. This is a macro so that it is inlined in the walk.
  (define-syntax add-record!
    (syntax-rules ()
      [(_ draft kind flags count value-expression)
       (let ([value value-expression] [room (draft-room draft)])
         (when (#3%fx= (room-start room) (room-end room)) (grow-records! draft))
         (let ([record (room-start room)])
           (room-start-set! room (#3%fx+ record ss_record-size))
           (ss_record-kind-set! record kind)
           (ss_record-flags-set! record flags)
           (ss_record-count-set! record count)
           (if (flonum? value)
               (ss_record-flonum-set! record value)
               (ss_record-value-set! record value))))]))

  ;; libssexp copies the name, so it is not committed to the data.
  (define (number-name! draft symbol)
    (let ([size (store-text! draft (symbol->string symbol))])
      (checked
        (ss_tape_name (draft-bridge draft) (draft-tape draft) SS_KIND_SYMBOL (end-of-data draft) size))))

  ;; Each symbol is spelled once in a draft.
  (define (add-symbol! draft symbol)
    (let ([cell (#3%eq-hashtable-cell (draft-names draft) symbol #f)])
      (unless (#3%cdr cell) (set-cdr! cell (number-name! draft symbol)))
      (add-record! draft SS_RECORD_NAME 0 0 (#3%cdr cell))))

  (define (add-text! draft kind flags text)
    (let ([size (store-text! draft text)])
      (add-record! draft kind flags size (commit-data! draft size))))

  (define (add-bytes! draft kind flags bytes)
    (let ([size (store-bytevector! draft bytes)])
      (add-record! draft kind flags size (commit-data! draft size))))

  (define (add-bignum! draft integer)
    (let* ([magnitude (abs integer)]
           [count (limb-count magnitude)]
           [size (* count limb-size)]
           [flags (if (negative? integer) SS_FLAG_NEGATIVE 0)])
      (store-limbs! (reserve-data! draft size) magnitude count)
      (add-record! draft SS_RECORD_BIGNUM flags count (commit-data! draft size))))

  ;; Has libssexp make the text, in the tape's `data`. The draft must hold exactly one datum.
  (define (write-draft! draft)
    (checked
      (ss_tape_write (draft-bridge draft) (draft-tape draft)
                     (draft-records draft) (fxdiv (records-size draft) ss_record-size)
                     (draft-data draft) (draft-data-size draft)
                     options))))
