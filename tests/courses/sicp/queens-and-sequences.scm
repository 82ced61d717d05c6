;;;; 2.2.3 sequence operations
;;;; run with: mit-scheme --quiet < thisfile

(define nil '())

(define (range lo hi)
  (if (> lo hi) nil (cons lo (range (1+ lo) hi))))

(define (flatmap f xs) (fold-right append nil (map f xs)))

;;; Ex 2.38
(fold-right / 1 (list 2 3 4))
(fold-left / 1 (list 2 3 4))
(fold-left list nil '(a b c))

;;; Ex 2.37
(define (dot v w) (reduce + 0 (map * v w)))
(define (transpose m) (apply map list m))
(define (m*m a b)
  (let ((cols (transpose b)))
    (map (lambda (row) (map (lambda (c) (dot row c)) cols)) a)))

(m*m '((1 2) (3 4)) '((0 1) (1 1)))
;Value: ((2 3) (4 7))

;;; Ex 2.42
;;; a board is just the list of rows, newest column first
(define (safe? board)
  (let loop ((others (cdr board)) (dist 1))
    (cond ((null? others) #t)
	  ((memv (abs (- (car board) (car others))) (list 0 dist)) #f)
	  (else (loop (cdr others) (1+ dist))))))

(define (queens n)
  (define (place k)
    (if (= k 0)
	(list nil)
	(filter safe?
		(flatmap (lambda (b) (map (lambda (r) (cons r b)) (range 1 n)))
			 (place (-1+ k))))))
  (place n))

(queens 4)
(map (lambda (n) (length (queens n))) (iota 6 1))
