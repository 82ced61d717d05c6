;; data-directed dispatch practice (2.4.3)
;; put/get aren't built in so I used a hash table

(define *ops* (make-equal-hash-table))
(define (put op type f) (hash-table-set! *ops* (list op type) f))
(define (get op type) (hash-table-ref/default *ops* (list op type) false))

(define attach-tag cons)
(define type-tag car)
(define contents cdr)

(define (apply-generic op . args)
  (let ((f (get op (map type-tag args))))
    (if (not f)
        (error "Nothing installed for" op (map type-tag args))
        (apply f (map contents args)))))

(define (install-rect-package)
  (define (w r) (car r))
  (define (h r) (cdr r))
  (put 'area '(rect) (lambda (r) (* (w r) (h r))))
  (put 'fits? '(rect rect)
       (lambda (a b) (and (<= (w a) (w b)) (<= (h a) (h b)))))
  (put 'make 'rect (lambda (w h) (attach-tag 'rect (cons w h))))
  'done)

(define (install-disc-package)
  (define pi (* 4 (atan 1 1)))
  (put 'area '(disc) (lambda (r) (* pi (square r))))
  (put 'fits? '(disc rect)
       (lambda (r b) (<= (* 2 r) (min (car b) (cdr b)))))
  (put 'make 'disc (lambda (r) (attach-tag 'disc r)))
  'done)

(install-rect-package)
(install-disc-package)

(define (area s) (apply-generic 'area s))
(define (fits? a b) (apply-generic 'fits? a b))

(define door ((get 'make 'rect) 3 7))
(define plate ((get 'make 'disc) 2))

door
(map area (list door plate))
(fits? plate door)
(fits? door door)
;(fits? door plate)  ; error, as expected
