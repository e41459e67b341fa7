; Every kind of step, and every kind of node.
(defmodule MAIN (export ?ALL))
(defglobal ?*count* = 0)
(deftemplate box (slot name) (slot size) (multislot items))
(deffunction big (?n) (> ?n 5))
(deffacts start
  (box (name a) (size 7) (items x y)) (box (name b) (size 2)) (pair 1) (limit 7.0) (limit 7) (seen a))

(defrule item (declare (salience (+ 1 1)))
  (box (name ?b) (items $? ?i $?))
  => (assert (item ?i)) (assert (seen ?b)))
(defrule full (logical (box (name ?b) (size ?s)) (limit ?s)) => (assert (full ?b)))
(defrule large (box (name ?b) (size ?s)) (test (big ?s)) (exists (item ?)) => (bind ?*count* (+ ?*count* 1)))
(defrule unsafe (box (name ?b)) (not (and (seen ?b) (full ?b))) =>)
(defrule two (pair ? ?) =>)
(defrule shrink (declare (salience -1))
  ?f <- (box (size 7)) ?x <- (item x) ?y <- (item y)
  => (modify ?f (size 1) (items)) (retract ?x ?y) (focus REPORT))

(defmodule REPORT (import MAIN ?ALL))
(defrule ask => (printout t "Name? " (read) crlf) (set-strategy breadth) (refresh MAIN::unsafe) (halt))
