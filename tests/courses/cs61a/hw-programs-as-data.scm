;;; Homework 9: programs as data, macros

(define (cadr s) (car (cdr s)))
(define (cddr s) (cdr (cdr s)))

; Q1
(define (curry-code formals body)
  (if (null? formals)
      body
      `(lambda (,(car formals)) ,(curry-code (cdr formals) body))))

(expect (curry-code '(a b) '(- a b)) (lambda (a) (lambda (b) (- a b))))
(expect (((eval (curry-code '(a b) '(- a b))) 10) 4) 6)

; Q2
(define (unlet expr)
  (cond ((not (pair? expr)) expr)
        ((eq? (car expr) 'let)
         (let ((names (map car (cadr expr)))
               (vals  (map cadr (cadr expr))))
           (cons (append (list 'lambda names) (map unlet (cddr expr)))
                 (map unlet vals))))
        (else (map unlet expr))))

(unlet '(let ((x 2) (y (let ((z 5)) z))) (* x y)))

; Q3
(define-macro (collect expr for var in lst)
  `(map (lambda (,var) ,expr) ,lst))

(expect (collect (* n n) for n in '(1 2 3)) (1 4 9))

; Q4
(define-macro (do-twice expr)
  (list 'begin expr expr))

(do-twice (print 'again))
