;;; SRFI 38 for 64-bit Chez Scheme on libssexp, with no C glue. A port may be textual, or binary,
;;; which means UTF-8 and is quicker.
;;;
;;;   LD_LIBRARY_PATH=target/release chezscheme --libdirs examples/chez
;;;   > (import (ssexp))
;;;
;;; Data cross as tapes of flat records, so libssexp never holds an object that the collector could
;;; move. These libraries do the work:
;;;
;;;   (ssexp foreign)   the declarations of ssexp.h
;;;   (ssexp memory)    copying bytes and text to and from foreign memory
;;;   (ssexp bridge)    each thread's bridge, and a tape for each call
;;;
;;;   (ssexp read)      the loop of a read, and what each port keeps between reads
;;;   (ssexp input)     moving text from a port to an ss_input, and back
;;;   (ssexp watch)     telling whether a port has moved since an error
;;;   (ssexp build)     making objects from records
;;;
;;;   (ssexp write)     the walk that describes a datum
;;;   (ssexp draft)     the records that the walk makes
;;;   (ssexp sharing)   telling whether the walk has met an object before
;;;
;;; In their inner loops, `#3%` before a primitive leaves out its checks.
#!chezscheme
(library (ssexp)
  (export read/ss write/ss
          (rename (read/ss read-with-shared-structure) (write/ss write-with-shared-structure)))
  (import (chezscheme) (ssexp read) (ssexp write))

  ;; After an error, the next read of the port skips the rest of the broken datum, unless something
  ;; else has moved the port meanwhile.
  (define read/ss
    (case-lambda
      [() (read/ss (current-input-port))]
      [(port . ignored)
       (unless (input-port? port) (assertion-violation 'read/ss "not an input port" port))
       (read-datum port)]))

  ;; SRFI 38 allows an argument after the port, which means nothing here.
  (define write/ss
    (case-lambda
      [(datum) (write/ss datum (current-output-port))]
      [(datum port . ignored)
       (unless (output-port? port) (assertion-violation 'write/ss "not an output port" port))
       (write-datum datum port)])))
