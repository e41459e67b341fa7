; Miss Manners: neighbours differ in sex and share a hobby. The search is depth first,
; and each attempt copies the chairs that its predecessor had filled.

(deftemplate guest (slot name) (slot sex) (slot hobby))
(deftemplate attempt (slot number) (slot from) (slot filled) (slot last) (slot complete))
(deftemplate chair (slot attempt) (slot guest) (slot number))
(deftemplate offered (slot attempt) (slot guest) (slot hobby))

(defrule first-chair
  ?stage <- (stage opening)
  (guest (name ?guest))
  ?serial <- (serial ?n)
  =>
  (retract ?stage ?serial)
  (assert (attempt (number ?n) (from 0) (filled 1) (last ?guest) (complete TRUE))
          (chair (attempt ?n) (guest ?guest) (number 1))
          (serial (+ ?n 1))
          (stage choosing)))

(defrule next-chair
  ?stage <- (stage choosing)
  (attempt (number ?old) (filled ?filled) (last ?last) (complete TRUE))
  (guest (name ?last) (sex ?sex) (hobby ?hobby))
  (guest (name ?guest) (sex ~?sex) (hobby ?hobby))
  ?serial <- (serial ?n)
  (not (chair (attempt ?old) (guest ?guest)))
  (not (offered (attempt ?old) (guest ?guest) (hobby ?hobby)))
  =>
  (retract ?stage ?serial)
  (assert (attempt (number ?n) (from ?old) (filled (+ ?filled 1)) (last ?guest) (complete FALSE))
          (chair (attempt ?n) (guest ?guest) (number (+ ?filled 1)))
          (offered (attempt ?old) (guest ?guest) (hobby ?hobby))
          (serial (+ ?n 1))
          (stage copying)))

(defrule inherit-chair
  (declare (salience 1))
  (stage copying)
  (attempt (number ?n) (from ?old) (complete FALSE))
  (chair (attempt ?old) (guest ?guest) (number ?number))
  (not (chair (attempt ?n) (guest ?guest)))
  =>
  (assert (chair (attempt ?n) (guest ?guest) (number ?number))))

(defrule inherited
  ?stage <- (stage copying)
  ?attempt <- (attempt (complete FALSE))
  =>
  (retract ?stage)
  (modify ?attempt (complete TRUE))
  (assert (stage counting)))

(defrule all-seated
  (declare (salience 1))
  ?stage <- (stage counting)
  (chairs ?all)
  (attempt (number ?n) (filled ?all))
  =>
  (retract ?stage)
  (assert (final ?n)))

(defrule some-standing
  ?stage <- (stage counting)
  =>
  (retract ?stage)
  (assert (stage choosing)))

(defrule announce
  (final ?n)
  (chair (attempt ?n) (guest ?guest) (number ?number))
  =>
  (printout t "chair " ?number ": " ?guest crlf))
