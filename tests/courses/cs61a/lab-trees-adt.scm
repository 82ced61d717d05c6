; Tree abstraction
(define (tree label branches) (cons label branches))
(define (label t) (car t))
(define (branches t) (cdr t))
(define (leaf? t) (null? (branches t)))

(define t1
  (tree 3 (list (tree 1 nil)
                (tree 4 (list (tree 1 nil) (tree 5 nil)))
                (tree 9 nil))))

;; Problem 1
(define (tree-sum t)
  (+ (label t) (apply + (map tree-sum (branches t))))
  )
(expect (tree-sum t1) 23)

;; Problem 2
(define (cons-all x lists)
  (map (lambda (s) (cons x s)) lists))

(define (paths t)
  ; BEGIN PROBLEM 2
  (if (leaf? t)
      (list (list (label t)))
      (cons-all (label t) (reduce append (map paths (branches t)))))
  )
  ; END PROBLEM 2

(paths t1)
; expect ((3 1) (3 4 1) (3 4 5) (3 9))

;; Problem 3
(define (show t depth)
  (define (indent n)
    (if (> n 0) (begin (display "  ") (indent (- n 1)))))
  (define (each bs)
    (if (not (null? bs))
        (begin (show (car bs) (+ depth 1)) (each (cdr bs)))))
  (indent depth)
  (print (label t))
  (each (branches t)))

(show t1 0)
