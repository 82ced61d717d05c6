#lang racket

; Programming assignment 2
; recursive descent calculator
;   expr   -> term { (+|-) term }
;   term   -> factor { (*|/) factor }
;   factor -> NUM | ( expr )

(provide tokenize parse)

(define (tokenize str)
  (let next ([cs (string->list str)])
    (match cs
      [(list) empty]
      [(cons (? char-whitespace?) tl) (next tl)]
      [(cons (? char-numeric?) _)
       (define-values (digits tl) (splitf-at cs char-numeric?))
       (cons (string->number (list->string digits)) (next tl))]
      [(cons #\( tl) (cons 'lparen (next tl))]
      [(cons #\) tl) (cons 'rparen (next tl))]
      [(cons c tl) #:when (member c '(#\+ #\- #\* #\/))
                   (cons (string->symbol (string c)) (next tl))]
      [(cons c _) (raise-user-error 'tokenize "unexpected ~a" c)])))

; every parser returns the tree and the leftover tokens
(define ((chain ops sub) toks)
  (let*-values ([(tree toks) (sub toks)])
    (let loop ([tree tree] [toks toks])
      (if (and (pair? toks) (memq (first toks) ops))
          (let-values ([(rhs more) (sub (rest toks))])
            (loop (list (first toks) tree rhs) more))
          (values tree toks)))))

(define (factor toks)
  (match toks
    [(cons (? number? n) tl) (values n tl)]
    [(cons 'lparen tl)
     (define-values (e more) (expr tl))
     (match-define (cons 'rparen after) more)
     (values e after)]
    [_ (error 'parse "expected a number, got ~a" toks)]))

(define term (chain '(* /) factor))
(define expr (chain '(+ -) term))

(define (parse s)
  (let-values ([(tree left) (expr (tokenize s))]) tree))

(tokenize "12 * (3+4)")
(parse "10 - 2 - 3 * (1 + 1)")
(with-handlers ([exn:fail? (lambda (e) (displayln (exn-message e)))])
  (parse "2 $ 2"))

(module+ test
  (require rackunit)
  (check-equal? (parse "((7))") 7)
  (check-match (parse "1+2*3") `(+ 1 (* ,_ ,_)))
  (check-not-exn (lambda () (tokenize ""))))
