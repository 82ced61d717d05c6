#lang sicp

#| Exercise 3.25: any number of keys.
   Every node is (value . children), children is an alist. |#

(define (make-table)
  (let ((root (cons false nil)))
    (define (child! node key)
      (cond ((assoc key (cdr node)) => cdr)
            (else (let ((new (cons false nil)))
                    (set-cdr! node (cons (cons key new) (cdr node)))
                    new))))
    (define (lookup node keys)
      (if (null? keys)
          (car node)
          (let ((hit (assoc (car keys) (cdr node))))
            (and hit (lookup (cdr hit) (cdr keys))))))
    (define (insert! node keys v)
      (if (null? keys)
          (set-car! node v)
          (insert! (child! node (car keys)) (cdr keys) v))
      'ok)
    (lambda (m)
      (cond ((eq? m 'get) (lambda (ks) (lookup root ks)))
            ((eq? m 'put) (lambda (ks v) (insert! root ks v)))
            ((eq? m 'dump) root)   ; debugging
            (else (error "TABLE: unknown message" m))))))

(define t (make-table))
((t 'put) '(fruit red) 'cherry)
((t 'put) '(fruit) 12)
((t 'get) '(fruit red))
((t 'get) '(fruit blue))
(t 'dump)

;; 3.27 but with two arguments
(define (memoize f)
  (let ((cache (make-table)))
    (lambda args
      (or ((cache 'get) args)
          (let ((v (apply f args)))
            ((cache 'put) args v)
            v)))))

(define choose
  (memoize (lambda (n k)
             (if (or (= k 0) (= k n))
                 1
                 (+ (choose (- n 1) k) (choose (- n 1) (- k 1)))))))

(choose 60 30)
