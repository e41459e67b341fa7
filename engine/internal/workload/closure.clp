; Every route along one-way roads.

(defrule one-road (road ?from ?to) => (assert (route ?from ?to)))

(defrule one-more-road (route ?from ?via) (road ?via ?to) => (assert (route ?from ?to)))

(defrule announce
  (declare (salience -1))
  (route t0 ?to)
  =>
  (printout t "from t0 to " ?to crlf))
