;;; Watches an input port, to tell whether it has moved: whether anything has been taken from it or
;;; put back, or its position has been set. To peek is not to move.
;;;
;;; Pipes and terminals have no position, and the console shows no buffer either, so this takes Chez's
;;; internals. Each operation on a port either just moves the index of its buffer, or calls a method
;;; of its handler. A watch notes the index, and gives the port a handler that reports to it.
#!chezscheme
(library (ssexp watch)
  (export start-watch! end-watch!)
  (import (chezscheme))

  ;; It does not refer to its port, so it may be the value for that port in a weak table.
  (define-record-type watch
    (nongenerative)
    (fields handler                     ; the port's own
            (mutable index)))           ; of the buffer, for as long as the port has not moved; then #f

  (define (unmoved? watch port) (eqv? (watch-index watch) (port-input-index port)))

  ;; Chez has no procedure for this. The handler is the word after a port's type, and the assertion
  ;; makes sure of that before anything is stored.
  (define handler-offset 9)

  (define (set-handler! port handler)
    (assert (eq? (#%$object-ref 'scheme-object port handler-offset) (#%$port-handler port)))
    (#%$object-set! 'scheme-object port handler-offset handler))

  ;;; Methods. Each takes the name of its caller and the port, and perhaps more.

  (define moving-methods '(get get-some unget clear-input set-port-position!))

  ;; These take nothing, but they may refill the buffer, which changes the index.
  (define peeking-methods '(lookahead ready?))

  (define (watch-moving watch method)
    (lambda (who port . arguments)
      (watch-index-set! watch #f)
      (set-handler! port (watch-handler watch))
      (apply method who port arguments)))

  (define (watch-peeking watch method)
    (lambda (who port)
      (let* ([was-unmoved? (unmoved? watch port)] [result (method who port)])
        (watch-index-set! watch (and was-unmoved? (port-input-index port)))
        result)))

  ;; A handler is a record with a field for each method, which is #f if the port lacks it.
  (define (reporting-handler watch)
    (let* ([handler (watch-handler watch)] [type (#%$record-type-descriptor handler)])
      (define (reporting-method name)
        (let ([method ((csv7:record-field-accessor type name) handler)])
          (cond
            [(not method) #f]
            [(memq name moving-methods) (watch-moving watch method)]
            [(memq name peeking-methods) (watch-peeking watch method)]
            [else method])))
      (apply (record-constructor type) (map reporting-method (csv7:record-type-field-names type)))))

  ;; The port must have no watch.
  (define (start-watch! port)
    (let ([watch (make-watch (#%$port-handler port) (port-input-index port))])
      (set-handler! port (reporting-handler watch))
      watch))

  ;; Gives the port its own handler back, and tells whether it has stayed where it was.
  (define (end-watch! watch port)
    (set-handler! port (watch-handler watch))
    (unmoved? watch port)))
