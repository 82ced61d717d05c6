; The standard functions that are simplest to give in Scheme itself. written_in_scheme.rs reads them.
; Only definitions may follow this comment, and no variable in them may have a built-in's name.
;
; `(arity-range f)` lists the fewest and the most arguments that f takes, with #f for no limit. It is an
; error if f is no function, which is how `takef` and `dropf` catch swapped arguments.

(define compose
  (lambda fs
    (if (null? fs)
      identity
      (foldl (lambda (g f) (lambda xs (f (apply g xs)))) (car fs) (cdr fs)))))

(define const
  (lambda (x) (lambda xs x)))

(define negate
  (lambda (f) (lambda xs (not (apply f xs)))))

(define curry
  (lambda (f . xs)
    (let ((arity (arity-range f)))
      (define (given xs enough)
        (if (and enough (>= (length xs) enough))
          (apply f xs)
          (lambda ys (given (append xs ys) (car arity)))))
      (if (null? xs) (lambda ys (given ys (cadr arity))) (given xs (cadr arity))))))

(define curryr
  (lambda (f . xs)
    (let ((arity (arity-range f)))
      (define (given xs enough)
        (if (and enough (>= (length xs) enough))
          (apply f xs)
          (lambda ys (given (append ys xs) (car arity)))))
      (if (null? xs) (lambda ys (given ys (cadr arity))) (given xs (cadr arity))))))

(define filter-map
  (lambda (f . ls) (filter identity (apply map f ls))))

(define memf
  (lambda (f l)
    (let loop ((l l)) (cond ((null? l) #f) ((f (car l)) l) (else (loop (cdr l)))))))

(define assf
  (lambda (f l) (findf (lambda (p) (f (car p))) l)))

(define takef
  (lambda (l f)
    (arity-range f)
    (let loop ((l l)) (if (and (pair? l) (f (car l))) (cons (car l) (loop (cdr l))) '()))))

(define dropf
  (lambda (l f)
    (arity-range f)
    (let loop ((l l)) (if (and (pair? l) (f (car l))) (loop (cdr l)) l))))

(define append*
  (lambda (l . ls) (apply append (apply list* l ls))))

(define build-string
  (lambda (n f) (list->string (build-list n f))))

(define vector-fill!
  (lambda (v x) (for-each (lambda (i) (vector-set! v i x)) (iota (vector-length v)))))

(define vector-append
  (lambda vs (list->vector (append-map vector->list vs))))

(define stream-ref
  (lambda (s n)
    (let loop ((s s) (n n)) (if (= n 0) (stream-car s) (loop (stream-cdr s) (- n 1))))))

(define stream-tail
  (lambda (s n) (let loop ((s s) (n n)) (if (= n 0) s (loop (stream-cdr s) (- n 1))))))

(define stream-head
  (lambda (s n)
    (let loop ((s s) (n n))
      (if (= n 0)
        '()
        (cons-stream (stream-car s) (if (= n 1) '() (loop (stream-cdr s) (- n 1))))))))

(define stream->list
  (lambda (s . ns)
    (let loop ((s s) (n (if (null? ns) -1 (car ns))))
      (if (or (null? s) (= n 0))
        '()
        (cons (stream-car s) (if (= n 1) '() (loop (stream-cdr s) (- n 1))))))))

(define stream-map
  (lambda (f . ss)
    (let loop ((ss ss))
      (if (ormap null? ss)
        '()
        (cons-stream (apply f (map stream-car ss)) (loop (map stream-cdr ss)))))))

(define stream-filter
  (lambda (f s)
    (let loop ((s s))
      (cond
       ((null? s) '())
       ((f (stream-car s)) (cons-stream (stream-car s) (loop (stream-cdr s))))
       (else (loop (stream-cdr s)))))))

(define stream-for-each
  (lambda (f s)
    (let loop ((s s)) (unless (null? s) (f (stream-car s)) (loop (stream-cdr s))))))
