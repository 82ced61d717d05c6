;; Lab 13: Streams

(define (naturals n)
  (cons-stream n (naturals (+ n 1))))

(define (prefix s k)
  (if (or (null? s) (= k 0))
      nil
      (cons (car s) (prefix (cdr-stream s) (- k 1)))))

(define (map-stream f s)
  (if (null? s) nil
      (cons-stream (f (car s)) (map-stream f (cdr-stream s)))))

(define (filter-stream f s)
  (cond ((null? s) nil)
        ((f (car s)) (cons-stream (car s) (filter-stream f (cdr-stream s))))
        (else (filter-stream f (cdr-stream s)))))

; Q1
(define sevens
  (cons-stream 7 (map-stream (lambda (x) (+ x 7)) sevens))
)
(expect (prefix sevens 4) (7 14 21 28))

; Q2
(define (group-runs s)
  (define (helper s v count)
    (cond ((null? s) (cons-stream (list v count) nil))
          ((= (car s) v) (helper (cdr-stream s) v (+ count 1)))
          (else (cons-stream (list v count) (group-runs s)))))
  (if (null? s) nil (helper s (car s) 0)))

(define finite (cons-stream 4 (cons-stream 4 (cons-stream 9 nil))))
(expect (prefix (group-runs finite) 10) ((4 2) (9 1)))

(prefix (filter-stream even? (naturals 11)) 5)

; WWSD: only prints once
(define noisy (cons-stream 1 (begin (print 'forced) finite)))
(car (cdr-stream noisy))
(car (cdr-stream noisy))
