#lang racket

;; Exercise 5: scope
(provide (contract-out [free-vars (-> any/c (listof symbol?))]))

(module+ test (require rackunit))

;; Part 1 ----------------------------------------------
(define (fv e)
  (match e
    [(? symbol?) (set e)]
    [(? number?) (set)]
    [(list 'lambda (list xs ...) body) (set-subtract (fv body) (list->set xs))]
    [(list es ...) (apply set-union (map fv es))]))

(define (free-vars e) (sort (set->list (fv e)) symbol<?))

(module+ test
  (check-equal? (free-vars '(lambda (x) x)) '())
  (check-equal? (fv '(f (lambda (f) (f y)))) (set 'y 'f)))

;; Part 2 ----------------------------------------------
;; frames with a parent pointer
(struct frame (table parent [reads #:mutable]))

(define (new-frame #:parent [parent #f] . pairs)
  (frame (make-hasheq pairs) parent 0))

(define (owner f x)
  (cond [(not f) (error 'owner "~a is not defined" x)]
        [(hash-has-key? (frame-table f) x) f]
        [else (owner (frame-parent f) x)]))

(define (get f x)
  (define o (owner f x))
  (set-frame-reads! o (add1 (frame-reads o)))
  (hash-ref (frame-table o) x))

(define (assign! f x v) (hash-set! (frame-table (owner f x)) x v))

(define global (new-frame '(a . 1) '(b . 2)))
(define inner (new-frame #:parent global '(a . 10)))

(assign! inner 'a 11)
(assign! inner 'b 22)
(list (get global 'a) (get global 'b) (get inner 'a))
(frame-reads global)
(free-vars '(lambda (a b) (g a (h c 1) b)))

(module+ test
  (check-pred frame? (owner inner 'b))
  (check-exn #rx"not defined" (λ () (get inner 'nope))))
