;; The first three lines of this file were inserted by DrRacket. They record metadata
;; about the language level of this file in a form that our tools can easily process.
#reader(lib "htdp-intermediate-lambda-reader.ss" "lang")((modname playlist-abstractions) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
; HW 7 -- list abstractions only, NO explicit recursion!!

(define-struct song [title genre secs])
; A Song is a (make-song String String Nat)
(define (song-templ s)
  (... (song-title s) (song-genre s) (song-secs s)))

(define MIX (list (make-song "Low Tide" "jazz" 312)
                  (make-song "Gravel" "rock" 185)
                  (make-song "After Hours" "jazz" 240)
                  (make-song "Static" "pop" 63)))

; Exercise 1
; total-time : [List-of Song] -> Nat
(check-expect (total-time '()) 0)
(check-expect (total-time MIX) 800)
(define (total-time los)
  (foldr (λ (s acc) (+ (song-secs s) acc)) 0 los))

; Exercise 2
; titles-in : String [List-of Song] -> [List-of String]
(check-expect (titles-in "jazz" MIX) (list "Low Tide" "After Hours"))
(define (titles-in g los)
  (map song-title (filter (λ (s) (string=? g (song-genre s))) los)))

; Exercise 3
; radio-ok? : [List-of Song] -> Boolean
(check-expect (radio-ok? MIX) #false)
(check-expect (radio-ok? (rest MIX)) #true)
(define (radio-ok? los)
  (and (andmap (lambda (s) (<= (song-secs s) 300)) los)
       (ormap (lambda (s) (string-contains? "o" (song-genre s))) los)))

; Exercise 4
; numbered : [List-of Song] -> [List-of String]
(check-expect (first (numbered MIX)) "1. After Hours")
(define (numbered los)
  (local [; [List-of String]
          (define names (sort (map song-title los) string<?))]
    (map (λ (i n) (format "~a. ~a" i n))
         (build-list (length los) add1)
         names)))

#|
(define (longest los)
  (first (sort los >)))   doesnt work, ask in office hours
|#

(numbered MIX)
(song-title (argmax song-secs MIX))
(/ (total-time MIX) (length MIX))
