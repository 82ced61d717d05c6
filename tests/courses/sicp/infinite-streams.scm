;;; 3.5 streams, exercises 3.54 - 3.59

(define (take s n)
  (if (or (= n 0) (stream-null? s))
      '()
      (cons (stream-car s) (take (stream-cdr s) (- n 1)))))

(define (add-streams a b) (stream-map + a b))
(define (mul-streams a b) (stream-map * a b))
(define (scale s k) (stream-map (lambda (x) (* k x)) s))

(define (count-from n) (cons-stream n (count-from (+ n 1))))
(define integers (count-from 1))

;; 3.54
(define factorials (cons-stream 1 (mul-streams integers factorials)))
(stream-ref factorials 12)

;; 3.55
(define (partial-sums s)
  (define out (cons-stream (stream-car s) (add-streams out (stream-cdr s))))
  out)
(take (partial-sums integers) 8)
(take (stream-filter odd? (partial-sums integers)) 5)

;; 3.56
(define (merge a b)
  (let ((x (stream-car a)) (y (stream-car b)))
    (cons-stream (min x y)
                 (merge (if (<= x y) (stream-cdr a) a)
                        (if (<= y x) (stream-cdr b) b)))))

(define smooth
  (cons-stream 1 (merge (scale smooth 2) (merge (scale smooth 3) (scale smooth 5)))))
(take smooth 15)

;; 3.59
(define (integrate s) (stream-map / s integers))
(define cos-series (cons-stream 1 (scale (integrate sin-series) -1)))
(define sin-series (cons-stream 0 (integrate cos-series)))
(take sin-series 8)

(define (display-stream s)   ; finite ones only
  (stream-for-each (lambda (x) (newline) (display x)) s))
