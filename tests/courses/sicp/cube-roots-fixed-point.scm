;;; Section 1.1.7 and 1.3.3, cube roots two ways

(define (cube x) (* x x x))
(define (average a b) (/ (+ a b) 2))

;; Exercise 1.8
(define (cbrt x)
  (define (better y)
    (/ (+ (/ x (square y)) (* 2 y)) 3))
  (define (settled? old new)
    (< (abs (- old new)) (abs (* new 1e-9))))
  (define (go y)
    (if (settled? y (better y))
        y
        (go (better y))))
  (go 1.))

(cbrt 27)
(cbrt 1000)
(cbrt -8)
;; (cbrt 0) takes forever to settle, should special case it

;; Exercise 1.46
(define (iterative-improve done? improve)
  (lambda (guess)
    (let loop ((g guess))
      (if (done? g) g (loop (improve g))))))

(define (fixed-point f start)
  ((iterative-improve (lambda (g) (< (abs (- g (f g))) .00001)) f)
   start))

(define (damp f) (lambda (x) (average x (f x))))

(fixed-point (damp (lambda (y) (/ 64 (square y)))) 1.0)

;; golden ratio
(define phi (fixed-point (lambda (x) (+ 1 (/ 1 x))) 1.0))
(display "phi is about ")
(display phi)
(newline)
