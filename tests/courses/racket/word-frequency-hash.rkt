#lang racket

#|
  Warm-up 2: hash tables and for loops
  Status: everything works except the extra credit
|#

(define text
  "The rain fell on the roof, and the roof let the rain in. We put a pot under it and slept.")

(define (words s)
  (map (lambda (w) (string-downcase (string-trim w #px"[.,]")))
       (string-split s)))

(define (tally ws)
  (define h (make-hash))
  (for ([w (in-list ws)])
    (hash-update! h w add1 0))
  h)

; most common first, ties alphabetical
(define (top h n)
  (take (sort (sort (hash->list h) string<? #:key car) > #:key cdr) n))

(define counts (tally (words text)))

(for ([entry (top counts 4)]
      [i (in-naturals 1)])
  (printf "~a. ~a ~a\n" i (~a (car entry) #:min-width 6) (make-string (cdr entry) #\*)))

(hash-count counts)
(hash-has-key? counts "snow")
(for/sum ([(w c) counts]) (* c (string-length w)))

(define-values (short long)
  (partition (lambda (w) (< (string-length w) 4)) (remove-duplicates (words text))))
long

; extra credit (unfinished)
(define (bigrams ws)
  (error "not implemented"))
