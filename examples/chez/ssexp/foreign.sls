;;; What the adapter uses of ssexp.h, under the names that it has there. That header explains them.
;;; define-record-fields, define-functions and define-constants export what they define.
#!chezscheme
(library (ssexp foreign)
  (export ss_cursor ss_input ss_tape ss_record-size)
  (import (chezscheme))

  ;; This is a definition so that it can come before those of the functions.
  (define loaded (load-shared-object "libssexp.so.0"))

  ;;; Structures. A pointer to bytes or records is a `uptr`, since the adapter does arithmetic on it.

  (define-ftype ss_cursor
    (struct
      [offset unsigned-64]
      [line unsigned-64]
      [column unsigned-64]
      [fold_case integer-8]
      [r6rs unsigned-8]
      [after_cr unsigned-8]
      [positions unsigned-8]
      [tab_width unsigned-8]))

  (define-ftype ss_input
    (struct
      [at uptr]
      [end uptr]
      [cursor ss_cursor]
      [fill void*]
      [port void*]
      [is_partway unsigned-8]
      [ahead_len size_t]
      [ahead (array 512 unsigned-8)]
      [ticket unsigned-64]
      [recovers unsigned-8]
      [source_ unsigned-8]
      [has_byte_strings_ unsigned-8]
      [peek_ void*]
      [next_ void*]))

  ;; In C, `value` is an int64_t, which for a flonum holds the bits of a double.
  (define-ftype ss_record
    (struct
      [kind unsigned-16]
      [flags unsigned-16]
      [count unsigned-32]
      [value (union [integer integer-64] [flonum double])]))

  ;; Only the first fields. That is enough, since it is libssexp that allocates a tape.
  (define-ftype ss_tape
    (struct
      [claimed (array 2 unsigned-64)]
      [byte_strings size_t]
      [nesting size_t]
      [outer void*]
      [host_data uptr]
      [records uptr]
      [count size_t]
      [data uptr]
      [data_len size_t]))

  ;;; The fields of the ss_record at an address. These do what ftype-ref and ftype-set! do, but
  ;;; without their checks, which would make a read or a write take half as long again.

  (define-syntax ss_record-size (identifier-syntax (ftype-sizeof ss_record)))

  ;; It expands to a literal.
  (define-syntax offset-of
    (syntax-rules ()
      [(_ ftype path)
       (let-syntax ([offset (lambda (form)
                              (ftype-pointer-address (ftype-&ref ftype path (make-ftype-pointer ftype 0))))])
         offset)]))

  (define-syntax define-record-fields
    (syntax-rules ()
      [(_ [path type getter setter] ...)
       (begin
         (export getter ... setter ...)
         (define (getter address) (#3%foreign-ref 'type address (offset-of ss_record path)))
         ...
         (define (setter address value) (#3%foreign-set! 'type address (offset-of ss_record path) value))
         ...)]))

  (define-record-fields
    [(kind) unsigned-16 ss_record-kind ss_record-kind-set!]
    [(flags) unsigned-16 ss_record-flags ss_record-flags-set!]
    [(count) unsigned-32 ss_record-count ss_record-count-set!]
    [(value integer) integer-64 ss_record-value ss_record-value-set!]
    [(value flonum) double ss_record-flonum ss_record-flonum-set!])

  ;;; Functions. None is `__collect_safe`, so a bytevector that is passed stays in place for the call.

  (define-syntax define-functions
    (syntax-rules ()
      [(_ [name parameters result] ...)
       (begin
         (export name ...)
         (define name (foreign-procedure (symbol->string 'name) parameters result))
         ...)]))

  (define-functions
    [ss_options_new () void*]
    [ss_options_set_dialect (void* string) int]
    [ss_options_set_first_label (void* unsigned-64) int]
    [ss_options_lift_limits (void*) int]

    [ss_diagnostic_problem (void*) string]
    [ss_diagnostic_line (void*) unsigned-64]
    [ss_diagnostic_column (void*) unsigned-64]

    [ss_bridge_new () void*]
    [ss_bridge_free (void*) void]
    [ss_bridge_error (void*) void*]
    [ss_bridge_enter (void* size_t) (* ss_tape)]
    [ss_bridge_resume (void* size_t (* ss_input)) (* ss_tape)]

    [ss_tape_memory (void* (* ss_tape) size_t size_t u8*) int]
    [ss_tape_fail (void* (* ss_tape) int string void*) int]
    [ss_tape_read_input (void* (* ss_tape) (* ss_input) unsigned-32 void*) int]
    [ss_tape_set_aside (void* (* ss_tape) (* ss_input)) int]
    [ss_tape_name (void* (* ss_tape) int uptr size_t) int]
    [ss_tape_write (void* (* ss_tape) uptr size_t uptr size_t void*) int])

  ;;; Constants. They are macros, so that other libraries compile them as literals.

  (define-syntax define-constants
    (syntax-rules ()
      [(_ [name number] ...)
       (begin
         (export name ...)
         (define-syntax name (identifier-syntax number))
         ...)]))

  (define-constants
    [NULL 0]

    [SS_OK 0]
    [SS_EOF 1]
    [SS_NEED_INPUT 2]
    [SS_ERROR_SYNTAX -1]

    [SS_TAPE_ENDED 1]
    [SS_KIND_SYMBOL 8]
    [SS_EXTENSION_RECORD 9]

    [SS_CONSTANT_EOF 0]
    [SS_CONSTANT_BWP 9]
    [SS_CONSTANT_BASE_RTD 10]

    [SS_RECORD_NIL 1]
    [SS_RECORD_BOOLEAN 2]
    [SS_RECORD_CHAR 3]
    [SS_RECORD_INTEGER 4]
    [SS_RECORD_RATIO 5]
    [SS_RECORD_FLONUM 6]
    [SS_RECORD_COMPLEX 7]
    [SS_RECORD_SYMBOL 8]
    [SS_RECORD_STRING 10]
    [SS_RECORD_LIST 11]
    [SS_RECORD_VECTOR 12]
    [SS_RECORD_BYTEVECTOR 13]
    [SS_RECORD_ARRAY 14]
    [SS_RECORD_BOX 15]
    [SS_RECORD_CONSTANT 16]
    [SS_RECORD_FOREIGN 17]
    [SS_RECORD_BIGNUM 18]
    [SS_RECORD_REFERENCE 19]
    [SS_RECORD_PART 20]
    [SS_RECORD_NAME 21]
    [SS_RECORD_OPEN 22]
    [SS_RECORD_CLOSE 23]
    [SS_RECORD_DOT 24]
    [SS_RECORD_KEEP_NAME 25]
    [SS_RECORD_KEEP 26]
    [SS_RECORD_DROP 27]
    [SS_RECORD_EXTENSION 29]

    [SS_FLAG_KEEP 1]
    [SS_FLAG_DOTTED 2]
    [SS_FLAG_ASCII 4]
    [SS_FLAG_NEGATIVE 8]
    [SS_FLAG_EMPTY 32]
    [SS_FLAG_FILL 64]))
