;;; sigscheme test.scm SCRATCH-FILE
;;;
;;; Prints each check that fails, or `all passed`.

(define loaded-at-start (data-loaded))
(require-extension (srfi 1 6 9 23 34 43 69 95))
(define loaded-with-library (data-loaded))

(define scratch-file (car arguments))
(define failures 0)

(define (check name expected actual)
  (if (not (equal? expected actual))
      (begin
        (set! failures (+ failures 1))
        (own:write/ss (list name 'expected expected 'got actual))
        (newline))))

(define (read-all reader port)
  (unfold eof-object? values (lambda (datum) (reader port)) (reader port)))

(define (parse text) (read (open-input-string text)))

(define (text-of writer datum)
  (let ((port (open-output-string)))
    (writer datum port)
    (get-output-string port)))

;; The message of the error that a thunk raises.
(define (problem thunk)
  (guard (condition ((%%error-object? condition) (cadr condition)))
    (thunk)
    'no-error))

;; Checks what `use` gives for a string port and for a file port that have this text.
(define (check-ports name text expected use)
  (call-with-output-file scratch-file (lambda (port) (display text port)))
  (check (list name 'string) expected (use (open-input-string text)))
  (check (list name 'file) expected (call-with-input-file scratch-file use)))

;; What the procedures give when each in turn is applied to a port. The end of the input is `end`.
(define (in-turn . procedures)
  (lambda (port)
    (map-in-order (lambda (procedure)
                    (let ((result (procedure port))) (if (eof-object? result) 'end result)))
                  procedures)))

(define (failing-read port) (problem (lambda () (read port))))

;;; The library came through our reader, and works.

(define (library-data reader name)
  (call-with-input-file (string-append (%%system-load-path) "/" name ".scm")
    (lambda (port) (read-all reader port))))

(define (count-data names)
  (apply + (map (lambda (name) (length (library-data own:read name))) names)))

(define first-files '("sigscheme-init" "srfi-55" "srfi-0"))
(define required-files '("srfi-1" "srfi-9" "srfi-43" "srfi-69" "srfi-95"))

;; This script's own forms are counted too.
(check 'loaded-at-start (+ (count-data first-files) 1) loaded-at-start)
(check 'loaded-later (+ (count-data required-files) 2) (- loaded-with-library loaded-at-start))

(check 'srfi-1 '(45 (a b c)) (list (fold + 0 (iota 10)) (delete-duplicates '(a b a c b))))
(check 'srfi-43 '#(1 3 5) (vector-map + '#(1 2 3)))
(check 'srfi-69 3
       (let ((counts (make-hash-table)))
         (for-each (lambda (word) (hash-table-update!/default counts word (lambda (n) (+ n 1)) 0))
                   (parse "(\"a\" b \"a\" (c) \"a\")"))
         (hash-table-ref counts "a")))
(check 'srfi-95 '(-4 1 2 3) (sort (parse "(3 1 -4 2)") <))

;;; Both readers and both printers agree on the library.

(for-each
 (lambda (name)
   (let* ((data (library-data own:read name))
          (text (text-of own:write data)))
     (check (list 'has-data name) #t (pair? data))
     (check (list 'read name) data (library-data read name))
     (check (list 'read-string name) data (parse text))
     (check (list 'write name) text (text-of write data))
     (check (list 'write/ss name) (text-of own:write/ss data) (text-of write/ss data))))
 (append first-files required-files '("unittest")))

;;; Each kind of object.

(for-each
 (lambda (text)
   (let ((datum (own:read (open-input-string text))))
     (check (list 'read text) datum (parse text))
     (check (list 'write text) (text-of own:write datum) (text-of write datum))))
 (list "(() #t #f 0 -17 #xff a . b)" "#(#() (1) \"\")" "`(a ,b ,@c 'd)" "(+ - ... a.b Hello λ)"
       "(#\\a #\\λ #\\( #\\space #\\newline #\\nul #\\esc #\\delete)" "\"λ \\\" \\\\ \\n \\t \\x41;\""
       (number->string (greatest-fixnum)) (number->string (least-fixnum))))

(check 'characters-not-bytes 2 (string-length (parse "\"λx\"")))
(check 'constants '(#f #f) (list (%%string-mutable? (parse "\"a\"")) (%%vector-mutable? (parse "#(a)"))))

(let ((others (list car (lambda (x) "x") (current-input-port) (if #f #f) (if #f #f) (parse "")
                    (guard (condition (#t condition)) (error "oh" 1)))))
  (check 'other-objects (text-of own:write others) (text-of write/ss others)))

;;; Sharing and cycles.

(let* ((text "#1=(#2=\"a\" #3=#(#2# #3#) . #1#)")
       (datum (parse text)))
  (check 'cycle #t (eq? datum (cddr datum)))
  (check 'sharing #t (eq? (car datum) (vector-ref (cadr datum) 0)))
  (check 'write/ss text (text-of write/ss datum))
  (check 'own:write/ss text (text-of own:write/ss datum))
  (check 'write-labels-cycles "#1=(\"a\" #2=#(\"a\" #2#) . #1#)" (text-of write datum)))

;;; A port is left just past the datum.

(check-ports 'mixed "ab (c)λ\"d\"e 12;f" '(ab #\space (c) #\λ "d" #\e 12 #\; f end end)
             (in-turn read read-char read read-char read read-char read read-char read read read-char))
(check-ports 'peeked "λx(y) z 1 2" '(#\λ λx #\( (y) z 1 2)
             (in-turn peek-char read peek-char read own:read read own:read))

;; Buffers of both kinds end at 4096, and these put each byte of the text at the end of one. The
;; reader cannot tell that the wide space ends a symbol before it has taken a part of it.
(for-each
 (lambda (padding)
   (check-ports (list 'split padding)
                (string-append (make-string padding #\space) "λb\x3000;#\\a(#t)#f;c")
                '(λb #\x3000 #\a #\( #t #\) #f #\; c end)
                (in-turn read read-char read read-char read read-char read read-char read read)))
 (iota 20 (- 4096 18)))

(with-output-to-file scratch-file (lambda () (write '(a "b")) (display " ") (write/ss 'c)))
(check 'current-ports '((a "b") c)
       (with-input-from-file scratch-file (lambda () (let ((datum (read))) (list datum (read))))))

;;; Errors are SigScheme's own, and the port can be read after one.

(check-ports 'errors ") 1.5 x (a"
             '("in read: this ) closes nothing" "in read: the host cannot make this flonum" x
               "in read: the input ends before the ) that would close this list")
             (in-turn failing-read failing-read read failing-read))

(for-each
 (lambda (text kind)
   (check text (string-append "in read: the host cannot make this " kind)
          (failing-read (open-input-string text))))
 '("9223372036854775807" "100000000000000000000" "\"a\\x0;b\"" "a\\x0;b" "#vu8(1)")
 '("integer" "integer" "string" "symbol" "bytevector"))

(let ((closed (open-input-string "a")))
  (close-input-port closed)
  (check 'closed "in read: not open for input:" (failing-read closed)))
(check 'output-port "in read: not open for input:" (failing-read (open-output-string)))
(check 'no-port #t (string? (failing-read 1)))
(check 'input-port #t (string? (problem (lambda () (write 'a (open-input-string ""))))))
(check 'directory "in read: cannot read from the port" (call-with-input-file "/" failing-read))
(check 'after-errors "(a)" (text-of write (parse "(a)")))

;;; The read after an error skips the rest of the broken datum.

(define (outcome port)
  (guard (condition ((%%error-object? condition) 'error))
    (read port)))

(define (discard-line port)
  (if (char=? (read-char port) #\newline) 'discarded (discard-line port)))

(define (read-another port) (read-all read (open-input-string "77 88")))
(define (break-another port) (outcome (open-input-string "(((#\\nosuch")))

(for-each
 (lambda (broken)
   (check-ports (list 'recovers broken) (string-append broken " next") '(error next end)
                (in-turn outcome outcome outcome)))
 '("(a #\\nosuch (launch))" "#(a (#7# \")\" #\\) #\\nosuch) (launch))" "#;(#\\nosuch (launch))"
   "(a \"\\q (launch)\" (launch))" "(a 1.5 (launch))" "#\\nosuch" ")"))

(define broken "(a #\\nosuch (launch)) next")

(check-ports 'other-ports broken '(error (77 88) error next end)
             (in-turn outcome read-another break-another outcome outcome))
(check-ports 'twice (string-append broken " " broken) '(error next error next)
             (in-turn outcome outcome outcome outcome))
(check-ports 'never-closed "(a #\\nosuch (launch)" '(error end) (in-turn outcome outcome))
(check-ports 'peeking-is-no-move broken '(error #\space #t next)
             (in-turn outcome peek-char char-ready? outcome))

;; The host refuses 1.5 while the rest of the datum is still in the port.
(check-ports 'refused (string-append "(1.5" (make-string 10000 #\space) "(launch)) next") '(error next)
             (in-turn outcome outcome))

;; Nothing is skipped once the port has moved.
(check-ports 'discarded-line "(a #\\nosuch (b\n(good) next" '(error discarded (good) next)
             (in-turn outcome discard-line outcome outcome))
(check-ports 'took-a-character broken '(error #\space (launch)) (in-turn outcome read-char outcome))
(check-ports 'own-read "(a #\\nosuch b c" '(error b c) (in-turn outcome own:read outcome))

;; A ticket goes with its port, and does not come to a new one at the same address.
(let ((port (open-input-string broken)))
  (outcome port)
  (close-input-port port)
  (check 'after-closing '(77 88) (read-another #f)))

;; This opens more files than the test lets a process have at once, so the collector must close them.
(call-with-output-file scratch-file (lambda (port) (display broken port)))
(check 'dropped-ports '(error)
       (delete-duplicates
        (list-tabulate 600 (lambda (n)
                             (make-list 5000 n)
                             (outcome (open-input-file scratch-file))))))

;;; No limit refuses a value that a program can make.

(let* ((row (make-vector 5000 0))
       (text (text-of write (make-vector 5000 row))))
  (check 'one-row-many-times (+ (* 5000 (+ (string-length (text-of write row)) 1)) 2) (string-length text)))

;;; The collector runs many times while a datum of this size is half made, and half written.

(let* ((big (list-tabulate 30000 (lambda (n) (list (number->string n) (vector n (list n))))))
       (text (text-of own:write big)))
  (check-ports 'collected-read text #t (lambda (port) (equal? big (read port))))
  (check 'collected-write #t (string=? text (text-of write/ss big))))

(let ((closures (list-tabulate 30000 (lambda (n) (list n (lambda () n))))))
  (check 'collected-print #t (string=? (text-of own:write closures) (text-of write closures))))

(if (= failures 0) (display "all passed\n") (exit 1))
