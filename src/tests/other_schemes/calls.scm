;; The same in all three Schemes. Each has its own `attempt`.

;; The `cons` of the student languages makes only lists.
(define (pair head tail) `(,head . ,tail))

(define (chosen pool count number)
  (if (= count 0)
      '()
      (cons ((vector-ref pool (remainder number (vector-length pool))))
            (chosen pool (- count 1) (quotient number (vector-length pool))))))

(define (make-calls function changes-operand? pool count number end)
  (when (< number end)
    (let ((operands (chosen pool count number)))
      (attempt operands
               (lambda ()
                 (let* ((result (apply function operands))
                        (shown (if changes-operand? (car operands) result)))
                   (write (if (box? shown) (list 'box (unbox shown)) shown))))))
    (display "¦")
    (make-calls function changes-operand? pool count (+ number 1) end)))
