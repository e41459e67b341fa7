; Orders are costed, invoiced and sent, unless their buyer is in arrears.

(deftemplate buyer (slot number) (slot rebate))
(deftemplate article (slot number) (slot cost))
(deftemplate order (slot number) (slot buyer) (slot article) (slot stage) (slot amount))
(defglobal ?*takings* = 0)

(defrule take-orders
  (declare (salience 1))
  (demand ?orders ?shoppers)
  =>
  (loop-for-count (?n ?orders)
    (assert (order (number ?n) (buyer (mod (* 11 ?n) ?shoppers)) (article (mod (* 3 ?n) ?shoppers)) (stage taken)))))

(defrule cost
  ?order <- (order (article ?article) (stage taken))
  (article (number ?article) (cost ?cost))
  =>
  (modify ?order (stage costed) (amount ?cost)))

(defrule invoice
  ?order <- (order (buyer ?buyer) (stage costed) (amount ?amount))
  (buyer (number ?buyer) (rebate ?rebate))
  (not (in-arrears ?buyer))
  =>
  (modify ?order (stage invoiced) (amount (- ?amount ?rebate))))

(defrule send
  ?order <- (order (stage invoiced) (amount ?amount&:(> ?amount 0)))
  =>
  (bind ?*takings* (+ ?*takings* ?amount))
  (modify ?order (stage sent)))

(defrule announce
  (declare (salience -1))
  =>
  (printout t "takings: " ?*takings* crlf))
