(define (safe? row distance placed)
  (or (null? placed)
      (and (not (= (car placed) row))
           (not (= (car placed) (+ row distance)))
           (not (= (car placed) (- row distance)))
           (safe? row (+ distance 1) (cdr placed)))))
(define (solutions size column placed)
  (if (= column size)
      1
      (let try ([row 0] [count 0])
        (cond [(= row size) count]
              [(safe? row 1 placed)
               (try (+ row 1) (+ count (solutions size (+ column 1) (cons row placed))))]
              [else (try (+ row 1) count)]))))
(display (solutions 10 0 '()))
