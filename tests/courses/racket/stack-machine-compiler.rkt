#lang racket
(provide compile-expr execute (struct-out Push) (struct-out Op))

;; Lab 6: compile arithmetic to a stack machine

(struct Push (n) #:transparent)
(struct Load (x) #:transparent)
(struct Op (name) #:transparent)

;; Expr -> [Listof Instr]
(define/match (compile-expr e)
  [((? number?)) (list (Push e))]
  [((? symbol?)) (list (Load e))]
  [((list op a more ...))
   (append (compile-expr a)
           (append-map (λ (b) `(,@(compile-expr b) ,(Op op))) more))])

(define prims (hasheq '+ + '- - '* * '/ /))

;; peephole: fold constants
(define (optimize is)
  (match is
    ['() '()]
    [(list* (Push a) (Push b) (Op o) tl)
     (optimize (cons (Push ((hash-ref prims o) a b)) tl))]
    [(cons i tl) (cons i (optimize tl))]))

(define (execute is vars)
  (let loop ([is is] [stack '()])
    (match* (is stack)
      [('() (list v)) v]
      [((cons (Push n) tl) _) (loop tl (cons n stack))]
      [((cons (Load x) tl) _) (loop tl (cons (dict-ref vars x) stack))]
      [((cons (Op o) tl) (list b a below ...))
       (loop tl (cons ((hash-ref prims o) a b) below))])))

(define instr->string
  (match-lambda
    [(Push n) (~a "push " n)]
    [(Load x) (~a "load " x)]
    [(Op o)   (symbol->string o)]))

(define prog (compile-expr '(/ (+ 1 2 x) (* 2 4))))
(displayln (string-join (map instr->string prog) "; "))
(displayln (string-join (map instr->string (optimize prog)) "; "))
(execute prog '((x . 3)))

(module+ test
  (require rackunit)
  (check-equal? (optimize (compile-expr '(- 9 2 3))) (list (Push 4)))
  (check-= (execute prog '((x . 1.0))) 0.5 1e-6))
