;; The first three lines of this file were inserted by DrRacket. They record metadata
;; about the language level of this file in a form that our tools can easily process.
#reader(lib "htdp-beginner-reader.ss" "lang")((modname library-books) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
; Homework 3, exercises 1-4

(define-struct book [title pages out?])
; A Book is a (make-book String Nat Boolean)
; - title is the title
; - pages is how many pages it has
; - out? is whether it is checked out right now
(define BOOK-1 (make-book "Tide Pools" 120 #false))
(define BOOK-2 (make-book "Bread at Home" 340 #true))
(define BOOK-3 (make-book "Knots" 88 #false))

(define (book-temp b)
  (... (book-title b) ... (book-pages b) ... (book-out? b) ...))

; A Shelf is one of:
; - '()
; - (cons Book Shelf)
(define SHELF-0 '())
(define SHELF-1 (cons BOOK-1 (cons BOOK-2 (cons BOOK-3 '()))))

(define (shelf-temp s)
  (cond
    [(empty? s) ...]
    [(cons? s) (... (book-temp (first s))
                    (shelf-temp (rest s)) ...)]))

; total-pages : Shelf -> Nat
(check-expect (total-pages SHELF-0) 0)
(check-expect (total-pages SHELF-1) 548)
(define (total-pages s)
  (cond
    [(empty? s) 0]
    [(cons? s) (+ (book-pages (first s)) (total-pages (rest s)))]))

; available : Shelf -> [List-of String]
; titles that can still be borrowed
(check-expect (available SHELF-1) (cons "Tide Pools" (cons "Knots" '())))
(define (available s)
  (cond
    [(empty? s) '()]
    [(cons? s) (if (book-out? (first s))
                   (available (rest s))
                   (cons (book-title (first s)) (available (rest s))))]))

; borrow : Book -> Book
(check-expect (borrow BOOK-3) (make-book "Knots" 88 #true))
(check-error (borrow BOOK-2) "borrow: already out")
(define (borrow b)
  (if (book-out? b)
      (error 'borrow "already out")
      (make-book (book-title b) (book-pages b) #true)))

(total-pages SHELF-1)
(available SHELF-1)
