(defrule a (item ?price) => (printout t ?prize))   ;! ?prize has no value, since no condition of this rule binds it; did you mean ?price?
(defrule b (item ?x&:(> ?x ?y) ?y) =>)   ;! ?y has no value here, since no field before it binds it
(defrule c (item ~?x) =>)   ;! ?x has no value here
(defrule d (item ?x|1) =>)   ;! ?x has no value here
(defrule e (not (item ?x)) => (printout t ?x))   ;! first bound inside not, exists or forall stays there
(defrule f (or (item ?x) (none)) => (printout t ?x))   ;! in some alternatives
(defrule g (item $?x) (other ?x) =>)   ;! cannot use both
(defrule h ?f <- (a) ?f <- (b) =>)   ;! ?f is bound already
(defrule i (not ?f <- (a)) =>)   ;! cannot be its address
(defrule j ?f <- (or (a) (b)) =>)   ;! must be followed by a pattern, not by or
(defrule k ?f (a) => (retract ?f))   ;! expected <- and a pattern after ?f
(defrule l (not (a) (b)) =>)   ;! not takes one condition
(defrule m (a) (logical (b)) =>)   ;! logical conditions must be the first
(defrule n (not (logical (b))) =>)   ;! logical cannot stand inside
(defrule o (a ?x) (test ?x) =>)   ;! test takes one call
(defrule p (a ?x) (= ?x 1) =>)   ;! a comparison goes in (test ...)
(defrule q (a ?x (> ?x 1)) =>)   ;! a call in a pattern needs a sign before it
(defrule r (a red&blue) =>)   ;! for either of them, write red|blue
(defrule s (a ?&1) =>)   ;! takes no constraints
(defrule t (a $?x&1) =>)   ;! one field and a multifield at once
(defrule u (a 1|) =>)   ;! after |
(defrule v (a) (declare (salience 1)) =>)   ;! declare must come first
(defrule w (declare (salience 10001)) =>)   ;! a salience is an integer from -10000 to 10000
(defrule x (declare (saliance 1)) =>)   ;! did you mean salience?
(defrule y (forall (a)) =>)   ;! too few conditions
---
(deftemplate u (slot s (type SYMBOL)) (slot i (type INTEGER)) (slot any))
(defrule a (u (s ?x) (i ?x)) =>)   ;! this can never match: ?x is a symbol, but this slot holds an integer
(defrule b (u (s ?x)) (test (> ?x 1)) =>)   ;! > needs a number here, but the conditions make ?x a symbol
(defrule c (list $?x) => (+ ?x 1))   ;! the conditions make ?x a multifield
(defrule c2 (list $?x) => (str-cat ?x))   ;? the conditions make ?x a multifield
(defrule d (u (s ?x)) => (bind ?x 1) (+ ?x 1))
(defrule e (u (any $?x)) =>)   ;! slot any holds one value
(defrule f (u (any $?)) ?g <- (u) (link ?g) => (printout t ?later) (bind ?later 1))
(defrule g ?f <- (u) => (printout t ?f:s))   ;! write (fact-slot-value ?f s)
---
(defrule wide
   (or (a) (b)) (or (a) (b)) (or (a) (b)) (or (a) (b)) (or (a) (b)) (or (a) (b))
   (or (a) (b)) (or (a) (b)) (or (a) (b)) (or (a) (b)) (or (a) (b)) (or (a) (b))
   (or (a) (b))   ;! multiply to more than 100000 conditions
   =>)
