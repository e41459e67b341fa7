; A depth-first search for a route in a directed graph with cycles, in three rules.

(defrule arrive
  (declare (salience 2))
  (goal ?node)
  ?at <- (at ?node)
  =>
  (retract ?at)
  (assert (found ?node)))

(defrule advance
  (declare (salience 1))
  ?at <- (at ?from)
  (edge ?from ?to)
  (not (seen ?to))
  =>
  (retract ?at)
  (assert (seen ?to) (step ?from ?to) (at ?to)))

(defrule backtrack
  ?at <- (at ?to)
  ?step <- (step ?from ?to)
  =>
  (retract ?at ?step)
  (assert (at ?from)))
