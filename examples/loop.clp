; @lesson A loop
; A rule feeds itself for ever. See how, and mend it.

(deftemplate item (slot name) (slot price) (slot reduced (default no)))

(deffacts shop
  (sale)
  (item (name lamp) (price 40)))

(defrule discount
  (sale)
  ?item <- (item (price ?price))
  =>
  (modify ?item (price (- ?price 5)) (reduced yes)))

; @stop Five off, once
; During a sale, `discount` should take 5 off the price of each item. The lamp costs 40. An
; activation fires only once, so the lamp should end at 35. Does it?

; @stop A modify is a retraction…
; @at retract (item ...)
; The rule fires and modifies the lamp. Rete knows no change in place, so the old fact leaves first,
; as a minus token. Its match goes with it, and so does the record that the match has fired.

; @stop …and an assertion
; @at fire discount
; @at activate discount
; @show conflict-set
; The lamp at 35 is a new fact, and it fits the pattern as well as the old one did. So this is a new
; activation, which has never fired.

; @stop It never ends
; @at cycle 20
; @fact (item ...)
; @show facts
; After 20 firings the price is -60. Working memory does not grow, and there is always exactly 1
; activation waiting. Nothing in the rule's conditions will ever be false.

; @stop Retescope notices
; @at cycle 60
; @show loop
; When the same rules keep firing on facts of their own making, Retescope names them, and says what
; changes from round to round. Here it is the price, which no condition tests.

; @stop Make the action undo the condition
; @at cycle 0
; @type (defrule discount (sale) ?item <- (item (price ?price) (reduced no)) => (modify ?item (price (- ?price 5)) (reduced yes)))
; @at end
; @node reduced = no
; We have replaced the rule with one that also asks for `(reduced no)`. The modified lamp fails this
; new test, so the run ends after 1 firing, with the price at 35.
