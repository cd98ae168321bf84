;;; SRFI 38 for 64-bit Chez Scheme on libssexp, with no C glue. A port may be textual, or binary,
;;; which means UTF-8 and is quicker. Data cross as tapes of flat records, so the library never
;;; holds an object that the collector could move. `#3%` leaves out a primitive's checks.
#!chezscheme
(library (ssexp)
  (export read/ss write/ss (rename (read/ss read-with-shared-structure) (write/ss write-with-shared-structure)))
  (import (chezscheme))

  ;;; What we use of ssexp.h
  (define loaded (load-shared-object "libssexp.so.0"))
  (define-syntax define-c (syntax-rules ()
    [(_ [id . type] ...) (begin (define id (foreign-procedure (symbol->string 'id) . type)) ...)]))
  (define-c [ss_options_new () uptr] [ss_options_set_dialect (uptr string) int] [ss_bridge_new () uptr]
    [ss_options_set_first_label (uptr uptr) int] [ss_bridge_free (uptr) void] [memcpy (u8* uptr uptr) void]
    [ss_bridge_enter (uptr uptr) uptr] [ss_bridge_error (uptr) uptr] [memmove (uptr u8* uptr) void]
    [ss_tape_read (uptr uptr uptr uptr unsigned u8* uptr) int] [ss_tape_name (uptr uptr int u8* uptr) int]
    [ss_tape_write (uptr uptr uptr uptr uptr uptr uptr) int] [ss_tape_memory (uptr uptr uptr uptr u8*) int]
    [ss_diagnostic_problem (uptr) string] [ss_diagnostic_line (uptr) uptr] [ss_diagnostic_column (uptr) uptr])
  (define-syntax define-numbers (syntax-rules () [(_ [id n] ...) (begin (define id n) ...)]))
  (define-numbers [OK 0] [EOF 1] [NEED-INPUT 2] [ENDED 1] [RECORD-SIZE 16] [CURSOR-SIZE 32] [CHUNK 16384]
    ;; The kinds of record, a type of extension, the flags, then the offsets of the fields of an ss_tape.
    [NIL 1] [BOOLEAN 2] [CHAR 3] [INTEGER 4] [RATIO 5] [FLONUM 6] [COMPLEX 7] [SYMBOL 8] [STRING 10]
    [LIST 11] [VECTOR 12] [BYTEVECTOR 13] [BOX 15] [CONSTANT 16] [FOREIGN 17] [BIGNUM 18]
    [REFERENCE 19] [PART 20] [NAME 21] [OPEN 22] [CLOSE 23] [DOT 24] [KEEP-NAME 25] [KEEP-OBJECT 26]
    [EXTENSION 29] [RECORD 9] [KEEP 1] [DOTTED 2] [NEGATIVE 8] [EMPTY 32] [FILL 64] [NESTING 24]
    [HOST-DATA 40] [RECORDS 48] [COUNT 56] [DATA 64] [DATA-LEN 72] [USED 88] [AHEAD 96] [AHEAD-LEN 104])
  (define (field tape offset) (foreign-ref 'uptr tape offset))
  (define (set-field! tape offset n) (foreign-set! 'uptr tape offset n))
  (define (allocated pointer) (if (zero? pointer) (error 'ssexp "out of memory") pointer))
  (define options (let ([new (allocated (ss_options_new))])
                    (ss_options_set_dialect new "chez") (ss_options_set_first_label new 0) new))

  ;;; Each thread has a session: its bridge, and for each tape, its names and a buffer for input.
  (meta-cond [(threaded?) (define lock (make-mutex)) (define (exclusively thunk) (with-mutex lock (thunk)))]
             [else (define make-thread-parameter make-parameter) (define (exclusively thunk) (thunk))])
  (define-syntax lookup! (syntax-rules () ; What a table has for a key. At first, that is the value of `new`.
    [(_ table key new) (let ([cell (#3%eq-hashtable-cell table key #f)])
                         (or (#3%cdr cell) (begin (set-cdr! cell new) (cdr cell))))]))
  (define-record session (thread bridge) ([names (make-eq-hashtable)] [chunks (make-eq-hashtable)]))
  (define current (make-thread-parameter (make-session #f #f)))
  (define depth (make-thread-parameter 0)) ; A record writer or a custom port may call us again.
  (define ended (make-guardian)) ; It gets a session once the thread has ended.
  (define (start-session!)
    (do ([old (ended) (ended)]) ((not old)) (ss_bridge_free (session-bridge old)))
    (current (make-session (get-thread-id) (allocated (ss_bridge_new)))) (ended (current)))
  (define (bridge) (session-bridge (current)))
  (define (checked n) (if (< n 0) (error 'ssexp (ss_diagnostic_problem (ss_bridge_error (bridge)))) n))
  ;; An escape needs no cleaning up, but the next call takes the tape. HOST-DATA counts those turns.
  (define (call-with-tape who is-right? port proc)
    (unless (is-right? port) (assertion-violation who "not a port that goes this way" port))
    (unless (eqv? (session-thread (current)) (get-thread-id)) (exclusively start-session!))
    (parameterize ([depth (+ (depth) 1)])
      (let* ([tape (allocated (ss_bridge_enter (bridge) (depth)))] [turn (+ (field tape HOST-DATA) 1)])
        (define (check) (unless (= (field tape HOST-DATA) turn) (error 'ssexp "too late to resume")))
        (define (leave result) (set-field! tape HOST-DATA (+ turn 1)) (set-field! tape NESTING 0) result)
        (set-field! tape HOST-DATA turn)
        (leave (dynamic-wind check (lambda () (proc port tape)) void)))))

  ;;; Bytes
  (define (block tape number size) ; The address of scratch memory: 0 for bytes, 1 for records.
    (define out (make-bytevector 8))
    (checked (ss_tape_memory (bridge) tape number size out)) (bytevector-u64-native-ref out 0))
  (define (put! tape at x) ; Copies a bytevector, or a string as UTF-8, to block 0. Gives its end.
    (define size (if (string? x) (string-length x) (bytevector-length x)))
    (define (code i) (#3%char->integer (#3%string-ref x i)))
    (let next ([to (+ (block tape 0 (+ at size)) at)] [i 0])
      (cond [(bytevector? x) (memmove to x size) (+ at size)]
            [(eq? i size) (+ at size)]
            [(#3%fx>= (code i) #x80) (put! tape at (string->utf8 x))]
            [else (#3%foreign-set! 'unsigned-8 to i (code i)) (next to (#3%fx+ i 1))])))
  (define (bytes-at address size) (let ([bytes (make-bytevector size)]) (memcpy bytes address size) bytes))
  (define (string-at address size) ; From valid UTF-8. `last` is the index of `code` in the text.
    (define text (make-string size))
    (define (byte at) (#3%foreign-ref 'unsigned-8 address at))
    (let next ([at 0] [last -1] [code 0])
      (define (put i code) (#3%string-set! text i (#3%integer->char code)) (next (#3%fx+ at 1) i code))
      (cond [(eq? at size) (string-truncate! text (fx+ last 1))]
            [(#3%fx< (byte at) #x80) (put (#3%fx+ last 1) (byte at))]
            [(fx< (byte at) #xc0) (put last (fxior (fxsll code 6) (fxand (byte at) #x3f)))]
            [else (put (fx+ last 1) (fxand (byte at) (if (fx< (byte at) #xe0) #x1f #x0f)))])))

  ;;; Reading
  (define (has? record flag) (#3%fxlogtest flag (#3%foreign-ref 'unsigned-16 record 2)))
  (define (count record) (#3%foreign-ref 'unsigned-32 record 4))
  (define (value record) (#3%foreign-ref 'integer-64 record 8))
  (define (keep! table index x) ; A table is a box that holds a vector.
    (unless (fx< index (vector-length (unbox table)))
      (set-box! table (list->vector (append (vector->list (unbox table)) (make-list (+ index 1))))))
    (vector-set! (unbox table) index x))
  (define (limbs at count) ; It goes by halves, as `limbs!` does, so that its time is not quadratic.
    (define low (fxsrl count 1))
    (if (= low 0) (foreign-ref 'unsigned-64 at 0)
        (+ (limbs at low) (ash (limbs (+ at (* 8 low)) (- count low)) (* 64 low)))))
  (define (extension type count name . rest) ; A gensym, or a record. In a cycle, that has no fields yet.
    (define rtd (and (symbol? name) (or (record-reader name) (#%$sgetprop name '*rtd* #f))))
    (cond [(not (= type RECORD)) (apply gensym name rest)]
          [rtd (apply (record-constructor rtd) (if (null? rest) (make-list (- count 1) #f) rest))]
          [else (error 'read/ss "unknown record type" name)]))
  (define (fill x record stack) ; Pops the children of a container into it, and pushes it.
    (cond [(box? x) (set-box! x (car stack)) (cons x (cdr stack))]
          [(and (#%$record? x) (#%$record-type-descriptor x)) => (lambda (rtd) ; Immutable fields are set too.
             (for-each (lambda (field at value) (#%$object-set! (cadr field) x at value))
               (csv7:record-type-field-decls rtd) (#%$record-type-field-offsets rtd)
               (cdr (reverse (list-head stack (count record))))) (cons x (list-tail stack (count record))))]
          [(vector? x) (do ([i (vector-length x) (fx- i 1)] [rest stack (cdr rest)]) ((eq? i 0) (cons x rest))
                         (vector-set! x (fx- i 1) (car rest)))]
          [(has? record DOTTED) (set-cdr! x (car stack)) (set-car! x (cadr stack)) (cons x (cddr stack))]
          [else (set-car! x (car stack)) (cons x (cdr stack))]))
  (define (step record data names kept stack) ; Gives the stack, a list, as the record leaves it.
    (define (is? kind) (eq? kind (#3%foreign-ref 'unsigned-16 record 0)))
    (define (push x) (cons x stack))
    (define (blank) (cond [(is? LIST) (list #f)] [(is? BOX) (box #f)] [else (make-vector (count record))]))
    (define (bytes record) (bytes-at (+ data (value record)) (count record)))
    (cond
      [(is? NAME) (push (#3%vector-ref (#3%unbox names) (value record)))]
      [(has? record FILL) (fill (car stack) record (cdr stack))]
      [(is? EXTENSION) (cons (apply extension (value record) (count record) (car stack)) (cdr stack))]
      [(has? record EMPTY) (push (blank))]
      [(is? LIST) (do ([left (count record) (#3%fx- left 1)]
                       [list (if (has? record DOTTED) (car stack) '()) (cons (#3%car stack) list)]
                       [stack (if (has? record DOTTED) (cdr stack) stack) (#3%cdr stack)])
                      ((eq? left 0) (cons list stack)))]
      [(is? INTEGER) (push (value record))]
      [(is? FLONUM) (push (#3%foreign-ref 'double record 8))]
      [(is? STRING) (push (string-at (+ data (value record)) (count record)))]
      [(is? REFERENCE) (push (#3%vector-ref (#3%unbox kept) (value record)))]
      [(is? KEEP-OBJECT) (keep! kept (value record) (car stack)) stack]
      [(or (is? VECTOR) (is? BOX)) (fill (blank) record stack)]
      [(or (is? BOOLEAN) (is? NIL)) (push (if (is? NIL) '() (eq? (value record) 1)))]
      [(is? SYMBOL) (push (string->symbol (string-at (+ data (value record)) (count record))))]
      [(is? KEEP-NAME) (keep! names (value record) (car stack)) stack]
      [(is? CHAR) (push (integer->char (value record)))]
      [(is? BIGNUM) (push ((if (has? record NEGATIVE) - +) (limbs (+ data (value record)) (count record))))]
      [(is? RATIO) (cons (/ (cadr stack) (car stack)) (cddr stack))]
      [(is? COMPLEX) (cons (make-rectangular (cadr stack) (car stack)) (cddr stack))]
      [(is? BYTEVECTOR) (push (bytes record))]
      [(is? CONSTANT) (push (case (value record) [(0) #!eof] [(9) #!bwp] [(10) #!base-rtd]))]
      [(is? PART) stack] ; Two follow an array, which is an fxvector. The second has its elements.
      [else (push (list->fxvector (bytevector->sint-list (bytes (+ record (* 2 RECORD-SIZE))) 'little 8)))]))
  (define (run-tape tape kept stack)
    (do ([left (field tape COUNT) (#3%fx- left 1)] [record (field tape RECORDS) (#3%fx+ record RECORD-SIZE)]
         [data (field tape DATA)] [names (lookup! (session-names (current)) tape (box '#()))]
         [stack stack (step record data names kept stack)]) ((eq? left 0) stack)))

  (define (take! port tape most) ; Moves what is at hand to block 0, and gives its size.
    (define size (if (port-eof? port) 0 (max 1 (min most (port-input-count port)))))
    (define chunk (lookup! (session-chunks (current)) tape (make-bytevector CHUNK)))
    (cond [(textual-port? port) (put! tape 0 (get-string-n port size))]
          [else (get-bytevector-n! port chunk 0 size) (memmove (block tape 0 size) chunk size) size]))
  ;; Puts back the bytes that were last taken. If they began in an earlier buffer, this one grows.
  (define (give-back! port address size)
    (let ([extra (- size (port-input-index port))] [end (port-input-size port)])
      (cond [(textual-port? port)
             (for-each (lambda (c) (unget-char port c)) (reverse (string->list (string-at address size))))]
            [(<= extra 0) (set-port-input-index! port (- extra))]
            [else (let ([front (bytevector->u8-list (bytes-at address extra))]
                        [old (bytevector->u8-list (port-input-buffer port))])
                    (set-port-input-buffer! port (u8-list->bytevector (append front old)))
                    (set-port-input-size! port (+ extra end)))])))
  (define (read-error port error)
    (condition (make-lexical-violation) (make-i/o-read-error) (make-i/o-port-error port)
      (make-who-condition 'read/ss) (make-message-condition (format "~a at line ~a, column ~a"
        (ss_diagnostic_problem error) (ss_diagnostic_line error) (ss_diagnostic_column error)))))
  (define cursors (make-weak-eq-hashtable)) ; A port's ss_cursor counts lines and minds #!fold-case.
  (define (read-object port tape)
    (define cursor (exclusively (lambda () (lookup! cursors port (make-bytevector CURSOR-SIZE 0)))))
    (define kept (box '#())) ; The labelled objects, by number.
    ;; Chunks start small, since what follows the datum in the last one is work for nothing.
    (let more ([at 0] [end (take! port tape 32)] [most 64] [stack '()])
      (let* ([text (+ (block tape 0 end) at)]
             [status (ss_tape_read (bridge) tape text (- end at) (if (= end 0) ENDED 0) cursor options)]
             [stack (run-tape tape kept stack)] [used (field tape USED)])
        (cond [(and (= status NEED-INPUT) (< (+ at used) end)) (more (+ at used) end most stack)]
              [(= status NEED-INPUT) (more 0 (take! port tape most) (min (* 2 most) CHUNK) stack)]
              [(= status EOF) (if (textual-port? port) (get-char port) (get-u8 port))]
              [else (give-back! port (+ text used) (- end at used))
                    (give-back! port (field tape AHEAD) (field tape AHEAD-LEN))
                    (if (= status OK) (car stack) (raise (read-error port (ss_bridge_error (bridge)))))]))))
  (define (read/ss . more)
    (call-with-tape 'read/ss input-port? (if (null? more) (current-input-port) (car more)) read-object))

  ;;; Writing
  (define constants (list (void) #!eof #!bwp #!base-rtd '#vfx() '#()))
  ;; Calls `then` with flags, the children of an object, and the texts that Chez writes around them.
  (define (split x then) ; Unlike record?, $record? holds of an opaque record.
    (let-values ([(port take-text) (open-string-output-port)] [(pieces children) (values '() '())])
      (define (child! x port) (set! pieces (cons (take-text) pieces)) (set! children (cons x children)))
      (if (#%$record? x) ((record-writer (#%$record-type-descriptor x)) x port child!) (write x port))
      (apply then KEEP (reverse children) (reverse (cons (take-text) pieces)))))
  ;; With `give-up`, nothing may move, so objects are told apart by address, which is much quicker than
  ;; an eq table. But a record writer may do anything: `give-up` is called in place of the first.
  (define (make-text root tape give-up)
    (define-values (names ids pages) (values (make-eq-hashtable) (make-eq-hashtable) (make-eq-hashtable)))
    (define-values (numbered records recorded data-end) (values 0 0 0 0))
    (define (known x) ; The number that an object has; or #f, and it gets the next.
      (let* ([id (if give-up (#3%fxsrl (#3%$fxaddress x) 1) (lookup! ids x numbered))]
             [page (lookup! pages (#3%fxsrl id 8) (make-fxvector 256 -1))] [at (#3%fxand id 255)])
        (cond [(#3%fx>= (#3%fxvector-ref page at) 0) (#3%fxvector-ref page at)]
              [else (#3%fxvector-set! page at numbered) (set! numbered (#3%fx+ numbered 1)) #f])))
    (define (record! kind flags count value)
      (when (eq? (#3%fxand recorded 255) 0) (set! records (block tape 1 (* RECORD-SIZE (+ recorded 256)))))
      (let ([at (#3%fx+ records (#3%fx* RECORD-SIZE recorded))])
        (#3%foreign-set! 'unsigned-32 at 0 (#3%fx+ kind (#3%fxsll flags 16)))
        (#3%foreign-set! 'unsigned-32 at 4 count)
        (if (flonum? value) (#3%foreign-set! 'double at 8 value) (#3%foreign-set! 'integer-64 at 8 value))
        (set! recorded (#3%fx+ recorded 1))))
    (define (mark! kind) (record! kind 0 0 0))
    (define (data! kind flags x)
      (let ([at data-end]) (set! data-end (put! tape at x)) (record! kind flags (- data-end at) at)))
    (define (limbs! n count)
      (define low (fxsrl count 1))
      (cond [(= low 0) (set! data-end (put! tape data-end (uint-list->bytevector (list n) 'little 8)))]
            [else (limbs! (bitwise-bit-field n 0 (* 64 low)) low) (limbs! (ash n (* -64 low)) (- count low))]))
    (define (foreign! flags children . pieces)
      (record! FOREIGN flags (length children) 0)
      (for-each (lambda (piece) (data! PART 0 piece)) pieces)
      (for-each object! children))
    (define (name! name) (checked (ss_tape_name (bridge) tape SYMBOL name (bytevector-length name))))
    (define (elements! first rest)
      (object! first)
      (cond [(and (pair? rest) (not (known rest))) (elements! (car rest) (cdr rest))]
            [(not (null? rest)) (mark! DOT) (object! rest)]))
    (define (object! x)
      (cond
        [(and (symbol? x) (not (gensym? x)))
         (record! NAME 0 0 (lookup! names x (name! (string->utf8 (symbol->string x)))))]
        [(or (fixnum? x) (flonum? x)) (record! (if (fixnum? x) INTEGER FLONUM) 0 0 x)]
        [(null? x) (mark! NIL)]
        [(boolean? x) (record! BOOLEAN 0 0 (if x 1 0))]
        [(char? x) (record! CHAR 0 0 (char->integer x))]
        [(bignum? x) (let ([count (+ (div (integer-length x) 64) 1)])
                       (record! BIGNUM (if (< x 0) NEGATIVE 0) count data-end) (limbs! (abs x) count))]
        [(ratnum? x) (mark! RATIO) (object! (numerator x)) (object! (denominator x))]
        [(or (number? x) (memq x constants)) (foreign! 0 '() (format "~s" x))]
        [(known x) => (lambda (number) (record! REFERENCE 0 0 number))]
        [(pair? x) (record! OPEN KEEP 0 0) (elements! (car x) (cdr x)) (mark! CLOSE)]
        [(string? x) (data! STRING KEEP x)]
        [(vector? x) (record! VECTOR KEEP (vector-length x) 0) (vector-for-each object! x) (mark! CLOSE)]
        [(box? x) (record! BOX KEEP 0 0) (object! (unbox x))]
        [(bytevector? x) (data! BYTEVECTOR KEEP x)]
        [(fxvector? x) (foreign! KEEP '() (format "#vfx(~{~d~^ ~})" (fxvector->list x)))]
        [else (if give-up (give-up #f) (split x foreign!))]))
    (object! root)
    (checked (ss_tape_write (bridge) tape records recorded (block tape 0 data-end) data-end options)))
  (define (write/ss x . more) ; SRFI 38 allows an argument after the port, which means nothing here.
    (define (write-object port tape)
      (or (call/1cc (lambda (k) (with-interrupts-disabled (make-text x tape k)))) (make-text x tape #f))
      (if (textual-port? port) (put-string port (string-at (field tape DATA) (field tape DATA-LEN)))
          (put-bytevector port (bytes-at (field tape DATA) (field tape DATA-LEN)))))
    (call-with-tape 'write/ss output-port? (if (null? more) (current-output-port) (car more)) write-object)))
