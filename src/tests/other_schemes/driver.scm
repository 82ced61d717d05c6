;; Guile's side of the comparisons. It performs tasks, and prints `§` after each.

(use-modules (ice-9 match)
             ((srfi srfi-1)
              #:select (first second third fourth fifth sixth seventh eighth ninth tenth last take drop
                              remove delete-duplicates fold fold-right reduce every any find count
                              append-map filter-map))
             ((srfi srfi-111) #:select (box? unbox))
             ((scheme base) #:select (square exact inexact vector-map vector-for-each vector-append)))

(define-syntax-rule (cons-stream head tail) (cons head (delay tail)))

;; These two are CS61A's and MIT Scheme's.
(define (print value) (display value) (newline))
(define (write-string text) (display (string-append text)))

;; A call is not made with an operand that only Racket has.
(define foreign (list 'foreign))
(define (make-foreign . _) foreign)
(define foreign-names '(hash make-hash mcons make-posn point box))
(for-each (lambda (name) (module-define! (current-module) name make-foreign)) foreign-names)

;; Guile's functions of these names are not the ones that we follow.
(define unrelated-names
  '(raise random string-replace hash-ref hash-set! hash-remove! hash-count hash-for-each box? unbox))

(define (attempt operands call)
  (if (memq foreign operands)
      (display "?")
      (catch #t call (lambda _ (display "!error")))))

(define (run-program text)
  (let ((port (open-input-string text)) (module (make-fresh-user-module)))
    (eval '(define-syntax-rule (cons-stream head tail) (cons head (delay tail))) module)
    (eval '(begin (define stream-car car) (define (stream-cdr s) (force (cdr s)))) module)
    (attempt '() (lambda ()
                   (do ((form (read port) (read port))) ((eof-object? form))
                     (let ((value (eval form module)))
                       (unless (unspecified? value) (write value) (newline))))))))

(define (takes? function count)
  (match (procedure-minimum-arity function)
    ((required optional rest?) (and (>= count required) (or rest? (<= count (+ required optional)))))))

(define (perform task)
  (match task
    (('pass) #f)
    (('program text) (run-program text))
    (('calls name _ changes-operand? pool count ranges ...)
     (when (and (defined? name) (not (memq name foreign-names)) (not (memq name unrelated-names)))
       (let ((function (eval name (current-module))))
         (if (takes? function count)
             (for-each (lambda (range)
                         (apply make-calls (guarded name function) changes-operand?
                                (eval pool (current-module)) count range))
                       ranges)
             (display "!error"))))))
  (display "§")
  (force-output))

;; Guile tries to make a list of a size such as -1 or 1e21, and never ends.
(define (guarded name function)
  (if (memq name '(make-string make-vector make-list iota))
      (lambda (size . more) (if (<= 0 size 1000) (apply function size more) (throw 'size)))
      function))
