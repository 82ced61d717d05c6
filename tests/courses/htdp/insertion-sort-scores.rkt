;; The first three lines of this file were inserted by DrRacket. They record metadata
;; about the language level of this file in a form that our tools can easily process.
#reader(lib "htdp-beginner-abbr-reader.ss" "lang")((modname insertion-sort-scores) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
;;
;; ***************************************************
;; Assignment 05, Problem 2
;; ***************************************************
;;

;; A Score is a (list Str Nat)
;; A Board is a (listof Score)

(define board1 (list (list "owls" 31) (list "foxes" 48)
                     (list "newts" 12) (list "bees" 40)))

(define (team s) (first s))
(define (points s) (second s))

;; (insert s b) puts s where it belongs in b
;; insert: Score Board -> Board
;; Requires: b is sorted high to low
;; Examples:
(check-expect (insert '("a" 3) empty) '(("a" 3)))

(define (insert s b)
  (cond [(empty? b) (list s)]
        [(>= (points s) (points (first b))) (cons s b)]
        [else (cons (first b) (insert s (rest b)))]))

;; (rank b) sorts b from high to low
;; rank: Board -> Board
(define (rank b)
  (cond [(empty? b) empty]
        [else (insert (first b) (rank (rest b)))]))

;; sorted?: Board -> Bool
(define (sorted? b)
  (or (empty? b) (empty? (rest b))
      (and (>= (points (first b)) (points (second b)))
           (sorted? (rest b)))))

;; Tests:
(check-expect (rank empty) empty)
(check-satisfied (rank board1) sorted?)
(check-member-of (team (first (rank board1))) "foxes" "bees")
(check-expect (third (rank board1)) `("owls" ,(+ 30 1)))

(rank board1)
(length board1)
