;; The first three lines of this file were inserted by DrRacket. They record metadata
;; about the language level of this file in a form that our tools can easily process.
#reader(lib "htdp-intermediate-lambda-reader.ss" "lang")((modname run-length-words) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
;; Week 9 practice: strings, generative recursion

;; A Run is (list 1String Natural)
;; (define (run-fn r) (... (first r) ... (second r) ...))

;; String -> (listof Run)
;; squashes repeated letters
(check-expect (encode "") empty)
(check-expect (encode "aaabcc") '(("a" 3) ("b" 1) ("c" 2)))
(define (encode str)
  (foldr (lambda (c runs)
           (if (and (cons? runs) (string=? c (first (first runs))))
               (cons (list c (add1 (second (first runs)))) (rest runs))
               (cons (list c 1) runs)))
         empty
         (explode str)))

;; (listof Run) -> String
(check-expect (decode (encode "bookkeeper")) "bookkeeper")
(define (decode runs)
  (apply string-append
         (map (lambda (r) (replicate (second r) (first r))) runs)))

;; String Natural -> (listof String)
;; cut into pieces of size n, last one can be shorter
;; trivial case: it already fits
(check-expect (chunks "abcdefg" 3) (list "abc" "def" "g"))
(define (chunks s n)
  (cond [(<= (string-length s) n) (list s)]
        [else (cons (substring s 0 n) (chunks (substring s n) n))]))

;; String -> Boolean
(check-expect (palindrome? "Top spot!") true)
(check-expect (palindrome? "racket") false)
(define (palindrome? s)
  (local [(define letters
            (map char-downcase (filter char-alphabetic? (string->list s))))]
    (equal? letters (reverse letters))))

;; TODO bonus question
(define (shortest-encoding s) ...)

(encode "balloon")
(implode (reverse (explode "stressed")))
(chunks (decode '(("z" 5) ("y" 2))) 2)
