; @lesson Truth maintenance
; Conclusions go away by themselves when their reasons do.

(deffacts sensors (smoke kitchen) (heat kitchen))

(defrule by-smoke
  (logical (smoke ?room))
  => (assert (fire ?room)))

(defrule by-heat
  (logical (heat ?room))
  => (assert (fire ?room)))

(defrule sound-alarm
  (logical (fire ?room))
  => (assert (alarm ?room)))

(defrule write-log
  (fire ?room)
  => (assert (logged ?room)))

; @stop Facts with reasons
; A fact that a rule asserts normally stays for good. If the rule marks its conditions as `logical`,
; the fact stays only while they match. Three of these rules do so. `write-log` does not.

; @stop A conclusion gets its support
; @at fire by-heat
; @at assert (fire kitchen)
; `by-heat` concludes that there is a fire. The engine notes that `(fire kitchen)` rests on the match
; with `(heat kitchen)`.

; @stop A second reason for the same fact
; @at end
; @fact (fire kitchen)
; @show why
; `by-smoke` has come to the same conclusion. That made no second fact, but it gave the fire a second
; support. Meanwhile the alarm has sounded, and the fire has been logged.

; @stop One reason goes
; @at end
; @type (retract 2)
; @fact (fire kitchen)
; @show facts
; We have retracted `(heat kitchen)`. The smoke still supports the fire, so the fire and the alarm
; both stay.

; @stop The last reason goes
; @at end
; @type (retract 2)
; @type (retract 1)
; @at start
; @at retract (fire kitchen)
; Now the smoke is gone as well. No rule fires and nobody asked for it, yet a minus token for
; `(fire kitchen)` enters the root. The fact has lost its last support.

; @stop The loss spreads
; @at end
; @type (retract 2)
; @type (retract 1)
; @fact (logged kitchen)
; @show facts
; The alarm rested on the fire, so it went too. `(logged kitchen)` remains, as a log should: its rule
; did not say `logical`.
