;;; sigscheme bench.scm FILE...
;;;
;;; Prints `read OURS THEIRS write OURS THEIRS`: the least seconds of CPU time that it takes to read
;;; all the files from file ports, and to write their data to a string port. The two sides take
;;; turns. THEIRS is SigScheme's own `read` and `write`. The time of any collection is included.

(require-extension (srfi 6 23))

(define turns 30)

(define (read-files reader)
  (map (lambda (file)
         (call-with-input-file file
           (lambda (port)
             (let loop ((data '()))
               (let ((datum (reader port)))
                 (if (eof-object? datum) (reverse data) (loop (cons datum data))))))))
       arguments))

(define data (apply append (read-files own:read)))

(define (write-data writer)
  (let ((port (open-output-string)))
    (for-each (lambda (datum) (writer datum port) (newline port)) data)
    port))

(define (microseconds job procedure)
  (let ((start (cpu-microseconds)))
    (job procedure)
    (- (cpu-microseconds) start)))

(define (show-seconds microseconds)
  (let ((padded (number->string (+ 1000000 (remainder microseconds 1000000)))))
    (for-each display (list " " (quotient microseconds 1000000) "." (substring padded 1 7)))))

(define (race title job ours theirs)
  (let loop ((turn 0) (our-times '()) (their-times '()))
    (if (< turn turns)
        (let* ((our-time (microseconds job ours))
               (their-time (microseconds job theirs)))
          (loop (+ turn 1) (cons our-time our-times) (cons their-time their-times)))
        (begin
          (display title)
          (show-seconds (apply min our-times))
          (show-seconds (apply min their-times))))))

(if (not (and (equal? (apply append (read-files read)) data)
              (string=? (get-output-string (write-data write))
                        (get-output-string (write-data own:write)))))
    (error "the two sides disagree"))

(race "read" read-files read own:read)
(race " write" write-data write own:write)
(newline)
