;;; guile -L examples/guile examples/guile/test.scm
;;;
;;; Checks the extension against Guile's own reader and its SRFI 38.

(use-modules (ice-9 binary-ports) (ice-9 ftw) (ice-9 rdelim) (ice-9 threads) (rnrs bytevectors)
             (srfi srfi-1) (srfi srfi-9) (srfi srfi-9 gnu) ((srfi srfi-38) #:prefix guile:) (ssexp))

(define-syntax-rule (check expression expected)
  (let ((found expression) (wanted expected))
    (unless (equal? found wanted)
      (error "failed:" 'expression 'gave found 'and 'not wanted))))

(define* (parse text #:optional (reader read/ss)) (call-with-input-string text reader))
(define* (show datum #:optional (writer write/ss))
  (call-with-output-string (lambda (port) (writer datum port))))
(define (failure thunk)
  (catch #t thunk (lambda (key who text arguments . _) (list key (apply simple-format #f text arguments)))))
(define (read-all reader port)
  (unfold eof-object? values (lambda (_) (reader port)) (reader port)))

;;; Every kind of datum

(for-each
 (lambda (text)
   (let ((datum (parse text read)))
     (check (parse text) datum)
     (check (show datum) (show datum write))))
 '("()" "(#t #f #nil #\\a #\\λ #:key #:λ a é λ #{a b}# #{a\\x0;b}# \"\" \"é\" \"λ\\n\" #() . 1)"
   "(4611686018427387904 -9223372036854775808 -18446744073709551616 123456789012345678901234567890)"
   "(-1/3 1/100000000000000000000 -0.0 1.5 +inf.0 1.5-2.5i)"
   "(#vu8() #vu8(1 255) #s8(-1) #u64(1) #f32(1.5) #2c64((1.0+2.0i)) #*101 #0(a))"
   "(#2((a b) (c d)) #2s16((1 2 3) (4 5 6)) #2b((#t) (#f)) #2a((#\\a #\\λ)) #2:0:2())"))

;; `equal?' takes a u8vector for a bytevector, so look at the types.
(for-each (lambda (text)
            (check (array-type (parse text)) (array-type (parse text read)))
            (check (show (parse text)) text))
          '("#u8(1 2)" "#u8()" "#vu8(1 2)" "#u16(1 2)" "#f64(1.5)"))
(check (u8vector? (parse "#u8(1 2)")) #t)

(let ((big (expt 10 30)) (bytes (u8vector 1)))
  (check (show (list big big #nil #nil bytes bytes)) (format #f "(~a ~a #nil #nil #1=#u8(1) #1#)" big big)))

(check (show (transpose-array #2((a b) (c d)) 1 0)) "#2((a c) (b d))")
(check (show (transpose-array #2u8((1 2) (3 4)) 1 0)) "#2u8((1 3) (2 4))")
(check (show (make-array 0 '(1 2))) "#1@1(0 0)")
(for-each (lambda (array) (check (show array) (show array write)))
          (list (make-array 'a '(-1 0) 2) (make-typed-array 'f32 0.5) (array-slice #2s8((1 2)) 0)
                (array-slice #2((quote x)) 0) (make-typed-array 'vu8 1 1 2)))
(check (call-with-output-string (lambda (port) (write/ss (array-slice #2((quote x)) 0) port 80)))
       "#1(quote x)")
(let ((array (parse "#0=#2((a #0#))")))
  (check (eq? (array-ref array 0 1) array) #t)
  (check (show array) "#1=#2((a #1#))"))

;;; Records and other foreign objects

(define-record-type <link> (link value next) link? (value link-value) (next link-next set-link-next!))
(define-record-type <sealed> (seal content) sealed? (content content))
(set-record-type-printer! <sealed>
  (lambda (sealed port)
    (when (eq? (content sealed) 'secret) (scm-error 'refused #f "no" '() #f))
    (display (string-append "#<sealed " (show (content sealed)) ">") port)))

(check (show (link "a" '(1))) (show (link "a" '(1)) write))
(let ((ring (link 1 #f)))
  (set-link-next! ring (list ring))
  (check (show ring) "#1=#<<link> value: 1 next: (#1#)>"))
(check (show (list car car)) "(#1=#<procedure car (_)> #1#)")
(check (show (list 1 (seal (circular-list 2)) 3)) "(1 #<sealed #1=(2 . #1#)> 3)")
(check (failure (lambda () (show (list (seal 'secret))))) '(refused "no"))

;; What a printer gives to write/ss on its own port shares the labels of the whole.
(define-record-type <cell> (cell value) cell? (value cell-value set-cell-value!))
(set-record-type-printer! <cell>
  (lambda (cell port) (display "#<cell " port) (write/ss (cell-value cell) port) (display ">" port)))

(check (show (list (cell (circular-list 1))) write) "(#<cell #1=(1 . #1#)>)")
(let ((ring (cell #f)) (text (string #\a)))
  (check (show (list text (cell text) (cell (cell text)))) "(#1=\"a\" #<cell #1#> #<cell #<cell #1#>>)")
  (set-cell-value! ring (list 1 ring))
  (check (show ring) "#1=#<cell (1 #1#)>")
  (check (show ring write) "#<cell #1=(1 #<cell #1#>)>"))

;; A continuation cannot go back into a write, be it from outside or from a later printer.
(define-record-type <hook> (hook thunk) hook? (thunk hook-thunk))
(set-record-type-printer! <hook> (lambda (hook port) ((hook-thunk hook))))

(let* ((back #f) (capture (hook (lambda () (call/cc (lambda (k) (set! back k)))))))
  (check (car (failure (lambda () (show capture) (back #f)))) 'misc-error)
  (check (failure (lambda () (show (list capture (hook (lambda () (back #f)))))))
         '(misc-error "write/ss: a printer returned twice"))
  (check (call/cc (lambda (escape) (show (list "a" (hook (lambda () (escape 'left))))))) 'left)
  (check (show '(still "works")) "(still \"works\")"))

;; The bridge remembers symbols, which the collector would free if it did not see them.
(let ((text (show (map (lambda (n) (string->symbol (format #f "fleeting-~a" n))) (iota 2000)))))
  (do ((round 0 (1+ round))) ((= round 3))
    (check (show (parse text) write) text)
    (gc)
    (for-each (lambda (n) (string->symbol (format #f "other-~a" n))) (iota 5000))))

;;; Random graphs

(define state (seed->random-state 38))

(define (random-graph size)
  (let* ((nodes (list-tabulate size (lambda (_)
                                      (case (random 8 state)
                                        ((0) (make-vector (1+ (random 3 state))))
                                        ((1) (string-copy "text"))
                                        (else (cons 0 0))))))
         (atom (lambda () (list-ref '(() a 1 2.5 #\b) (random 5 state))))
         (pick (lambda () (if (zero? (random 3 state)) (atom) (list-ref nodes (random size state))))))
    (for-each (lambda (node)
                (cond ((pair? node) (set-car! node (pick)) (set-cdr! node (pick)))
                      ((vector? node) (array-index-map! node (lambda (_) (pick))))))
              nodes)
    (car nodes)))

(do ((round 0 (1+ round))) ((= round 1000))
  (let* ((graph (random-graph (1+ (random 40 state))))
         (text (show graph guile:write-with-shared-structure)))
    (check (show graph) text)
    (check (show (parse text) guile:write-with-shared-structure) text)
    (check (show (parse text guile:read-with-shared-structure)) text)))

;;; Ports

(define (encoded text encoding)
  (let ((port (open-bytevector-input-port
               (call-with-output-bytevector
                (lambda (port) (set-port-encoding! port encoding) (display text port))))))
    (set-port-encoding! port encoding)
    port))

(define (trace reader port)
  (let* ((datum (reader port)) (line (port-line port)) (column (port-column port)) (next (read-char port)))
    (cons (list datum line column next) (if (eof-object? next) '() (trace reader port)))))

(for-each
 (lambda (encoding)
   (let ((text (string-append "(a)é b(\"é\"x\n 12 #\\a)#t;é" (make-string 5000 #\space) "(c\n d)\nend")))
     (check (trace read/ss (encoded text encoding)) (trace read (encoded text encoding)))))
 '("UTF-8" "ISO-8859-1" "UTF-16LE"))

;; Tabs; and tokens whose end is found only further on, which may be in the port's next buffer.
(for-each
 (lambda (encoding)
   (for-each
    (lambda (text) (check (trace read/ss (encoded text encoding)) (trace read (encoded text encoding))))
    (cons* "\ta\t(b\tc)\t \"\t\" ;\t\n \td" "#tru x" "#trué x"
           (map (lambda (count) (string-append (make-string count #\space) "#fab c"))
                (append (iota 6 507) (iota 6 1019) (iota 6 1531))))))
 '("UTF-8" "ISO-8859-1" "UTF-16LE"))

(let ((ends (pipe)))
  (set-port-encoding! (car ends) "UTF-8")
  (setvbuf (car ends) 'block 1024)
  (display (string-append (make-string 1021 #\space) "#fab c") (cdr ends))
  (close-port (cdr ends))
  (check (read-all read/ss (car ends)) '(#f ab c)))

(let ((port (open-input-string "\ta\t(b)\t(c)")))
  (read port)
  (check (source-property (read/ss port) 'column) 16)
  (check (source-property (read port) 'column) 24))
(define-record-type <tab> (tab) tab?)
(set-record-type-printer! <tab> (lambda (tab port) (display "\t" port)))
(check (show (list (tab)) (lambda (datum port) (write/ss datum port) (write (port-column port) port)))
       "(\t)9")

;; A directive that either reader meets holds for both.
(define (in-turns text . readers)
  (parse text (lambda (port) (map-in-order (lambda (reader) (reader port)) readers))))

(for-each (lambda (one other)
            (check (in-turns "#!fold-case A B #!no-fold-case C D" one other one other) '(a b C D))
            (check (in-turns "#!fold-case A #!no-fold-case B C" one other one) '(a B C))
            (check (in-turns "#!r6rs a \"\\x3bb;\" \"\\x3bb;\"" one other one) '(a "λ" "λ")))
          (list read read/ss) (list read/ss read))

;; What an encoding lacks is escaped as `write' does it.
(define (written writer datum encoding)
  (call-with-output-bytevector (lambda (port) (set-port-encoding! port encoding) (writer datum port))))

(for-each (lambda (encoding)
            (let ((datum (list "λé" #\λ #\é "a" (link "λ" #\λ) #2((#\λ)) #2a((#\λ)))))
              (check (written write/ss datum encoding) (written write datum encoding))))
          '("ISO-8859-1" "US-ASCII" "ISO-8859-7" "UTF-16LE"))
(let ((text (string #\λ)))
  (check (utf8->string (written write/ss (list text text) "ISO-8859-1")) "(#1=\"\\u03bb\" #1#)"))

(check (with-output-to-string (lambda () (write/ss (with-input-from-string "(a)" read/ss)))) "(a)")
(check (call-with-output-bytevector (lambda (port) (write/ss "é" port))) #vu8(34 233 34))
(check (parse "#!fold-case A B" (lambda (port) (read-all read/ss port))) '(a b))
(check (call-with-output-string
        (lambda (port)
          (write/ss (parse "(begin (first λ) (second λ))") port 16)
          (write (list (port-line port) (port-column port)) port)))
       "(begin\n  (first λ)\n  (second λ))(2 13)")

;; A read takes no more from a pipe than it needs, or this would wait for ever.
(let ((ends (pipe)))
  (display "(a b)" (cdr ends))
  (force-output (cdr ends))
  (check (read/ss (car ends)) '(a b)))

(let ((port (open-input-string "x\n (a #1#) (b")))
  (set-port-filename! port "file")
  (read-char port)
  (check (string-take (cadr (failure (lambda () (read/ss port)))) 10) "file:2:5: ")
  (check (read-char port) #\))
  (check (car (failure (lambda () (read/ss port)))) 'read-error)
  (check (eof-object? (read/ss port)) #t))

;; An error gives no advice on switches, which Scheme cannot set.
(check (failure (lambda () (parse "#&1")))
       '(read-error "#<unknown port>:1:1: the box #& is not part of this dialect"))

(let ((places (lambda (datum) (map source-properties (list datum (cadr datum) (cddr datum) (last datum))))))
  (check (places (parse "\n (a (b)\n  \"c\")")) (places (parse "\n (a (b)\n  \"c\")" read))))

(check (n-par-map 4 (lambda (n) (parse (show (iota n)))) (iota 200)) (map iota (iota 200)))
(let ((text (string-append (make-string 1000000 #\() (make-string 1000000 #\)))))
  (read-disable 'positions)
  (check (string=? (show (parse text)) text) #t))

;;; The read after an error skips the rest of the broken datum

(define (outcome port)
  (catch 'read-error (lambda () (read/ss port)) (lambda _ 'error)))

(define (as-utf-8 port)
  (set-port-encoding! port "UTF-8")
  port)

(define (file-on text)
  (let ((port (as-utf-8 (tmpfile))))
    (display text port)
    (seek port 0 SEEK_SET)
    port))

(define (pipe-on text buffering)
  (let ((ends (pipe)))
    (display text (as-utf-8 (cdr ends)))
    (close-port (cdr ends))
    (setvbuf (car ends) buffering)
    (as-utf-8 (car ends))))

;; It gives one byte at a time.
(define (custom-port-on text)
  (let ((source (open-bytevector-input-port (string->utf8 text))))
    (define (read! bytes start count)
      (let ((count (get-bytevector-n! source bytes start 1)))
        (if (eof-object? count) 0 count)))
    (as-utf-8 (make-custom-binary-input-port "custom" read! #f #f #f))))

(define (soft-port-on text)
  (let ((source (open-input-string text)))
    (as-utf-8 (make-soft-port (vector #f #f #f (lambda () (read-char source)) #f) "r"))))

(define (seekable-ports-on text)
  (cons* (open-input-string text) (file-on text)
         (map (lambda (encoding) (encoded text encoding)) '("UTF-8" "ISO-8859-1" "UTF-16LE"))))

(define (ports-on text)
  (cons* (pipe-on text 'block) (pipe-on text 'none) (custom-port-on text) (soft-port-on text)
         (seekable-ports-on text)))

;; Checks what the steps give when each in turn is applied to each port. The end of the input is `end'.
(define (check-steps ports steps expected)
  (for-each (lambda (port)
              (define (result step)
                (let ((result (step port))) (if (eof-object? result) 'end result)))
              (check (cons port (map-in-order result steps)) (cons port expected))
              (close-port port))
            ports))

(for-each (lambda (broken)
            (check-steps (ports-on (string-append broken " next")) (list outcome outcome outcome)
                         '(error next end)))
          '("(a #\\nosuch (launch))" "#(é (#7# \")\" #\\) #\\nosuch)\n (launch))" "#;(#\\nosuch (launch))"
            "(a \"\\q (launch)\" (launch))" "((a] (launch))" "#\\nosuch" ")"))

(define broken "(a #\\nosuch (launch)) next")
(define (read-another port) (read-all read/ss (open-input-string "77 88")))
(define (break-another port) (outcome (open-input-string "(((#\\nosuch")))
(define (outcome-in-thread port) (join-thread (call-with-new-thread (lambda () (outcome port)))))

(check-steps (ports-on broken) (list outcome read-another break-another outcome outcome)
             '(error (77 88) error next end))
(check-steps (ports-on broken) (list outcome outcome-in-thread) '(error next))
(check-steps (ports-on (string-append broken " " broken)) (make-list 4 outcome) '(error next error next))
(check-steps (ports-on "(a #\\nosuch (launch)") (list outcome outcome) '(error end))

;; To look is not to move.
(check-steps (ports-on broken) (list outcome peek-char outcome) '(error #\space next))
(check-steps (ports-on "((a] (launch)) next") (list outcome peek-char outcome) '(error #\space next))
(check-steps (seekable-ports-on broken) (list outcome (compose positive? ftell) outcome) '(error #t next))

;; Nothing is skipped once the port has moved.
(define (discard-line port) (string? (read-line port)))
(define (rewind port) (seek port 0 SEEK_SET))

(for-each (lambda (line)
            (let ((text (string-append line "\n (good) next")))
              (check-steps (ports-on text) (list outcome discard-line outcome outcome)
                           '(error #t (good) next))
              (check-steps (ports-on text) (list outcome discard-line peek-char outcome)
                           '(error #t #\space (good)))))
          '("(a #\\nosuch (b" "(a #\\nosuch" "((a]"))
(check-steps (ports-on broken) (list outcome read-char outcome) '(error #\space (launch)))
(check-steps (ports-on "(a #\\nosuch b c") (list outcome read outcome) '(error b c))
(check-steps (list (open-input-string broken) (file-on broken)
                   (pipe-on broken 'block) (custom-port-on broken))
             (list outcome get-u8 outcome) '(error 32 (launch)))
(check-steps (seekable-ports-on (string-append "first " broken))
             (list outcome outcome rewind outcome outcome outcome) '(first error 0 first error next))

;; Text that the program has unread is not lost.
(let ((port (open-input-string " last")))
  (unread-string broken port)
  (check-steps (list port) (make-list 3 outcome) '(error next last)))

;; A ticket does not keep its port alive. The collector is conservative, so it may miss a few.
(let ((guardian (make-guardian)))
  (do ((count 0 (1+ count))) ((= count 200))
    (let ((port (open-input-string broken)))
      (outcome port)
      (guardian port)))
  (gc)
  (gc)
  (check (> (length (unfold not values (lambda (_) (guardian)) (guardian))) 100) #t))

;;; No limit refuses a value that a program can make

(let ((numbers (list (expt 10 1000001) (/ 1 (expt 3 210000)))))
  (check (equal? (parse (show numbers)) numbers) #t))
(check (= (parse "#e1e100001") (expt 10 100001)) #t)

;;; Guile's own sources

(define (source? name) (string-suffix? ".scm" name))
(define directory (dirname (%search-load-path "ice-9/boot-9")))
(check (> (length (scandir directory source?)) 50) #t)
(for-each (lambda (name)
            (define (data reader)
              (call-with-input-file (in-vicinity directory name)
                (lambda (port) (read-all reader port)) #:guess-encoding #t #:encoding "UTF-8"))
            (check (cons name (equal? (data read/ss) (data read))) (cons name #t)))
          (scandir directory source?))

(display "all passed\n")
