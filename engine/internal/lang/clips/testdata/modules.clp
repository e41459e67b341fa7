(defmodule MAIN (export deftemplate ?ALL))
(deftemplate order (slot id))
(deffunction helper ())
(defmodule A (import MAIN ?ALL) (export ?ALL))
(defmodule B (import A deftemplate order))
(defrule B::through-a (order (id 1)) =>)
(defrule A::start (initial-fact) =>)
(defrule B::start (initial-fact) =>)   ;? module B does not import initial-fact
(defrule A::r => (helper))   ;! there is no function helper in module A; MAIN must export it, and A import it
(deftemplate A::order (slot x))   ;! module A imports the deftemplate order from MAIN
(defmodule C)
(defrule r (order (id 1)) =>)   ;! there is no deftemplate order in module C
(defmodule C)   ;? defined already, in the same way
(defmodule C (export ?ALL))   ;! a module cannot be redefined
(defmodule D (import C ?ALL))   ;! module C exports nothing
(defmodule E (import MIAN ?ALL))   ;! there is no module MIAN; did you mean MAIN?
(defmodule F (import MAIN deffunction helper))   ;! does not export the deffunction helper
(defmodule G (import MAIN deftemplate ordre))   ;! did you mean order?
(defrule H::r =>)   ;! there is no module H yet; move its defmodule above
(defmodule H (export everything))   ;! export needs ?ALL
---
(defmodule MAIN (export ?ALL))
(defmodule A (import MAIN ?ALL) (export ?ALL))
(deffacts d (step 1))
(deffacts MAIN::d (step 2))   ;! module A would import this deftemplate step, but has another from A
(defmodule B (export ?ALL))
(deftemplate shared)
(defmodule C (export ?ALL))
(deftemplate shared)
(defmodule D (import B ?ALL) (import C ?ALL))   ;! module D imports the deftemplate shared from both B and C
