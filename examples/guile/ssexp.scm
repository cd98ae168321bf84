;;; SRFI 38 for Guile, by way of ssexp. After `make guile-extension`:
;;;
;;;   GUILE_EXTENSIONS_PATH=target/release guile -L examples/guile
;;;   scheme@(guile-user)> (use-modules (ssexp))

(define-module (ssexp)
  #:declarative? #f                     ; ssexp-guile.c looks up private procedures by name
  #:use-module (ice-9 binary-ports)
  #:use-module (ice-9 iconv)
  #:use-module ((ice-9 ports internal)
                #:select (%port-encoding port-random-access? port-read-buffer
                          port-buffer-bytevector port-buffer-cur port-buffer-end))
  #:use-module (ice-9 receive)
  #:use-module (rnrs bytevectors)
  #:export (read-with-shared-structure
            write-with-shared-structure
            (read-with-shared-structure . read/ss)
            (write-with-shared-structure . write/ss)))

;; The extension defines these. This tells the compiler that they will be there.
(eval-when (expand)
  (define-values (%read %write %make-options %without-print-state) (values #f #f #f #f)))
(load-extension "libssexp-guile" "init_ssexp")

(define plain-options (%make-options 0))
(define (utf-8? port) (eq? (%port-encoding port) 'UTF-8))

;; A terminal may claim to have random access.
(define (seekable? port) (and (port-random-access? port) (not (isatty? port))))

;;; Making objects, for ssexp-guile.c

;; LIMBS has 64-bit words, the least significant first.
(define (unpack-integer negative limbs)
  (let* ((words (bytevector->uint-list limbs (native-endianness) 8))
         (bytes (uint-list->bytevector words 'little 8)))
    (* (if negative -1 1) (bytevector-uint-ref bytes 0 'little (bytevector-length bytes)))))

;; Guile's type for each SS_ELEMENT_ constant that its notation has.
(define array-types #(#t b a s8 s16 s32 s64 u8 u16 u32 u64 #f f32 f64 #f #f c32 c64))

(define (unpack-array element bytes dimensions)
  (let* ((type (vector-ref array-types element))
         (array (apply make-typed-array type *unspecified*
                       (bytevector->uint-list dimensions (native-endianness) 8)))
         (root (shared-array-root array)))
    (case type
      ((#t) 'filled-in-later)
      ((b) (array-index-map! root (lambda (i) (positive? (bytevector-u8-ref bytes i)))))
      ((a) (string-copy! root 0 (utf32->string bytes (native-endianness))))
      (else (bytevector-copy! bytes 0 root 0 (bytevector-length bytes))))
    array))

;;; Directives

;; Guile's reader keeps the directives that it has met in a property of the port, with two bits for
;; each option: 0 for off, 1 for on and 3 for the default. These are the places of the lower bits.
(define fold-case 2)
(define r6rs-escapes 6)
(define hungry-escapes 10)
(define all-defaults #xffff)

(define (port-options port) (or (%port-property port 'port-read-options) all-defaults))
(define (option-on? options option) (= (bit-extract options option (+ option 2)) 1))

(define (set-option! port option on?)
  (let ((others (logand (port-options port) (lognot (ash 3 option)))))
    (%set-port-property! port 'port-read-options (logior others (ash (if on? 1 0) option)))))

;;; Recovery
;;;
;;; After an error, a ticket tells the next read to skip the rest of the broken datum. It is good only
;;; at the place of the error. Whoever has moved the port has seen to the broken datum, as a REPL does
;;; that discards the rest of the line. To peek is not to move.

(define no-ticket 0)

;; A copy of the bytes that wait in a port's buffer.
(define (buffered-bytes port)
  (let* ((buffer (port-read-buffer port))
         (start (port-buffer-cur buffer))
         (bytes (make-bytevector (- (port-buffer-end buffer) start))))
    (bytevector-copy! (port-buffer-bytevector buffer) start bytes 0 (bytevector-length bytes))
    bytes))

;; The offset of a port's next byte, or #f if it cannot tell. `ftell' alone would empty the buffer, and
;; so lose any text that the program has unread.
(define (offset-of port)
  (and (seekable? port)
       (let* ((count (bytevector-length (buffered-bytes port)))
              (bytes (get-bytevector-n port count))
              (end (false-if-exception (ftell port))))
         (unget-bytevector port bytes)
         (and end (- end count)))))

(define (bytevector-prefix? prefix bytes)
  (let ((count (bytevector-length prefix)))
    (and (<= count (bytevector-length bytes))
         (let ((start (make-bytevector count)))
           (bytevector-copy! bytes 0 start 0 count)
           (bytevector=? start prefix)))))

;; Gives a predicate that holds of the port for as long as it stays where it is. A port with no offset,
;; such as a pipe, is judged by its line and column; and by its buffer, since those count only text.
(define (unmoved-predicate port)
  (let ((offset (offset-of port)))
    (if offset
        (lambda (port) (eqv? (offset-of port) offset))
        (let ((line (port-line port)) (column (port-column port)) (bytes (buffered-bytes port)))
          (lambda (port)
            (and (= (port-line port) line)
                 (= (port-column port) column)
                 (bytevector-prefix? bytes (buffered-bytes port))))))))

;; The ticket is a property of the port, and so goes when the port does.
(define (keep-ticket! port ticket)
  (unless (eqv? ticket no-ticket)
    (%set-port-property! port 'ssexp-recovery (cons ticket (unmoved-predicate port)))))

(define (take-ticket! port)
  (let ((recovery (%port-property port 'ssexp-recovery)))
    (if recovery
        (let ((ticket (car recovery)) (unmoved? (cdr recovery)))
          (%set-port-property! port 'ssexp-recovery #f)
          (if (unmoved? port) ticket no-ticket))
        no-ticket)))

;;; Reading

(define first-run-length 512)
(define longest-run-length 65536)

;; The next bytes of a port, after the bytevector PREVIOUS or #f. Long runs are quicker to parse, but
;; what lies past the datum has to be put back, so they start short and double. A port that may have
;; to wait gives only what it has ready.
(define (take-bytes port previous)
  (if (seekable? port)
      (get-bytevector-n port (if previous
                                 (min (* 2 (bytevector-length previous)) longest-run-length)
                                 first-run-length))
      (get-bytevector-some port)))

(define (unread bytes port)
  (cond ((zero? (bytevector-length bytes)))
        ((utf-8? port) (unget-bytevector port bytes))
        (else (unread-string (utf8->string bytes) port))))

;; A LINE of 0 means that the failure has no place of its own.
(define (fail-to-read port problem line column)
  (let ((place (if (zero? line)
                   (list (1+ (port-line port)) (1+ (port-column port)))
                   (list line column))))
    (scm-error 'read-error "read/ss" "~A:~A:~A: ~A"
               `(,(or (port-filename port) "#<unknown port>") ,@place ,problem) #f)))

(define* (read-with-shared-structure #:optional (port (current-input-port)))
  "Read a datum that may have labels. Of the read options, only `positions' has an effect.
After an error, the next call skips the rest of the broken datum, unless PORT has been moved."
  (let* ((options (port-options port))
         (folded? (option-on? options fold-case))
         (was-r6rs? (option-on? options r6rs-escapes)))
    ;; The bytes of AHEAD, and then of UNUSED, were taken from the port but lie past the datum.
    (receive (datum failure ahead unused line column folds? r6rs? ticket)
        (%read port (utf-8? port) plain-options (memq 'positions (read-options))
               folded? was-r6rs? (take-ticket! port))
      (unread unused port)
      (unread ahead port)
      (set-port-line! port line)
      (set-port-column! port column)
      (unless (eq? folds? folded?) (set-option! port fold-case folds?))
      (unless (eq? r6rs? was-r6rs?)
        (set-option! port r6rs-escapes r6rs?)
        (set-option! port hungry-escapes r6rs?))
      (keep-ticket! port ticket)
      (if failure (apply fail-to-read port failure) datum))))

;;; Writing

;; While a foreign object is printed: its port, paired with a procedure that adds a child to it.
(define printing (make-fluid #f))

;; Whether an object is written as a prefix and then a list of its elements or rows.
(define (array-with-rows? object)
  (and (array? object) (not (string? object)) (not (bitvector? object))
       (and-map (lambda (bounds) (apply <= bounds)) (array-shape object))))

;; Rows go to ssexp as lists, unless the pretty printer might abbreviate one, as in #1'x.
(define (has-quote? rows rank)
  (if (zero? rank)
      (memq rows '(quote quasiquote unquote unquote-splicing
                   syntax quasisyntax unsyntax unsyntax-splicing))
      (or-map (lambda (row) (has-quote? row (1- rank))) rows)))

(define (print-rows rows rank port)
  (if (and (positive? rank) (has-quote? rows rank))
      (let loop ((rows rows) (before "("))
        (display before port)
        (print-rows (car rows) (1- rank) port)
        (if (null? (cdr rows)) (display ")" port) (loop (cdr rows) " ")))
      (write-with-shared-structure rows port)))

(define (print-array array port)
  (let ((rank (array-rank array))
        (type (array-type array))
        (starts (map car (array-shape array))))
    (simple-format port "#~a~a" (if (bytevector? array) "" rank) (if (symbol? type) type ""))
    (unless (and-map zero? starts)
      (for-each (lambda (start) (simple-format port "@~a" start)) starts))
    (print-rows (if (zero? rank) (list (array-ref array)) (array->list array)) (max rank 1) port)))

(define (plain-record? object)
  (and (record? object)
       (let ((printer (struct-ref (struct-vtable object) vtable-index-printer)))
         (and (procedure? printer) (eq? (procedure-name printer) 'default-record-printer)))))

(define (print-plain-record record port)
  (let* ((type (record-type-descriptor record))
         (fields (record-type-fields type)))
    (simple-format port "#<~a" (record-type-name type))
    (for-each (lambda (field index)
                (simple-format port " ~a: " field)
                (write-with-shared-structure (struct-ref record index) port))
              fields (iota (length fields)))
    (display ">" port)))

;; As `write', but the fields of a plain record and the elements of an array become children.
(define (print-foreign object port)
  (cond ((plain-record? object) (print-plain-record object port))
        ((array-with-rows? object) (print-array object port))
        (else (write object port))))

;; The list (text child text ... text) for an object that is bound for TARGET. Texts are in UTF-8.
(define (printed-parts object target)
  (receive (port take-bytes) (open-bytevector-output-port)
    (define encoding (if (string-prefix? "UTF-" (port-encoding target)) "UTF-8" (port-encoding target)))
    (define parts '())
    (define finished? #f)
    (define (take-text)
      (if (utf-8? port) (take-bytes) (string->utf8 (bytevector->string (take-bytes) encoding))))
    (define (add-child! child) (set! parts (cons* child (take-text) parts)))
    (set-port-encoding! port encoding)
    (set-port-conversion-strategy! port (port-conversion-strategy target))
    (with-fluids ((printing (cons port add-child!)))
      (print-foreign object port))
    ;; A later printer of the same write may have called a continuation of this one.
    (when finished? (error "write/ss: a printer returned twice"))
    (set! finished? #t)
    (reverse (cons (take-text) parts))))

(define (foreign-parts object target)
  (if (number? object) (list (string->utf8 (number->string object))) (printed-parts object target)))

(define* (write-with-shared-structure object #:optional (port (current-output-port)) width)
  "Write OBJECT with a label on each shared part. If WIDTH is an integer, pretty print to it;
records and arrays stay on one line.
On the port that an outer call gave to a record's printer, OBJECT shares that call's labels."
  (let ((port (%without-print-state port)) (outer (fluid-ref printing)))
    (if (and outer (eq? port (car outer)))
        ((cdr outer) object)
        (let* ((options (if (exact-integer? width) (%make-options (max width 0)) plain-options))
               (failure (%write object port (utf-8? port) options)))
          (when failure (scm-error 'misc-error "write/ss" "~A" (list (car failure)) #f))))))
