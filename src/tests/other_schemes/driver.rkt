;; Racket's side of the comparisons. It performs tasks, and prints `§` after each.

(require rackunit (only-in racket/unsafe/ops unsafe-set-immutable-cdr!))

(print-box #f)

(define student (make-base-empty-namespace))
(define (student-function name)
  (parameterize ([current-namespace student])
    (namespace-require 'lang/htdp-intermediate-lambda)
    (eval name)))

(current-check-around
 (lambda (check) (with-handlers ([exn:test:check? (lambda (_) (display "!failed"))]) (check))))

;; Structs that print as a call of their constructor, as ours do.
(define ((as-call name . accessors) value port mode)
  (fprintf port "(~a" name)
  (for ([accessor accessors]) (fprintf port (if mode " ~v" " ~a") (accessor value)))
  (display ")" port))
(struct posn (x y) #:transparent #:constructor-name make-posn
  #:property prop:custom-write (as-call 'make-posn (λ (it) (posn-x it)) (λ (it) (posn-y it))))
(struct point (x y) #:transparent
  #:property prop:custom-write (as-call 'point (λ (it) (point-x it)) (λ (it) (point-y it))))

(define-syntax-rule (cons-stream head tail) (cons head (delay tail)))
(define (set-cdr! pair tail) (cdr pair) (unsafe-set-immutable-cdr! pair tail))
(define (stream-pair? value) (and (pair? value) (promise? (cdr value))))
(define (stream-car stream) (if (stream-pair? stream) (car stream) (raise 'not-a-stream)))
(define (stream-cdr stream) (stream-car stream) (force (cdr stream)))

;; What stands in for a name that neither Racket nor Guile has, or has only for other streams.
(define stand-ins
  (letrec ([tail (λ (s n) (if (= n 0) s (tail (stream-cdr s) (- n 1))))]
           [items (λ (s [n -1])
                    (if (or (null? s) (= n 0)) '() (cons (stream-car s) (items (stream-cdr s) (- n 1)))))]
           [head (λ (s n) (if (= n 0) '() (cons-stream (stream-car s) (head (stream-cdr s) (- n 1)))))]
           [mapped (λ (f . ss)
                     (if (ormap null? ss)
                         '()
                         (cons-stream (apply f (map stream-car ss)) (apply mapped f (map stream-cdr ss)))))]
           [kept (λ (f s)
                   (cond [(null? s) '()]
                         [(f (stream-car s)) (cons-stream (stream-car s) (kept f (stream-cdr s)))]
                         [else (kept f (stream-cdr s))]))]
           [each (λ (f s) (unless (null? s) (f (stream-car s)) (each f (stream-cdr s))))])
    (hasheq
     ;; Only Guile can judge this one.
     'set-cdr! #f
     ;; SMoL
     'mvec vector 'vec-ref vector-ref 'vec-set! vector-set! 'vec-len vector-length
     'mpair (λ (a b) (vector a b)) 'left (λ (v) (vector-ref v 0)) 'right (λ (v) (vector-ref v 1))
     'set-left! (λ (v x) (vector-set! v 0 x)) 'set-right! (λ (v x) (vector-set! v 1 x))
     ;; SICP and MIT Scheme
     'inc add1 'dec sub1 '-1+ sub1 'cube (λ (x) (* x x x)) 'write-line (λ (x) (writeln x))
     'runtime current-milliseconds 'real-time current-milliseconds
     'assert (λ (claim . _) (unless claim (raise 'assertion)))
     'fold-left (λ (f start l . ls)
                  (unless (procedure? f) (raise 'not-a-function))
                  (apply foldl (λ all (apply f (last all) (drop-right all 1))) start l ls))
     'make-equal-hash-table make-hash 'make-strong-eqv-hash-table make-hasheq
     'hash-table-ref hash-ref 'hash-table-set! hash-set! 'hash-table-count hash-count
     'hash-table-ref/default (λ (table key default) (hash-ref table key (λ () default)))
     'stream-first stream-car 'stream-rest stream-cdr 'cdr-stream stream-cdr
     'stream-null? null? 'stream-empty? null? 'empty-stream? null?
     'stream-tail tail 'stream-ref (λ (s n) (stream-car (tail s n))) 'stream-head head
     'stream->list items 'stream-map mapped 'stream-filter kept 'stream-for-each each
     ;; EOPL, PLAI and the tests that are forms in the student languages
     'eopl:printf printf 'eopl:error error 'print-only-errors void
     'check-expect check-equal? 'check-satisfied (λ (x f) (check-pred f x))
     'test (λ (a b)
             (if (and (real? a) (real? b) (or (inexact? a) (inexact? b)))
                 (check-= a b 0.01)
                 (check-equal? a b)))
     'check-member-of (λ (x . choices) (check-not-false (member x choices)))
     'check-range (λ (x low high) (check-true (<= low x high)))
     'check-contains (λ (text part) (check-true (string-contains? text part)))
     'arity-range (λ (f)
                    (define counts (filter (λ (n) (procedure-arity-includes? f n)) (range 9)))
                    (list (first counts) (and (< (last counts) 8) (last counts)))))))

(define (attempt operands call)
  (let/ec leave (call-with-exception-handler (λ (_) (display "!error") (leave)) call)))

(define (function-named name student?)
  (define (in-student _) (with-handlers ([void (λ (_) #f)]) (student-function name)))
  (if student?
      (in-student #f)
      (hash-ref stand-ins name (λ () (with-handlers ([void in-student]) (eval name))))))

;; Programs share one namespace, so each must define every name that it uses.
(define (run-program text)
  (parameterize ([compile-enforce-module-constants #f] [current-compile-target-machine #f])
    (attempt '() (λ () (for ([form (port->list read (open-input-string text))])
                         (define value (eval form))
                         (unless (void? value) (writeln value)))))))

(define (perform task)
  (match task
    [(list 'pass) (void)]
    [(list 'program text) (run-program text)]
    [(list 'calls name student? changes-operand? pool count ranges ...)
     (define function (function-named name student?))
     (cond [(not function) (void)]
           [(not (procedure-arity-includes? function count)) (display "!error")]
           [else (parameterize ([error-value->string-handler (λ _ "")])
                   (for ([range ranges])
                     (apply make-calls (bounded name function) changes-operand? (eval pool) count
                            range)))])])
  (display "§"))

;; Racket never ends a range whose step is zero, or a huge number of empty strings.
(define ((bounded name function) . operands)
  (match (cons name operands)
    [(or (list 'range _ _ 0) (list 'replicate (? (λ (count) (> count 1000))) _)) (raise 'endless)]
    [_ (apply function operands)]))
