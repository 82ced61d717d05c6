(define (cddr s) (cdr (cdr s)))

(define (cadr s) (car (cdr s)))

(define (caddr s) (car (cddr s)))

(define (descending? s)
  (if (or (null? s) (null? (cdr s)))
      #t
      (and (>= (car s) (cadr s)) (descending? (cdr s)))))

(expect (descending? '(5 5 2)) #t)
(expect (descending? '(1 2)) #f)

(define (keep pred s)
  (cond 
    ((null? s)      nil)
    ((pred (car s)) (cons (car s) (keep pred (cdr s))))
    (else           (keep pred (cdr s)))))

(define (weave a b)
  (if (null? a)
      b
      (cons (car a) (weave b (cdr a)))))

(expect (weave '(1 3) '(2 4 6 8)) (1 2 3 4 6 8))
(expect (weave nil nil) ())

(define (unique s)
  ; (print s)
  (if (null? s)
      nil
      (cons (car s)
            (unique (filter (lambda (x) (not (equal? x (car s))))
                            (cdr s))))))

(expect (unique '(a b a c b)) (a b c))

(define lst (cons (cons 1 nil) (cons 2 (cons (list 3 4) nil))))
lst
(print (keep odd? '(1 2 3 4 5)))
(caddr lst)
