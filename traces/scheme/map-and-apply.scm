; Each call that `map` makes is an ordinary step. The template is built once its holes are filled.
(define squares (map (lambda (n) (* n n)) '(2 3)))
(display `(sum of ,@squares is ,(apply + squares)))
(newline)
