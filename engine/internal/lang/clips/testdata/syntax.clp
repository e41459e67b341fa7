(deftemplate person (slot name) (slot age))
(defrule adult
   (person (name ?n) (age ?a)   ;! this ( is never closed: a ) is missing in defrule adult
   (test (> ?a 17))
   =>
   (printout t ?n crlf))
(defrule later (person (nme ?n)) =>)   ;! person has no slot nme; did you mean name?
---
(defrule greet
   (hello)
   =>
   (assert (a (+ 1 2))   ;! this ( is never closed
   (printout t "hi" crlf))
(defrule next (b) =>)
---
(defrule last   ;! this ( is never closed
   (hello)
   =>
   (printout t "hi" crlf)
---
(deftemplate car
   (slot make   ;! this ( is never closed
   (slot year))
(defrule no-cascade (car (year ?y)) => (printout t ?y crlf))
---
(defrule a =>
   (printout t "hello crlf))   ;! this string is never closed
(defrule b =>
   (printout t "fine" crlf))
(defrule c => (printout t ?x))   ;! ?x has no value
---
(defrule balanced
   (a ?x   ;! this ( is not closed before the => of its rule
   =>
   (printout t ?x crlf)))
---
(defrule arrow (a) -> (printout t crlf))   ;! separated by =>, not by ->
(defrule none (a))   ;! rule none has no =>
(defrule 7 =>)   ;! defrule needs a symbol as its name, not 7
(defrul x (a) =>)   ;? there is no construct defrul, so this is skipped; did you mean defrule?
(Deffacts start (a))   ;? did you mean deffacts?
---
(defrule early (a) =>
   (printout t "one" crlf))
   (printout t "two" crlf))   ;? an extra ) has cut defrule early short
(defrule fine =>))   ;? this ) closes nothing, and is skipped
Written for the exam of May   ;? this text is outside any construct
(person (name Ann))   ;? there is no function person
(1 never closed   ;? this ( is never closed
(defrule after =>)
---
(defrule slides =>
   (printout t “hello there” crlf))   ;? the curly quote “
(defrule spaced =>)   ;? this is a no-break space
(defrule odd (a ?1st) =>)   ;? this is two fields
(deffacts big (n 99999999999999999999))   ;? does not fit in 64 bits
---
(defclass A (is-a USER))   ;! defclass is not supported
(defclass B (is-a A))
(defgeneric area)   ;! defgeneric is not supported
(defrule uses (object (is-a A)) => (area 1) (send [a] print))
---
(deffunction ask ()
   (bind ?answer (read))
   (if (lexemep ?answer   ;! this ( is never closed
      then (lowcase ?answer)))
(deffacts advice
   (rule (if thirsty   ;! this ( is never closed
         (then drink)))
