; Homework 8

; Q1: tail recursive
(define (copies x n)
  (define (helper n so-far)
    (if (= n 0)
        so-far
        (helper (- n 1) (cons x so-far))))
  (helper n nil)
)

(expect (copies 'hi 3) (hi hi hi))
(expect (length (copies 0 20000)) 20000)

; Q2
(define (combine-up combiner start n term)
  ; BEGIN SOLUTION
  (if (zero? n) start
    (combine-up combiner (combiner start (term n)) (- n 1) term))
  ; END SOLUTION
)

(define (square x) (* x x))
(expect (combine-up + 0 4 square) 30)
(combine-up + 0 50000 (lambda (x) x))

; Q3
(define (fast-pow b e)
  (begin
    (define (go b e acc)
      (cond ((= e 0) acc)
            ((even? e) (go (square b) (/ e 2) acc))
            (else (go b (- e 1) (* acc b)))))
    (go b e 1)))

(print (fast-pow 2 100))

; Q4 (optional)
(define (insert n s)
  'YOUR-CODE-HERE
)
