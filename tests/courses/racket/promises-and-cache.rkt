#lang racket
(require rackunit)

; section notes: delayed evaluation with mcons

(define (lazy-cell th) (mcons 'waiting th))

(define (cell-value p)
  (when (eq? (mcar p) 'waiting)
    (set-mcdr! p ((mcdr p)))
    (set-mcar! p 'ready))
  (mcdr p))

(define runs 0)
(define p (lazy-cell (λ () (set! runs (add1 runs)) (displayln "working...") 42)))

(+ (cell-value p) (cell-value p))
(check-equal? runs 1 "should only run once")

; assoc with a round robin cache of size n
(define (make-cached-lookup table n)
  (define cache (make-vector n #f))
  (define pos 0)
  (define (scan i key)
    (cond [(= i n) #f]
          [(and (pair? (vector-ref cache i))
                (equal? (car (vector-ref cache i)) key))
           (vector-ref cache i)]
          [else (scan (+ i 1) key)]))
  (lambda (key)
    (or (scan 0 key)
        (let ([ans (assoc key table)])
          (printf "miss ~s~n" key)
          (and ans
               (begin (vector-set! cache pos ans)
                      (set! pos (modulo (+ pos 1) n))
                      ans))))))

(define look (make-cached-lookup '(("a" . 1) ("b" . 2) ("c" . 3)) 2))
(look "a")
(look "a")
(look "b")
(look "c")
(look "a") ; evicted by now
(check-false (look "zzz"))
