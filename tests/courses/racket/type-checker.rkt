#lang racket

(provide typeof)

;; Project 4: simply typed lambda calculus
;; types:  int | bool | (-> t ... t)

(struct exn:type exn:fail ())

(define (type-error fmt . args)
  (raise (exn:type (apply format fmt args) (current-continuation-marks))))

(define (expect! want e env)
  (define got (typeof e env))
  (unless (equal? want got)
    (type-error "~a has type ~a, wanted ~a" e got want)))

(define (typeof e [env (hash)])
  (match e
    [(? integer?) 'int]
    [(or #t #f) 'bool]
    [(? symbol? x) (hash-ref env x (λ () (type-error "unbound: ~a" x)))]
    [(list (and op (or '+ '* '<)) a b)
     (expect! 'int a env)
     (expect! 'int b env)
     (if (eq? op '<) 'bool 'int)]
    [`(if ,c ,t ,f)
     (expect! 'bool c env)
     (let ([ty (typeof t env)]) (expect! ty f env) ty)]
    [`(fun ([,xs : ,ts] ...) ,body)
     (define env+ (foldl (λ (x t h) (hash-set h x t)) env xs ts))
     `(-> ,@ts ,(typeof body env+))]
    [(cons f args)
     (match (typeof f env)
       [`(-> ,ins ... ,out)
        #:when (= (length ins) (length args))
        (for-each (λ (t a) (expect! t a env)) ins args)
        out]
       [t (type-error "cannot apply ~a" t)])]))

(define (try e)
  (with-handlers ([exn:type? (λ (x) (string-append "type error: " (exn-message x)))])
    (typeof e)))

(try '(fun ([f : (-> int bool)] [n : int]) (if (f n) n 0)))
(try '(+ 1 (< 2 3)))
(try '(5 5))

(module+ test
  (require rackunit)
  (test-case "basics"
    (check-eq? (typeof 3) 'int)
    (check-equal? (typeof '((fun ([x : int]) (< x 1)) 4)) 'bool))
  (test-case "errors"
    (check-exn exn:type? (thunk (typeof 'x)))
    (check-exn exn:type? (thunk (typeof '(if #t 1 #f))))))
