; Each generated rule takes its turn, and hands on to the next.

(deffacts start (turn 0))

(defrule announce (turns ?last) (turn ?last) => (printout t ?last " rules have fired" crlf))
