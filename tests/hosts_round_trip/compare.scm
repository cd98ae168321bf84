;;; guile compare.scm ORIGINAL COPY ...
;;;
;;; Prints a line for each pair of files: `equal COUNT` if Guile reads the same COUNT data from both,
;;; `skipped` if it cannot read the original, and otherwise what is wrong with the copy.

(use-modules (ice-9 match) (srfi srfi-1))

;; The data of a file, or #f if Guile cannot read it.
(define (file-data file)
  (call-with-input-file file
    (lambda (port)
      (false-if-exception (unfold eof-object? identity (lambda (_) (read port)) (read port))))
    #:encoding "UTF-8"))

(define (verdict original copy)
  (cond ((not original) "skipped")
        ((not copy) "Guile cannot read the copy")
        ((equal? original copy) (format #f "equal ~a" (length original)))
        ((list-index (negate equal?) original copy)
         => (lambda (index)
              (format #f "~s became ~s" (list-ref original index) (list-ref copy index))))
        (else (format #f "~a data became ~a" (length original) (length copy)))))

(let loop ((files (cdr (command-line))))
  (match files
    (() #t)
    ((original copy . rest)
     (display (verdict (file-data original) (file-data copy)))
     (newline)
     (loop rest))))
