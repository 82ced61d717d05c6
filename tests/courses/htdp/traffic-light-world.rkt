;; The first three lines of this file were inserted by DrRacket. They record metadata
;; about the language level of this file in a form that our tools can easily process.
#reader(lib "htdp-beginner-reader.ss" "lang")((modname traffic-light-world) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
(require 2htdp/image)
;(require 2htdp/universe)

;; Traffic light.  to animate, uncomment universe and main, then (main "red")

;; =================
;; Constants:
(define RADIUS 20)
(define MTS (empty-scene 60 140))

;; =================
;; Data definitions:

;; Light is one of "red", "yellow", "green"
;; interp. the bulb that is lit
#;
(define (fn-for-light l)
  (cond [(string=? l "red") (...)]
        [(string=? l "yellow") (...)]
        [(string=? l "green") (...)]))

;; =================
;; Functions:

#;
(define (main l)
  (big-bang l
    (on-tick next-light 2)
    (to-draw render)
    (on-key  handle-key)))

;; Light -> Light
(check-expect (next-light "red") "green")
(check-expect (next-light "yellow") "red")
(define (next-light l)
  (cond [(string=? l "red") "green"]
        [(string=? l "yellow") "red"]
        [(string=? l "green") "yellow"]))

;; Light Light -> Image
(check-expect (bulb "red" "red") (circle RADIUS "solid" "red"))
(define (bulb c l)
  (circle RADIUS (if (string=? c l) "solid" "outline") c))

;; Light -> Image
(check-expect (image-height (render "green")) 140)
(define (render l)
  (overlay (above (bulb "red" l) (bulb "yellow" l) (bulb "green" l))
           MTS))

;; Light KeyEvent -> Light
;; space bar resets it
(check-expect (handle-key "green" " ") "red")
(check-expect (handle-key "green" "a") "green")
(define (handle-key l ke)
  (if (string=? ke " ") "red" l))

(next-light (next-light "red"))
