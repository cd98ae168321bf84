;;; Gives each thread a bridge, and each read or write a tape of that bridge.
#!chezscheme
(library (ssexp bridge)
  (export options current-bridge checked exclusively
          call-with-tape next-nesting tape-local nesting-local foreign-alloc-for-thread)
  (import (chezscheme) (ssexp foreign))

  (define (allocated address)
    (if (eqv? address NULL) (error 'ssexp "out of memory") address))

  ;; All threads share these, so they never change. Like Chez's own `read` and `write`, they take
  ;; any value, however large.
  (define options
    (let ([options (allocated (ss_options_new))])
      (ss_options_set_dialect options "chez")
      (ss_options_set_first_label options 0)
      (ss_options_lift_limits options)
      options))

  ;;; Threads

  (meta-cond
    [(threaded?)
     (define lock (make-mutex))
     (define (exclusively thunk) (with-mutex lock (thunk)))]
    [else
     (define make-thread-parameter make-parameter)
     (define (exclusively thunk) (thunk))])

  (define-record-type thread-state
    (nongenerative)
    (sealed #t)
    (fields thread-id
            bridge
            by-tape                     ; see tape-local
            by-nesting                  ; see nesting-local
            (mutable allocations)))     ; see foreign-alloc-for-thread

  ;; A new thread inherits its parent's state, which it must not use: the id tells them apart.
  (define latest-state (make-thread-parameter #f))

  ;; It gets each state that no thread refers to any more.
  (define unused-states (make-guardian))

  (define (free-unused-states!)
    (let ([state (unused-states)])
      (when state
        (ss_bridge_free (thread-state-bridge state))
        (for-each foreign-free (thread-state-allocations state))
        (free-unused-states!))))

  (define (start-state!)
    (free-unused-states!)
    (let ([state (make-thread-state (get-thread-id) (allocated (ss_bridge_new))
                                    (make-eq-hashtable) (make-eq-hashtable) '())])
      (unused-states state)
      (latest-state state)
      state))

  (define (current-state)
    (let ([state (latest-state)])
      (if (and state (eqv? (thread-state-thread-id state) (get-thread-id)))
          state
          (exclusively start-state!))))

  (define (current-bridge) (thread-state-bridge (current-state)))

  ;; The address of foreign memory that lives as long as this thread's bridge.
  (define (foreign-alloc-for-thread size)
    (let ([state (current-state)] [address (foreign-alloc size)])
      (thread-state-allocations-set! state (cons address (thread-state-allocations state)))
      address))

  ;; What this thread keeps for a tape, or for the calls with some nesting. `make` gives it at first.
  (define (tape-local tape make)
    (find-or-add! (thread-state-by-tape (current-state)) (ftype-pointer-address tape) make))

  (define (nesting-local nesting make)
    (find-or-add! (thread-state-by-nesting (current-state)) nesting make))

  (define (find-or-add! table fixnum make)
    (let ([cell (eq-hashtable-cell table fixnum #f)])
      (unless (cdr cell) (set-cdr! cell (make)))
      (cdr cell)))

  ;;; Calls

  (define (raise-last-error)
    (error 'ssexp (ss_diagnostic_problem (ss_bridge_error (current-bridge)))))

  ;; Gives what a function of libssexp has returned, unless that is an error.
  (define (checked result)
    (if (fx< result 0) (raise-last-error) result))

  ;; How many calls are under way. A record writer or a custom port may start one inside another.
  (define nesting (make-thread-parameter 0))

  (define (next-nesting) (fx+ (nesting) 1))

  ;; A call that is left by an escape needs no cleaning up, since the next call takes its tape. A
  ;; continuation must not go back into it after that. So a tape's `host_data` holds its turn: a
  ;; number that goes up whenever a call takes the tape or is done with it.
  (define (next-turn! tape)
    (let ([turn (+ (ftype-ref ss_tape (host_data) tape) 1)])
      (ftype-set! ss_tape (host_data) tape turn)
      turn))

  (define (check-turn tape turn)
    (unless (= (ftype-ref ss_tape (host_data) tape) turn)
      (error 'ssexp "too late to resume")))

  (define (release! tape)
    (next-turn! tape)
    (ftype-set! ss_tape (nesting) tape 0))

  ;; Calls `proc` with the tape that (enter bridge nesting) gives.
  (define (call-with-tape enter proc)
    (parameterize ([nesting (next-nesting)])
      (let ([tape (enter (current-bridge) (nesting))])
        (when (ftype-pointer-null? tape) (raise-last-error))
        (let* ([turn (next-turn! tape)]
               [result (dynamic-wind (lambda () (check-turn tape turn)) (lambda () (proc tape)) void)])
          (release! tape)
          result)))))
