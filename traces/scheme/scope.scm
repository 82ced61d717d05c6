; Which x does f see? The one where f was made (1), or under dynamic scope its caller's (2).
(let ([x 1])
  (let ([f (lambda () x)]
        [x 2])
    (f)))
