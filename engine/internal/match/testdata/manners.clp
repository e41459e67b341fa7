; Miss Manners: seat guests in a row so that neighbours are of opposite sex and
; share a hobby. It is a depth-first search; each partial row is a seating, and
; the guests in it are copied from its parent as path facts.

(deftemplate guest (slot name) (slot sex) (slot hobby))
(deftemplate seating (slot id) (slot parent) (slot seat) (slot name) (slot copied))
(deftemplate path (slot id) (slot name) (slot seat))
(deftemplate tried (slot id) (slot name) (slot hobby))
(deftemplate stage (slot is))

(deffacts start (next-id 1) (stage (is start)))

(defrule seat-first
  ?stage <- (stage (is start))
  (guest (name ?name))
  ?next <- (next-id ?id)
  =>
  (assert (seating (id ?id) (parent 0) (seat 1) (name ?name) (copied yes))
          (path (id ?id) (name ?name) (seat 1)))
  (retract ?next)
  (assert (next-id (+ ?id 1)))
  (modify ?stage (is choose)))

(defrule seat-next
  ?stage <- (stage (is choose))
  (seating (id ?parent) (seat ?seat) (name ?last) (copied yes))
  (guest (name ?last) (sex ?sex) (hobby ?hobby))
  (guest (name ?name) (sex ~?sex) (hobby ?hobby))
  ?next <- (next-id ?id)
  (not (path (id ?parent) (name ?name)))
  (not (tried (id ?parent) (name ?name) (hobby ?hobby)))
  =>
  (assert (seating (id ?id) (parent ?parent) (seat (+ ?seat 1)) (name ?name) (copied no))
          (path (id ?id) (name ?name) (seat (+ ?seat 1)))
          (tried (id ?parent) (name ?name) (hobby ?hobby)))
  (retract ?next)
  (assert (next-id (+ ?id 1)))
  (modify ?stage (is copy)))

(defrule copy-path
  (declare (salience 1))
  (stage (is copy))
  (seating (id ?id) (parent ?parent) (copied no))
  (path (id ?parent) (name ?name) (seat ?seat))
  (not (path (id ?id) (name ?name)))
  =>
  (assert (path (id ?id) (name ?name) (seat ?seat))))

(defrule path-copied
  ?stage <- (stage (is copy))
  ?seating <- (seating (copied no))
  =>
  (modify ?seating (copied yes))
  (modify ?stage (is check)))

(defrule all-seated
  (declare (salience 1))
  ?stage <- (stage (is check))
  (seats ?seat)
  (seating (seat ?seat))
  =>
  (modify ?stage (is report)))

(defrule seats-left
  ?stage <- (stage (is check))
  =>
  (modify ?stage (is choose)))

(defrule report
  (declare (salience 1))
  (stage (is report))
  (seats ?seats)
  (seating (id ?id) (seat ?seats))
  ?path <- (path (id ?id) (name ?name) (seat ?seat))
  =>
  (retract ?path)
  (assert (seated ?seat ?name)))

(defrule finish
  (stage (is report))
  =>
  (halt))
