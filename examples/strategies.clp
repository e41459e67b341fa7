; @lesson Conflict resolution
; Four rules are ready at once, and each strategy picks another order.

(deffacts morning (awake) (hungry) (bread) (kettle) (letter))

(defrule stretch (awake)                   => (printout t "stretch" crlf))
(defrule toast   (awake) (hungry) (bread)  => (printout t "toast" crlf))
(defrule tea     (kettle) (awake)          => (printout t "tea" crlf))
(defrule read    (awake) (letter)          => (printout t "read" crlf))

(defrule escape
  (declare (salience 10))
  (smoke) => (printout t "escape" crlf) (halt))

; @stop Who goes first?
; Matching says which rules can fire. When several can, a strategy chooses one. The facts arrive
; in this order: `awake`, `hungry`, `bread`, `kettle`, `letter`. Which rule would you fire first?

; @stop Depth: the newest activation
; @at cycle 0
; @strategy depth
; @show conflict-set
; CLIPS's own choice treats the conflict set as a stack. The letter came last, so the order is
; `read`, `tea`, `toast`, `stretch`. A program follows up its latest result before anything older.

; @stop Breadth: the oldest activation
; @strategy breadth
; @show conflict-set
; The same four activations as a queue: `stretch`, `toast`, `tea`, `read`. The network and its
; memories are just as before. Only the selection differs.

; @stop LEX: the newest facts
; @strategy lex
; @show conflict-set
; OPS5's LEX compares the ages of the matched facts, newest first. Here that agrees with depth:
; `read`, `tea`, `toast`, `stretch`.

; @stop MEA: the newest first fact
; @strategy mea
; @show conflict-set
; MEA looks first at the fact that matches a rule's first pattern, which is usually its goal. Only
; one rule starts with something newer than `awake`, so the order is `tea`, `read`, `toast`, `stretch`.

; @stop Complexity: the most specific rule
; @strategy complexity
; @show conflict-set
; The rule with the most tests wins, so that special cases come before general ones. `toast`, with
; three patterns, is now first, and `stretch`, with one, is last.

; @stop Salience overrules them all
; @at cycle 0
; @type (assert (smoke))
; @strategy breadth
; @show conflict-set
; We have asserted `(smoke)`. Under breadth its activation would be last, but `escape` has salience
; 10 and goes first. A strategy decides only among rules of equal salience.
