; The program can change a pair, so each half is a cell. One write closes the ring.
(define ring (list 1 2))
(set-cdr! (cdr ring) ring)
(caddr ring)
ring
