#lang sicp
;; 2.56 and 2.57

(define (tagged? e tag) (and (pair? e) (eq? (car e) tag)))
(define (is? e n) (and (number? e) (= e n)))

(define (add a b)
  (cond ((and (number? a) (number? b)) (+ a b))
        ((is? a 0) b)
        ((is? b 0) a)
        (else `(+ ,a ,b))))

(define (mul a b)
  (cond ((and (number? a) (number? b)) (* a b))
        ((or (is? a 0) (is? b 0)) 0)
        ((is? a 1) b)
        ((is? b 1) a)
        (else `(* ,a ,b))))

(define (pow b n)
  (case n
    ((0) 1)
    ((1) b)
    (else (list '** b n))))

(define left cadr)
;; everything after the first operand
(define (right e)
  (if (null? (cdddr e))
      (caddr e)
      (cons (car e) (cddr e))))

(define (deriv e x)
  ;(display e) (newline)
  (cond ((number? e) 0)
        ((symbol? e) (if (eq? e x) 1 0))
        ((tagged? e '+) (add (deriv (left e) x) (deriv (right e) x)))
        ((tagged? e '*) (add (mul (deriv (left e) x) (right e))
                             (mul (left e) (deriv (right e) x))))
        ((tagged? e '**)
         (mul (mul (right e) (pow (left e) (- (right e) 1)))
              (deriv (left e) x)))
        (else (error "can't differentiate -- DERIV" e))))

(deriv '(+ x x 7) 'x)
(deriv '(* a x (+ x 2)) 'x)
(deriv '(+ (** t 4) (* 5 t)) 't)
(deriv (deriv '(** t 3) 't) 't)
