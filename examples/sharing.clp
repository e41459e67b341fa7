; @lesson Node sharing
; What three rules have in common is tested only once.

(deftemplate order (slot id) (slot customer) (slot state))
(deftemplate customer (slot name) (slot tier))

(deffacts shop
  (customer (name ada) (tier gold))
  (in-stock 1)
  (order (id 1) (customer ada) (state paid)))

(defrule thank
  (order (customer ?c) (state paid))
  (customer (name ?c) (tier gold))
  => (printout t "Thank you, " ?c crlf))

(defrule ship-first
  (order (id ?id) (customer ?who) (state paid))
  (customer (name ?who) (tier gold))
  (in-stock ?id)
  => (printout t "Order " ?id " ships today" crlf))

(defrule book
  (order (id ?id) (state paid))
  => (printout t "Order " ?id " is booked" crlf))

; @stop Six patterns, but fewer nodes
; These three rules have 6 patterns between them. Built one by one, they would need 14 nodes
; between the root and their terminals. Here there are 7, since what is the same is built once.

; @stop A shared test
; @at reach state = paid
; @node state = paid
; @show source
; All three rules want a paid order. One node tests that, once for each order, and hands the
; token to every rule. The source pane marks each pattern that the node stands for.

; @stop A shared join
; @at assert (order ...)
; @at reach thank: tier gold
; @node thank: tier gold
; `thank` and `ship-first` begin with the same two patterns, so they share this join and its
; memories too. That one says `?c` and the other `?who` makes no difference.

; @stop One fact, three activations
; @at cycle 0
; @fact (order ...)
; @show conflict-set
; The order was tested once and joined with its customer once, and all 3 rules are ready. In a
; program of hundreds of rules, this is much of Rete's speed.

; @stop Only a common beginning is shared
; @at cycle 0
; @type (defrule greet (customer (name ?c) (tier gold)) (order (customer ?c) (state paid)) =>)
; @node greet: state paid
; We have added `greet`, with the patterns of `thank` in the opposite order. It shares their tests,
; but needs a join of its own. So put the patterns that rules have in common first, in one order.
