;; The first three lines of this file were inserted by DrRacket. They record metadata
;; about the language level of this file in a form that our tools can easily process.
#reader(lib "htdp-intermediate-reader.ss" "lang")((modname folder-tree) (read-case-sensitive #t) (teachpacks ()) (htdp-settings #(#t constructor repeating-decimal #f #t none #f () #f)))
;; mutual recursion + local

(define-struct doc (name size))
(define-struct folder (name items))
;; Item is one of:
;;  - (make-doc String Natural)
;;  - (make-folder String (listof Item))

(define D1 (make-doc "notes.txt" 4))
(define D2 (make-doc "song.mp3" 3100))
(define D3 (make-doc "hw7.rkt" 11))
(define SCHOOL (make-folder "school" (list D1 D3)))
(define ROOT (make-folder "home" (list D2 SCHOOL (make-folder "tmp" empty))))

(define (fn-for-item i)
  (local [(define (fn-for-item i)
            (cond [(doc? i) (... (doc-name i) (doc-size i))]
                  [else (... (folder-name i) (fn-for-loi (folder-items i)))]))
          (define (fn-for-loi loi)
            (cond [(empty? loi) (...)]
                  [else (... (fn-for-item (first loi))
                             (fn-for-loi (rest loi)))]))]
    (fn-for-item i)))

;; Item -> Natural
(check-expect (disk-use D1) 4)
(check-expect (disk-use ROOT) 3115)
(define (disk-use i)
  (if (doc? i)
      (doc-size i)
      (foldr + 0 (map disk-use (folder-items i)))))

;; String Item -> (listof String) or false
;; path down to the doc called n
(check-expect (path-to "nope" ROOT) false)
(check-expect (path-to "hw7.rkt" ROOT) (list "home" "school" "hw7.rkt"))
(define (path-to n i)
  (local [(define (in-item i)
            (cond [(doc? i) (if (string=? n (doc-name i)) (list n) false)]
                  [else
                   (local [(define try (in-list (folder-items i)))]
                     (if (false? try) false (cons (folder-name i) try)))]))
          (define (in-list loi)
            (cond [(empty? loi) false]
                  [else
                   (local [(define try (in-item (first loi)))]
                     (if (not (false? try)) try (in-list (rest loi))))]))]
    (in-item i)))

(disk-use SCHOOL)
(path-to "notes.txt" ROOT)
