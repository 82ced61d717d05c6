#lang htdp/isl+

;; graphs with cycles / accumulators

;; A Station is a Symbol
;; A Network is a [List-of (list Station [List-of Station])]
(define CITY
  '((park (museum harbor))
    (museum (park zoo))
    (harbor (airport))
    (zoo (museum airport))
    (airport ())
    (depot (park))))

;; neighbors : Station Network -> [List-of Station]
(define (neighbors s net)
  (let ([row (assq s net)])
    (if (false? row)
        (error "no such station: " s)
        (second row))))
(check-expect (neighbors 'harbor CITY) '(airport))
(check-error (neighbors 'moon CITY))

;; route : Station Station Network -> [Maybe [List-of Station]]
;; breadth first so we get a shortest one
;; TERMINATION: a station is expanded at most once
(define (route from to net)
  (local (;; ACCUMULATOR seen: stations expanded so far
          (define (search todo seen)
            (cond
              [(empty? todo) #false]
              [else
               (local ((define path (first todo))
                       (define here (first path)))
                 (cond
                   [(symbol=? here to) (reverse path)]
                   [(member? here seen) (search (rest todo) seen)]
                   [else (search (append (rest todo)
                                         (map (lambda (n) (cons n path))
                                              (neighbors here net)))
                                 (cons here seen))]))])))
    (search (list (list from)) '())))

(check-expect (route 'park 'park CITY) '(park))
(check-expect (route 'depot 'airport CITY) '(depot park harbor airport))
(check-expect (route 'park 'depot CITY) #false)

(route 'zoo 'harbor CITY)
(filter (lambda (s) (cons? (route s 'zoo CITY))) (map first CITY))
