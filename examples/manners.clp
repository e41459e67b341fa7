; @lesson Rete, TREAT and RETE*
; Miss Manners seats her guests under three matchers.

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

(deffacts party
  (guest (name ann) (sex f) (hobby chess)) (guest (name ann) (sex f) (hobby golf))
  (guest (name bob) (sex m) (hobby chess)) (guest (name bob) (sex m) (hobby jazz))
  (guest (name cleo) (sex f) (hobby golf)) (guest (name cleo) (sex f) (hobby jazz))
  (guest (name dan) (sex m) (hobby chess)) (guest (name dan) (sex m) (hobby golf))
  (guest (name eve) (sex f) (hobby chess)) (guest (name eve) (sex f) (hobby jazz))
  (guest (name finn) (sex m) (hobby golf)) (guest (name finn) (sex m) (hobby jazz))
  (guest (name gia) (sex f) (hobby chess)) (guest (name gia) (sex f) (hobby golf))
  (guest (name hal) (sex m) (hobby chess)) (guest (name hal) (sex m) (hobby jazz))
  (chairs 8) (serial 1) (stage opening))

; @stop A benchmark for matchers
; @rule next-chair
; Miss Manners seats 8 guests so that neighbours differ in sex and share a hobby. Most of the work
; is in this rule, with its 7 conditions. Its first is a `stage` fact, which changes all the time.

; @stop Rete stores every partial match
; @at cycle 12
; @at fire next-chair
; @matcher rete
; @rule next-chair
; @node next-chair: serial
; Each join keeps its results, so a new fact is compared only with what is waiting for it. The price
; is memory: the counts on the left inputs are all stored tokens.

; @stop …and throws them all away
; @at cycle 12
; @at retract (stage choosing)
; @at settled
; @matcher rete
; @rule next-chair
; The stage has changed. Every token began with that fact, so all the left memories are empty now.
; They will be built again for the next chair. Was it worth storing them?

; @stop TREAT stores none
; @at cycle 12
; @at fire next-chair
; @matcher treat
; @rule next-chair
; @node next-chair: serial
; The same moment under Miranker's TREAT, which keeps only alpha memories and the conflict set. Each
; new fact starts a fresh search through the other patterns. A removal has no joins to undo.

; @stop RETE* stores what fits
; @at cycle 12
; @at fire next-chair
; @matcher rete-star
; @beta-limit 40
; @rule next-chair
; @node next-chair: serial
; Wright and Marshall's RETE* has a dial between the two. Here it may keep 40 tokens. It cuts the
; memories that do not fit, and works them out again when they are needed.

; @stop The same answer, at different costs
; @at end
; @matcher rete-star
; @rule announce
; @show console
; Every matcher finds the same conflict set after every change, so all of them seat the guests in
; this order, in 58 firings. A matcher changes the cost of a program, never its meaning.

; @stop Measure them
; @at end
; @rule next-chair
; @show compare
; TREAT holds the fewest tokens. Rete makes the fewest comparisons, helped by its hashed memories.
; Forgy's Rete of 1982, which joins again to delete, makes the most. Try other programs with Ctrl+M.
