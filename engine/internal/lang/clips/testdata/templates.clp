(deftemplate a (slot x) (slot x))   ;! a has two slots named x
(deftemplate b (solt x))   ;! did you mean slot?
(deftemplate c (slot x (type symbol)))   ;! there is no type symbol; did you mean SYMBOL?
(deftemplate d (slot x (defualt 1)))   ;! did you mean default?
(deftemplate e (slot x (type INTEGER) (default nil)))   ;! slot x holds an integer, not the symbol nil
(deftemplate f (slot x (default 1 2)))   ;! slot x holds one value
(deftemplate g (slot x (type SYMBOL) (range 1 2)))   ;! the type of slot x asks for a symbol
(deftemplate h (slot x (allowed-symbols 1)))   ;! allowed-symbols cannot list 1
(deftemplate i (slot x (cardinality 1 2)))   ;! only a multislot has a cardinality
(deftemplate j (slot x (range 2 1)))   ;! this range is empty
(deftemplate k (slot x (default ?y)))   ;! a default cannot use the variables of a rule
(deftemplate test)   ;! test has a meaning of its own
(deftemplate initial-fact (slot x))   ;! cannot be redefined
---
(deftemplate pet
   (slot name (default ?NONE))
   (slot kind (allowed-symbols cat dog))
   (slot age (type INTEGER) (range 0 30))
   (multislot toys (cardinality 0 2)))
(deffacts pets
   (pet (kind cat))   ;! needs a value for slot name
   (pet (name a) (kind dgo))   ;! slot kind allows only cat, dog, not dgo; did you mean dog?
   (pet (name b) (kind fish))   ;! allows only cat, dog, not fish
   (pet (name c) (age 31))   ;! slot age allows nothing above 30
   (pet (name d) (age "3"))   ;! slot age holds an integer, not the string "3"
   (pet (name e) (toys a b c))   ;! the cardinality of slot toys is at most 2, not 3
   (pet (name f) (name g))   ;! slot name is given twice
   (pet (name Rex the dog))   ;! slot name holds one value
   (pet Rex dog)   ;! its values go in slots
   (pett (name h))   ;! there is no deftemplate pett; did you mean pet?
   (toy (name ball))   ;! there is no deftemplate toy yet; move its deftemplate above
   (count ?n))   ;! a deffacts cannot use the variables of a rule
(deftemplate toy (slot name))
(defrule older ?p <- (pet) => (modify ?p (agee 3)))   ;! pet has no slot agee; did you mean age?
(defrule odd (pet (kind ~bird)) =>)   ;! not bird
(defrule text => (assert (pet (name x) (age (str-cat 1)))))   ;! slot age holds an integer, but str-cat gives a string
---
(deftemplate unused (slot a))
(deftemplate unused (slot b))
(defrule r (unused (b 1)) (color red) =>)
(deftemplate unused (slot b))   ;? defined already, in the same way
(deftemplate unused (slot c))   ;! cannot be redefined while rules or facts use it
(deftemplate color (slot name))   ;! already in use as an ordered fact
---
(defrule r (color red) =>)
(defrule r (shade red) =>)
(deftemplate color (slot name))
(undefrule r)
(deftemplate shade (slot name))
(clear)
(deffacts d (color red))
---
(set-static-constraint-checking FALSE)
(deftemplate n (slot x (type INTEGER)))
(deffacts d (n (x a)))
