;;; Checks (ssexp) against Chez's own reader and printer, and prints "ok". Its argument is a file
;;; that it may overwrite.
(import (ssexp))
(print-graph #t)
(random-seed 38)

(define-syntax check
  (syntax-rules ()
    [(_ form expected)
     (let ([found form] [wanted expected])
       (unless (equal? found wanted) (errorf 'check "~s gave ~s, not ~s" 'form found wanted)))]))

(define (text-of write object) (call-with-string-output-port (lambda (port) (write object port))))
(define (from-text read text) (read (open-input-string text)))
(define (condition-of thunk) (guard (condition [#t condition]) (thunk) #f))

;; A port that gives one character at a time, and has everything moved before each.
(define (trickle text)
  (let ([source (open-input-string text)])
    (make-custom-textual-input-port
      "trickle"
      (lambda (buffer start count)
        (let ([c (get-char source)])
          (collect 0)
          (if (eof-object? c) 0 (begin (string-set! buffer start c) 1))))
      #f #f #f)))

(define (ports-on text)
  (define (binary) (open-bytevector-input-port (string->utf8 text)))
  (list (open-input-string text)
        (binary)
        (transcoded-port (binary) (make-transcoder (utf-8-codec) 'none))
        (trickle text)))

;;; Random graphs. Two are the same if Chez writes them alike.

(define atoms
  (vector '() #t #f 0 -7 (most-negative-fixnum) (expt 2 60) (- (expt 2 63)) (expt 2 64)
          (- (expt 7 200)) -2/3 (/ (expt 3 99) 2) 1.5 -0.0 +inf.0 +nan.0 5e-324 1/2-3i 1.5+2.0i
          #\a #\space #\nul #\λ #\x1f600 'a 'quote '|two words| '|| 'λ '|1| "" '#() #vu8()
          #!eof #!bwp))

(define (random-graph size)
  (define (blank _)
    (case (random 12)
      [(0) (make-vector (+ 1 (random 4)))]
      [(1) (box #f)]
      [(2) (string-copy (list-ref '("a" "\"\\\n" "\xfeff;naïve 日本 \x1f600;\x0;") (random 3)))]
      [(3) (if (zero? (random 2)) (bytevector 0 255) (fxvector -1 (most-positive-fixnum)))]
      [else (cons #f #f)]))
  (define objects (vector-map blank (make-vector size)))
  (define (child)
    (let ([from (if (zero? (random 3)) atoms objects)])
      (vector-ref from (random (vector-length from)))))
  (vector-for-each
    (lambda (x)
      (cond
        [(pair? x) (set-car! x (child)) (set-cdr! x (child))]
        [(box? x) (set-box! x (child))]
        [(vector? x) (do ([i 0 (+ i 1)]) ((= i (vector-length x))) (vector-set! x i (child)))]))
    objects)
  (vector-ref objects 0))

(define (check-both-ways graph)
  (let ([text (text-of write graph)])
    (check (text-of write (from-text read/ss text)) text)
    (check (text-of write (from-text read (text-of write/ss graph))) text)))

(vector-for-each check-both-ways atoms)
;; The collector runs often, so that objects move during the walks.
(parameterize ([collect-trip-bytes 4096])
  (do ([i 0 (+ i 1)]) ((= i 2000)) (check-both-ways (random-graph (+ 1 (random 60)))))
  (check-both-ways (map random-graph (make-list 2000 30))))

;;; Ports

(for-each
  (lambda (port)
    (define (next-char) (if (textual-port? port) (get-char port) (integer->char (get-u8 port))))
    (let* ([a (read/ss port)] [b (next-char)] [c (read/ss port)] [d (next-char)]
           [e (read/ss port)] [f (next-char)] [g (read/ss port)] [h (read/ss port)]
           [i (read/ss port)])
      (check (list a b c d e f g h i) '((λ "水") #\x abc #\( 12 #\space up last #!eof))))
  (ports-on "(λ \"水\")x abc(12 #!fold-case UP LAST"))

(let* ([long (make-string 100000 #\水)] [port (open-input-string (format "~sλ" long))])
  (check (read/ss port) long)
  (check (read-char port) #\λ)
  (check (text-of write/ss long) (text-of write long)))

;; A binary port whose buffer is never given more than `most` bytes.
(define (binary-trickle text most)
  (let ([source (open-bytevector-input-port (string->utf8 text))])
    (make-custom-binary-input-port
      "binary trickle"
      (lambda (buffer start count)
        (let ([size (get-bytevector-n! source buffer start (min most count))])
          (if (eof-object? size) 0 size)))
      #f #f #f)))

(define (rest-of port)
  (if (textual-port? port) (get-string-all port) (utf8->string (get-bytevector-all port))))

;; Wherever a chunk or a buffer ends, a read leaves in the port just what follows its datum.
(define (check-every-cut text first rest second)
  (do ([spaces 0 (+ spaces 1)]) ((> spaces 270))
    (let ([text (string-append (make-string spaces #\space) text)])
      (define (ports)
        (append (map (lambda (most) (binary-trickle text most)) '(1 2 3 128))
                (if (< spaces 3) (ports-on text) (remp trickle? (ports-on text)))))
      (define (trickle? port) (equal? (port-name port) "trickle"))
      (for-each (lambda (port) (check (read/ss port) first) (check (rest-of port) rest)) (ports))
      (for-each (lambda (port) (read/ss port) (check (read/ss port) second)) (ports)))))
(check-every-cut "abc\x2003;def" 'abc "\x2003;def" 'def)
(check-every-cut "aλ水\x1f600;\x85;\"\xfeff;\"" 'aλ水\x1f600; "\x85;\"\xfeff;\"" "\xfeff;")
(check-every-cut "a#t" 'a "#t" #t)
(check-every-cut "12#(3)" 120. "(3)" '(3))
(check-every-cut "#\\a\x3000;x" #\a "\x3000;x" 'x)

;; A port may read and write while it is being read.
(let* ([source (open-input-string "(a b #0=(c) a #0#)")]
       [port (make-custom-textual-input-port
               "nesting"
               (lambda (buffer start count)
                 (check (text-of write/ss (from-text read/ss "(x #0=(y) #0#)")) "(x #0=(y) #0#)")
                 (get-string-n! source buffer start 1))
               #f #f #f)])
  (check (text-of write/ss (read/ss port)) "(a b #0=(c) a #0#)"))

;; There are more names than a tape remembers.
(let ([names (map (lambda (i) (string->symbol (format "n~a" (mod i 70000)))) (iota 150000))])
  (check (from-text read/ss (text-of write/ss names)) names)
  (check (from-text read/ss (text-of write/ss '(n1 n69999))) '(n1 n69999)))

(check (with-input-from-string "(a . b)" read-with-shared-structure) '(a . b))
(check (with-output-to-string (lambda () (write-with-shared-structure '#1=(a . #1#))))
       "#0=(a . #0#)")
(check (text-of (lambda (object port) (write/ss object port 'optarg)) "x") "\"x\"")
(check (call-with-bytevector-output-port (lambda (port) (write/ss 'λ port))) (string->utf8 "λ"))

;;; Gensyms and records

(define-record-type point (fields x (mutable y)))
(define-record sample ([double value] note))
(record-reader 'sample (type-descriptor sample))
(let* ([name (gensym)] [loop (make-point name #f)] [data (list loop name (make-sample 1.5 "a") loop)])
  (point-y-set! loop (list loop))
  (check (text-of write/ss data) (text-of write data))
  (for-each (lambda (port)
              (let* ([back (read/ss port)] [point (car back)])
                (check (text-of write back) (text-of write data))
                (check (list (eq? (point-x point) name) (eq? (car (point-y point)) point)) '(#t #t))))
            (ports-on (text-of write/ss data))))
(let ([names (from-text read/ss "(#0=#:a #0# #:a)")])
  (check (map (lambda (name) (and (gensym? name) (eq? name (car names)))) names) '(#t #t #f)))
(check (condition-message (condition-of (lambda () (from-text read/ss "#[unheard-of 1]"))))
       "unknown record type")
(check (assertion-violation? (condition-of (lambda () (from-text read/ss "#[sample 1.5]")))) #t)

;;; Foreign objects

(define-record-type node (fields name (mutable next)))
(define ring (make-node "n" #f))
(node-next-set! ring (list ring))
(check (text-of write/ss ring) (text-of write ring))

(record-writer (record-type-descriptor node)
  (lambda (node port write)
    (collect)
    (display "#<node " port)
    (write/ss (node-name node) port)
    (display " " port)
    (write (node-next node) port)
    (display ">" port)))
(check (text-of write/ss (list (node-next ring) ring)) "(#0=(#1=#<node \"n\" #0#>) #1#)")
(check (text-of write/ss (list #!eof (void) (void) car car))
       "(#!eof #<void> #<void> #0=#<procedure car> #0#)")
(check (text-of write/ss (list "" "" '#() '#() (fxvector) (fxvector))) "(\"\" \"\" #() #() #vfx() #vfx())")
(let ([name (gensym)])
  (check (from-text read (text-of write/ss (list name name))) (list name name)))

(define-record-type secret (opaque #t) (fields (mutable content)))
(record-writer (record-type-descriptor secret)
  (lambda (secret port write)
    (display "#<secret " port)
    (write (secret-content secret) port)
    (display ">" port)))
(let* ([outer (list 1)] [inner (list 2)] [secret (make-secret (list inner inner outer))])
  (check (text-of write/ss (list outer secret)) "(#0=(1) #<secret (#1=(2) #1# #0#)>)")
  (secret-content-set! secret secret)
  (check (text-of write/ss (list outer outer secret)) "(#0=(1) #0# #1=#<secret #1#>)"))

;;; Errors

;; A message has no advice on switches, which a Scheme program cannot set.
(check (condition-message (condition-of (lambda () (from-text read/ss "#u8(1)"))))
       "the bytevector prefix #u8 is not part of this dialect at line 1, column 1")

(let* ([port (open-input-string "ok\n  #5# next (a")] [first (read/ss port)]
       [undefined (condition-of (lambda () (read/ss port)))] [next (read/ss port)]
       [unclosed (condition-of (lambda () (read/ss port)))])
  (check (list first next (read/ss port)) '(ok next #!eof))
  (check (map lexical-violation? (list undefined unclosed)) '(#t #t))
  (check (i/o-error-port undefined) port)
  (let* ([message (condition-message undefined)] [end (string-length message)])
    (check (substring message (- end 19) end) "at line 2, column 3")))
(check (assertion-violation? (condition-of (lambda () (read/ss 'port)))) #t)
(check (assertion-violation? (condition-of (lambda () (write/ss 1 (open-input-string ""))))) #t)
(let ([port (open-input-string "a")])
  (close-port port)
  (check (condition? (condition-of (lambda () (read/ss port)))) #t))

;; An escape from the middle of a datum leaves the port fit for the next.
(let* ([script (list #\( #\a #\space 'escape #\b #\space)]
       [port (make-custom-textual-input-port
               "escaping"
               (lambda (buffer start count)
                 (let ([next (car script)])
                   (set! script (cdr script))
                   (if (char? next) (begin (string-set! buffer start next) 1) (raise next))))
               #f #f #f)])
  (check (condition-of (lambda () (read/ss port))) 'escape)
  (check (read/ss port) 'b))

;; A read can be left and resumed, unless another call has come between.
(define (suspended-read between)
  (let* ([source (open-input-string "(a b)")] [resume #f] [leave #f]
         [port (make-custom-textual-input-port
                 "suspending"
                 (lambda (buffer start count)
                   (when (= (port-position source) 3) (call/cc (lambda (k) (set! resume k) (leave #f))))
                   (get-string-n! source buffer start 1))
                 #f #f #f)])
    (or (call/cc (lambda (k) (set! leave k) (read/ss port)))
        (begin (between) (resume #f)))))
(check (suspended-read void) '(a b))
(check (condition-message
         (condition-of (lambda () (suspended-read (lambda () (from-text read/ss "(c d)"))))))
       "too late to resume")

;;; The read after an error skips the rest of the broken datum

(define (outcome port) (guard (condition [(serious-condition? condition) 'error]) (read/ss port)))

(define scratch-file (car (command-line-arguments)))
(define utf-8 (make-transcoder (utf-8-codec) 'none))

(define (seekable-ports-on text)
  (define (file) (open-file-input-port scratch-file))
  (call-with-port (open-file-output-port scratch-file (file-options no-fail))
    (lambda (port) (put-bytevector port (string->utf8 text))))
  (list (open-input-string text)
        (open-bytevector-input-port (string->utf8 text))
        (file)
        (transcoded-port (file) utf-8)))

(define (pipe-on text transcoder)
  (let-values ([(to from errors id) (open-process-ports "cat" 'block)])
    (put-bytevector to (string->utf8 text))
    (for-each close-port (list to errors))
    (if transcoder (transcoded-port from transcoder) from)))

;; A custom textual port that has a position, and gets up to `most` characters at a time.
(define (positioned-port-on text most)
  (let ([source (open-input-string text)])
    (make-custom-textual-input-port
      "positioned"
      (lambda (buffer start count)
        (let ([count (get-string-n! source buffer start (min most count))])
          (if (eof-object? count) 0 count)))
      (lambda () (port-position source))
      (lambda (position) (set-port-position! source position))
      #f)))

(define (all-ports-on text)
  (cons* (pipe-on text #f) (pipe-on text utf-8)
         (trickle text) (positioned-port-on text 1) (positioned-port-on text 128)
         (binary-trickle text 1) (binary-trickle text 128) (transcoded-port (binary-trickle text 1) utf-8)
         (transcoded-port (open-bytevector-input-port (string->utf8 text))
                          (make-transcoder (iconv-codec "UTF-8")))
         (seekable-ports-on text)))

;; Checks what the steps give when each in turn is applied to each port.
(define (check-steps ports steps expected)
  (for-each (lambda (port)
              (let ([results (fold-left (lambda (results step) (cons (step port) results)) '() steps)])
                (check (cons port (reverse results)) (cons port expected))
                (close-port port)))
            ports))

(define (take-char port) (if (textual-port? port) (get-char port) (integer->char (get-u8 port))))
(define (peek port) (if (textual-port? port) (lookahead-char port) (integer->char (lookahead-u8 port))))
(define (discard-line port) (or (eqv? (take-char port) #\newline) (discard-line port)))
(define (got-line? port) (string? (get-line port)))

;; In the last three the text is good, but Chez cannot make the object.
(for-each (lambda (broken)
            (check-steps (all-ports-on (string-append broken " next")) (list outcome outcome outcome)
                         '(error next #!eof)))
          (list "(a #\\nosuch (launch))" "#(λ (#7# \")\" #\\) #\\nosuch)\n (launch))"
                "#;(#\\nosuch (launch))" "(a \"\\q (launch)\" (launch))" "((a] (launch))" "#\\nosuch" ")"
                "(#[unheard-of 1] (launch))"
                (format "(#[sample 1.5]~a(launch))" (make-string 300 #\space))
                "(#vfx(9223372036854775807) (launch))"))

(define broken "(a #\\nosuch (launch)) next")
(define (read-another port)
  (let* ([other (open-input-string "77 88")] [first (read/ss other)]) (list first (read/ss other))))
(define (break-another port) (outcome (open-input-string "(((#\\nosuch")))

(check-steps (all-ports-on broken) (list outcome read-another break-another outcome outcome)
             '(error (77 88) error next #!eof))
(check-steps (all-ports-on (format "~a ~a" broken broken)) (make-list 4 outcome) '(error next error next))
(check-steps (all-ports-on "(a #\\nosuch (launch)") (list outcome outcome) '(error #!eof))

;; Wherever a chunk or a buffer ends.
(do ([spaces 0 (+ spaces 1)]) ((> spaces 140))
  (let ([text (format "~a(λ #\\nosuch\x2003;\"水)\" (launch)) next" (make-string spaces #\space))])
    (check-steps (list (open-input-string text) (binary-trickle text 3) (binary-trickle text 128))
                 (list outcome outcome) '(error next))))

;; To look is not to move.
(check-steps (all-ports-on broken) (list outcome peek outcome) '(error #\space next))
(check-steps (all-ports-on "((a] (launch)) next") (list outcome peek outcome) '(error #\space next))
(check-steps (seekable-ports-on broken) (list outcome port-position outcome) '(error 11 next))

;; Nothing is skipped once the port has moved.
(for-each (lambda (line)
            (let ([text (format "~a\n (good) next" line)])
              (check-steps (all-ports-on text) (list outcome discard-line outcome outcome)
                           '(error #t (good) next))
              (check-steps (all-ports-on text) (list outcome discard-line peek outcome)
                           '(error #t #\space (good)))
              (check-steps (filter textual-port? (all-ports-on text)) (list outcome got-line? outcome)
                           '(error #t (good)))))
          '("(a #\\nosuch (b" "(a #\\nosuch" "((a]"))
(check-steps (all-ports-on broken) (list outcome take-char outcome) '(error #\space (launch)))
(check-steps (filter textual-port? (all-ports-on "(a #\\nosuch b c"))
             (list outcome read outcome) '(error b c))
(let ([text (format "first ~a" broken)])
  (define (rewind port) (set-port-position! port 0) 'rewound)
  (check-steps (cons (positioned-port-on text 128) (seekable-ports-on text))
               (list outcome outcome rewind outcome outcome outcome) '(first error rewound first error next)))

;; A port that is old when it breaks still recovers after the young objects have been moved.
(let ([ports (all-ports-on broken)])
  (define (collect-young port) (collect 0) (collect 1) 'collected)
  (collect (collect-maximum-generation))
  (check-steps ports (list outcome collect-young peek outcome) '(error collected #\space next)))

;; What is kept for a port does not keep it alive.
(let ([references (map (lambda (port) (outcome port) (weak-cons port #f))
                       (list (open-input-string broken) (binary-trickle broken 1) (trickle broken)))])
  (collect (collect-maximum-generation))
  (check (map car references) '(#!bwp #!bwp #!bwp)))

;; The names in a datum comment are kept, even if no datum follows it.
(check (from-text read/ss "#;(only-in-a-comment)") #!eof)
(check (from-text read/ss "(#;(1 2) only-in-a-comment)") '(only-in-a-comment))

;;; No limit refuses a value that a program can make

(let ([numbers (list (ash 1 3400000) (/ 1 (ash 1 340000)))])
  (check (equal? (from-text read/ss (text-of write/ss numbers)) numbers) #t))

;;; Threads

(meta-cond
  [(threaded?)
   (let ([lock (make-mutex)] [finished (make-condition)] [results '()])
     (define (work)
       (let ([failure (condition-of
                        (lambda ()
                          (do ([i 0 (+ i 1)]) ((= i 500)) (check-both-ways (random-graph 30)))))])
         (with-mutex lock (set! results (cons failure results)) (condition-signal finished))))
     (with-mutex lock
       (for-each fork-thread (list work work work))
       (do () ((= (length results) 3)) (condition-wait finished lock)))
     (check results '(#f #f #f))

     ;; A port may break in one thread and recover in another.
     (let ([port (open-input-string broken)] [result #f])
       (check (outcome port) 'error)
       (with-mutex lock
         (fork-thread
           (lambda ()
             (let ([datum (outcome port)])
               (with-mutex lock (set! result datum) (condition-signal finished)))))
         (do () (result) (condition-wait finished lock)))
       (check result 'next)))]
  [else (void)])

;;; Depth

(let ([text (string-append (make-string 1000000 #\() (make-string 1000000 #\)))])
  (check (string=? (text-of write/ss (from-text read/ss text)) text) #t))

(display "ok\n")
